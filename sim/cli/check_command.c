#include "bench/scoreboard.h"
#include "check/check.h"
#include "check/scenario.h"
#include "cli/cli.h"
#include "edp/edp_replay.h"

#include <string.h>

enum { ASSUMED_RATE_MBPS = 2700 };

struct job {
    const struct cli_arguments *arguments;
    struct ps_panel panel;
    struct ps_capture_options options;
    struct ps_frame expected;
    struct ps_picture picture;
    struct ps_result result;
};

static bool prepare(struct job *job, struct ps_error *error)
{
    const struct cli_arguments *arguments = job->arguments;
    struct ps_scenario scenario;
    if (!ps_scenario_load(&arguments->settings, &scenario, error) ||
        (arguments->panel &&
         !ps_panel_load(arguments->panel, &arguments->settings, &job->panel, error)) ||
        (arguments->expect && !ps_frame_read_png(arguments->expect, &job->expected, error)))
        return false;
    if (arguments->rtl && strcmp(arguments->operand, "-") == 0)
        return ps_fail(error, "--rtl reads the capture twice, so it must be a file");
    job->options = (struct ps_capture_options){
        ps_int_or(scenario.link.lanes, 0), ps_int_or(scenario.link.rate_mbps, ASSUMED_RATE_MBPS)};
    job->picture = (struct ps_picture){.width = job->expected.width,
                                       .height = job->expected.height,
                                       .bpc = 8,
                                       .image = &job->expected};
    job->result.panel = arguments->panel ? &job->panel : NULL;
    job->result.frames.keeps_pictures = true;
    job->result.frames.reference.picture = arguments->expect ? &job->picture : NULL;
    return true;
}

// The RTL's frames take the place of the monitor's, which they must equal.
static bool replay(struct job *job, struct ps_error *error)
{
    struct ps_result *result = &job->result;
    struct ps_collector monitored = result->frames;
    result->frames =
        (struct ps_collector){.reference = monitored.reference, .keeps_pictures = true};
    ps_frame_free(&monitored.first);
    const bool played = !result->edp.lanes || ps_edp_replay(job->arguments->operand, &job->options,
                                                            result, &result->frames, error);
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

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    struct job *job = PS_NEW(struct job);
    struct ps_capture_summary summary;
    int status = CLI_UNUSABLE;
    job->arguments = arguments;
    if (prepare(job, error) &&
        ps_check_capture(arguments->operand, &job->options, &job->result, &summary, error) &&
        (!arguments->rtl || replay(job, error))) {
        judge_picture(&job->result);
        ps_journal_sort(&job->result.journal);
        status = cli_conclude(arguments, &job->result, output_folder(arguments).text, error);
    }
    ps_result_free(&job->result);
    ps_frame_free(&job->expected);
    free(job);
    return status;
}

const struct cli_command cli_check = {
    "check",
    "TRACE",
    CLI_PANEL | CLI_SET | CLI_EXPECT | CLI_RTL | CLI_OUT | CLI_JSON,
    "Judge a capture, and show the picture that it carries.\n"
    "TRACE is a VCD whose signals are named after the connector's pins, or a .u16 symbol dump.",
    "  panelsim check out/B116HAN05/trace.vcd --panel B116HAN05\n"
    "  panelsim check link.u16.xz --set link.rate=1620 --rtl --expect picture.png\n",
    run,
};
