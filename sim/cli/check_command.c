#include "capture/capture_layout.h"
#include "capture/symbol_dump.h"
#include "check/user_check.h"
#include "cli/cli.h"
#include "panel/panel_load.h"
#include "replay.h"
#include "scenario.h"
#include "setting_use.h"
#include "trace/trace_file.h"

#include <string.h>

struct job {
    const struct cli_arguments *arguments;
    struct ps_panel panel;
    struct ps_scenario scenario;
    struct ps_stated_link stated;
    struct ps_capture *capture;
    struct ps_frame expected;
    struct ps_picture picture;
    struct ps_result result;
};

static void show_progress(double share, ps_time time)
{
    if (share < 0)
        cli_progress("%.1f ms read", ps_seconds(time) * 1e3);
    else
        cli_progress("%.0f %%, %.1f ms read", 100 * share, ps_seconds(time) * 1e3);
}

static bool prepare(struct job *job, struct ps_error *error)
{
    const struct cli_arguments *arguments = job->arguments;
    const struct ps_scenario *scenario = &job->scenario;
    if (!ps_scenario_load(&arguments->settings, &job->scenario, error) ||
        !ps_settings_suit(&arguments->settings, PS_FOR_CHECK, error) ||
        (arguments->panel &&
         !ps_panel_load(arguments->panel, &arguments->settings, &job->panel, error)) ||
        (arguments->expect && !ps_frame_read_png(arguments->expect, &job->expected, error)))
        return false;
    job->stated = (struct ps_stated_link){scenario->link.mapping, scenario->link.mirror,
                                          scenario->link.channels, scenario->link.rate_mbps};
    job->result.panel = arguments->panel ? &job->panel : NULL;
    const int rate =
        ps_is_symbol_dump(arguments->operand) ? ps_dump_rate(&job->stated, &job->result) : 0;
    const struct ps_capture_options options = {
        arguments->signals.items,           arguments->signals.count,
        ps_int_or(scenario->link.lanes, 0), rate,
        job->panel.strobe_window * 1e12,    .replayed = arguments->rtl,
        .progress = show_progress};
    job->capture = ps_capture_open(arguments->operand, &options, error);
    job->picture = (struct ps_picture){.width = job->expected.width,
                                       .height = job->expected.height,
                                       .bpc = 8,
                                       .image = &job->expected};
    job->result.frames.keeps_pictures = true;
    job->result.frames.reference.picture = arguments->expect ? &job->picture : NULL;
    return job->capture;
}

// The capture's file name, without its endings.
static struct ps_path output_folder(const struct cli_arguments *arguments)
{
    const char *slash = strrchr(arguments->operand, '/'),
               *file = slash ? slash + 1 : arguments->operand;
    char name[200];
    PS_FORMAT(name, "%.*s", (int)strcspn(file, "."), file);
    return cli_output_folder(arguments, strcmp(file, "-") == 0 ? "stdin" : name);
}

static int list_signals(const char *path, struct ps_error *error)
{
    static const char *const kinds[] = {"bit", "real", "text", "event"};
    struct ps_trace *trace = ps_trace_open(path, error);
    for (size_t i = 0; trace && i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        if (signal->kind == PS_SIGNAL_BITS && signal->width > 1)
            printf("%-6s %s[%d:%d]\n", "vector", signal->name, signal->left, signal->right);
        else
            printf("%-6s %s\n", kinds[signal->kind], signal->name);
    }
    const bool opened = trace;
    ps_trace_close(trace);
    return opened ? CLI_PASS : CLI_UNUSABLE;
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    const char *path = arguments->operand;
    if (arguments->list_signals)
        return list_signals(path, error);
    struct job *job = PS_NEW(struct job);
    int status = CLI_UNUSABLE;
    job->arguments = arguments;
    if (prepare(job, error) &&
        ps_check_user_capture(job->capture, path, &job->stated, &job->result, error) &&
        (!arguments->rtl || ps_replay_capture(job->capture, path, &job->result, error))) {
        ps_conclude_user_check(&job->result, &arguments->required);
        const struct ps_path folder = output_folder(arguments);
        if (cli_claim_folder(folder.text, arguments->expect, error) &&
            ps_write_capture_layout(job->capture, &job->result.journal, folder.text, error))
            status = cli_conclude(arguments, &job->result, folder.text, error);
    }
    ps_capture_close(job->capture);
    ps_result_free(&job->result);
    ps_frame_free(&job->expected);
    free(job);
    return status;
}

const struct cli_command cli_check = {
    "check",
    "TRACE",
    CLI_PANEL | CLI_SIGNAL | CLI_LIST_SIGNALS | CLI_SET | CLI_EXPECT | CLI_RTL | CLI_REQUIRE |
        CLI_OUT | CLI_JSON,
    "Judge a capture, and show the picture that it carries.\n"
    "TRACE is a VCD (plain, gzip or xz), FST, sigrok or CSV file, a .u16 symbol dump, or - for "
    "standard input.",
    "  panelsim check dump.vcd --panel B116XAN03\n"
    "  panelsim check dump.fst --signal 'clk=tb.gp[3]' --signal 'd0=tb.gp[0]'\n"
    "  panelsim check link.u16.xz --set link.rate=1620 --rtl --expect picture.png\n",
    run,
};
