// `list` and `show`.
#include "cli/cli.h"
#include "panel/builtin.h"
#include "panel/panel_load.h"
#include "report/panel_sheet.h"
#include "scenario.h"

static int run_list(const struct cli_arguments *arguments, struct ps_error *error)
{
    (void)arguments;
    for (const struct ps_embedded_file *builtin = ps_builtin_profiles; builtin->name; builtin++) {
        struct ps_panel panel;
        if (!ps_panel_load(builtin->name, NULL, &panel, error))
            return CLI_UNUSABLE;
        const struct ps_mode *mode = &panel.info.modes[0];
        printf("%-10s %-4s %4dx%-4d  %s\n", panel.name, panel.maker, mode->h.active, mode->v.active,
               ps_panel_link_text(&panel).text);
    }
    return CLI_PASS;
}

static int run_show(const struct cli_arguments *arguments, struct ps_error *error)
{
    struct ps_panel panel;
    if (!ps_scenario_load(&arguments->settings, &(struct ps_scenario){0}, error) ||
        !ps_panel_load(arguments->operand, &arguments->settings, &panel, error))
        return CLI_UNUSABLE;
    (arguments->json ? ps_panel_sheet_json : ps_panel_sheet_text)(&panel, stdout);
    return CLI_PASS;
}

const struct cli_command cli_list = {
    "list", NULL, 0, "List the built-in panels.", "  panelsim list\n", run_list};

const struct cli_command cli_show = {
    "show",
    "PANEL",
    CLI_SET | CLI_JSON,
    "Show a panel's modes, limits, pins and EDID, and what is assumed of it.",
    "  panelsim show B140RW02\n"
    "  panelsim show b116han05.0 --json\n",
    run_show,
};
