#include "bench/scoreboard.h"
#include "check/capture_layout.h"
#include "check/check.h"
#include "check/diagnosis.h"
#include "check/scenario.h"
#include "check/symbol_dump.h"
#include "cli/cli.h"
#include "edp/edp_replay.h"
#include "lvds/lvds_replay.h"

#include <string.h>

enum { ASSUMED_RATE_MBPS = 2700 };

struct job {
    const struct cli_arguments *arguments;
    struct ps_panel panel;
    struct ps_scenario scenario;
    struct ps_capture *capture;
    struct ps_frame expected;
    struct ps_picture picture;
    struct ps_result result;
};

static bool show_progress(double share, ps_time time)
{
    if (share < 0)
        cli_progress("%.1f ms read", ps_seconds(time) * 1e3);
    else
        cli_progress("%.0f %%, %.1f ms read", 100 * share, ps_seconds(time) * 1e3);
    return true;
}

static bool prepare(struct job *job, struct ps_error *error)
{
    const struct cli_arguments *arguments = job->arguments;
    const struct ps_scenario *scenario = &job->scenario;
    if (!ps_scenario_load(&arguments->settings, &job->scenario, error) ||
        (arguments->panel &&
         !ps_panel_load(arguments->panel, &arguments->settings, &job->panel, error)) ||
        (arguments->expect && !ps_frame_read_png(arguments->expect, &job->expected, error)))
        return false;
    const int rate = ps_int_or(scenario->link.rate_mbps,
                               arguments->panel ? job->panel.rate_mbps : ASSUMED_RATE_MBPS);
    if (ps_is_symbol_dump(arguments->operand) && scenario->link.rate_mbps == PS_UNSET)
        PS_RAISE(
            &job->result.journal, TRACE_TIME_BASE, PS_NOTE, 0,
            "a symbol dump has no time base, so %d Mb/s is assumed; --set link.rate says otherwise",
            rate);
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
    job->result.panel = arguments->panel ? &job->panel : NULL;
    job->result.frames.keeps_pictures = true;
    job->result.frames.reference.picture = arguments->expect ? &job->picture : NULL;
    return job->capture;
}

// The RTL's frames take the place of the monitor's, which they must equal.
static bool replay(struct job *job, struct ps_error *error)
{
    struct ps_result *result = &job->result;
    struct ps_collector monitored = result->frames;
    result->frames =
        (struct ps_collector){.reference = monitored.reference, .keeps_pictures = true};
    const bool played =
        result->lvds.seen ? ps_lvds_replay(job->capture, result, &result->frames, error)
        : result->edp.lanes
            ? ps_edp_replay(job->capture, result, &result->frames, error)
            : ps_fail(error, "%s: --rtl needs the main link, and the capture has none",
                      job->arguments->operand);
    if (played && !result->lvds.seen && !result->edp.keyable && result->frames.frames.count == 0) {
        PS_RAISE(&result->journal, PICTURE_DISAGREEMENT, PS_NOTE, 0,
                 "the RTL gave no frame, so these are the C monitor's. A receiver needs an SR once "
                 "it has locked: begin the capture with training, or take 512 lines more");
        ps_journal_skip(&result->journal, PS_RULE_PICTURE_DISAGREEMENT,
                        "the RTL had no SR to start from");
        ps_collector_free(&result->frames);
        result->frames = monitored;
        return true;
    }
    ps_score_agreement(&result->frames, &monitored, &result->journal);
    if (monitored.frames.count > 1 && result->frames.frames.count == 0)
        PS_RAISE(&result->journal, PICTURE_DISAGREEMENT, PS_ERROR, monitored.frames.items[0].time,
                 "the C monitor decoded %zu frames, and the RTL none", monitored.frames.count);
    ps_collector_free(&monitored);
    return played;
}

