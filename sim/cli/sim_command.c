#include "cli/cli.h"
#include "panel/panel_load.h"
#include "run.h"

static bool show_progress(void *context, ps_time now, size_t frames)
{
    cli_progress("%s: %.1f ms simulated, %zu frames received", (const char *)context,
                 ps_seconds(now) * 1e3, frames);
    return !cli_interrupted();
}

static bool is_scenario(const char *path)
{
    struct ps_settings settings = {0};
    const bool names_a_panel = ps_settings_add_file(&settings, path, &(struct ps_error){""}) &&
                               ps_settings_find(&settings, "run.panel");
    ps_settings_free(&settings);
    return names_a_panel;
}

static bool load_panel(const struct cli_arguments *arguments, const struct ps_scenario *scenario,
                       struct ps_panel *panel, struct ps_error *error)
{
    const char *name =
        arguments->operand ? arguments->operand : ps_panel_name_or_path(scenario->panel.text);
    if (!*name)
        return ps_fail(error,
                       "sim needs a PANEL, or a scenario with run.panel. Try: panelsim sim --help");
    if (ps_panel_load(name, &arguments->settings, panel, error))
        return true;
    if (is_scenario(name))
        PS_APPEND(error->message, ". If it is a scenario, put --scenario before it");
    return false;
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    struct ps_panel panel;
    struct ps_scenario scenario;
    if (!ps_scenario_load(&arguments->settings, &scenario, error) ||
        !load_panel(arguments, &scenario, &panel, error))
        return CLI_UNUSABLE;

    const struct ps_path folder = cli_output_folder(arguments, panel.name);
    const struct ps_run_options options = {&panel,
                                           &scenario,
                                           folder.text,
                                           arguments->dump_link,
                                           {panel.name, show_progress},
                                           &arguments->required};
    struct ps_result result = {0};
    struct ps_run_summary summary;
    if (!cli_claim_folder(folder.text, scenario.video.image.text, error))
        return CLI_UNUSABLE;
    cli_catch_interrupt();
    int status = ps_simulate(&options, &result, &summary, error) ? CLI_PASS : CLI_UNUSABLE;
    if (status == CLI_PASS && summary.interrupted) {
        cli_progress_done();
        fprintf(stderr,
                "panelsim: interrupted, so there is no new report. Any trace so far is in %s\n",
                folder.text);
        status = CLI_INTERRUPTED;
    } else if (status == CLI_PASS) {
        status = cli_conclude(arguments, &result, folder.text, error);
    }
    ps_result_free(&result);
    return status;
}

const struct cli_command cli_sim = {
    "sim",
    "[PANEL]",
    CLI_SCENARIO | CLI_DTB | CLI_SET | CLI_REQUIRE | CLI_DUMP_LINK | CLI_OUT | CLI_JSON,
    "Light a panel: a source drives the receiver RTL, and every pixel is checked.\n"
    "PANEL is a built-in name, or the path of a profile or an EDID. A scenario may name it "
    "instead.",
    "  panelsim sim B116HAN05\n"
    "  panelsim sim B116HAN05 --set video.bpc=6 --set link.rate=1620\n"
    "  panelsim sim B116HAN05 --set video.image=photo.png --out photo\n"
    "  panelsim sim B116XAN03 --dtb board.dtb\n"
    "  panelsim sim --scenario vectors/field/20-assr-at-the-panel-only.ini\n",
    run,
};