static void judge_picture(struct ps_result *result)
{
    if (!result->frames.reference.picture)
        ps_journal_skip(&result->journal, PS_RULE_PICTURE_BAD_PIXELS,
                        "no picture was given with --expect");
    else if (result->frames.frames.count == 0)
        PS_RAISE(&result->journal, PICTURE_MISSING, PS_ERROR, result->duration,
                 "there is no whole frame to compare with the picture");
    ps_collector_judge(&result->frames, &result->journal);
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

// The picture may be too plain to show what the user has said of the source.
static void judge_stated_format(struct ps_result *result, const struct ps_scenario *scenario)
{
    const struct ps_lvds_format read = result->lvds.format;
    const int mapping = ps_int_or(scenario->link.mapping, (int)read.mapping),
              mirror = ps_int_or(scenario->link.mirror, read.mirror);
    const struct ps_finding *known = ps_journal_find(&result->journal, PS_RULE_LVDS_MAPPING);
    if (!result->panel || !result->lvds.seen || (known && known->severity == PS_ERROR) ||
        ((mapping == PS_VESA_24) == (read.mapping == PS_VESA_24) && mirror == read.mirror))
        return;
    ps_journal_add(&result->journal,
                   (struct ps_finding){PS_RULE_LVDS_MAPPING, PS_ERROR,
                                       .cause = mirror == read.mirror ? "mapping" : "mirror"},
                   "--set says that the source sends %s%s; this panel needs %s%s",
                   ps_mapping_name((enum ps_mapping)mapping), mirror ? ", mirrored" : "",
                   ps_mapping_name(read.mapping), read.mirror ? ", mirrored" : "");
}

static bool check(struct job *job, struct ps_error *error)
{
    const struct ps_scenario *scenario = &job->scenario;
    const struct ps_result *result = &job->result;
    const struct ps_lvds_format format = {
        (enum ps_mapping)ps_int_or(scenario->link.mapping, PS_MAPPING_COUNT),
        ps_int_or(scenario->link.mirror, 0), ps_int_or(scenario->link.channels, 0)};
    struct ps_capture_summary summary;
    if (!ps_check_capture(job->capture, format, &job->result, &summary, error))
        return false;
    judge_stated_format(&job->result, scenario);
    const bool active = result->journal.events.count || result->journal.readings.count ||
                        result->edp.aux.transactions.count || result->lvds.ddc.transfers.count ||
                        !ps_result_passed(result);
    char found[600] = "";
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (result->signals.roles[role].used)
            PS_APPEND(found, " %s=%s", ps_role_name(role), result->signals.roles[role].name);
    }
    return active ||
           ps_fail(
               error,
               "%s: it holds no panel link: nothing that can be decoded happens on its signals%s",
               job->arguments->operand, found);
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    if (arguments->list_signals)
        return list_signals(arguments->operand, error);
    struct job *job = PS_NEW(struct job);
    int status = CLI_UNUSABLE;
    job->arguments = arguments;
    if (prepare(job, error) && check(job, error) && (!arguments->rtl || replay(job, error))) {
        judge_picture(&job->result);
        ps_diagnose(&job->result);
        const struct ps_path folder = output_folder(arguments);
        if (ps_claim_folder(folder.text, error) &&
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
    CLI_PANEL | CLI_SIGNAL | CLI_LIST_SIGNALS | CLI_SET | CLI_EXPECT | CLI_RTL | CLI_OUT | CLI_JSON,
    "Judge a capture, and show the picture that it carries.\n"
    "TRACE is a VCD (plain, gzip or xz), FST, sigrok or CSV file, a .u16 symbol dump, or - for "
    "standard input.",
    "  panelsim check dump.vcd --panel B116XAN03\n"
    "  panelsim check dump.fst --signal 'clk=tb.gp[3]' --signal 'd0=tb.gp[0]'\n"
    "  panelsim check link.u16.xz --set link.rate=1620 --rtl --expect picture.png\n",
    run,
};
