#include "cli/cli.h"

#include "base/text.h"
#include "export/export.h"
#include "panel/panel_load.h"
#include "scenario.h"
#include "verilog/virtual_panel.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

// Binary would garble a terminal.
static void put_edid(const struct ps_bytes *edid)
{
    if (!isatty(STDOUT_FILENO)) {
        fwrite(edid->data, 1, edid->count, stdout);
        return;
    }
    for (size_t i = 0; i < edid->count; i++)
        printf("%02x%c", edid->data[i], i % 16 == 15 ? '\n' : ' ');
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    const char *format = arguments->format ? arguments->format : "";
    const bool dts = strcasecmp(format, "dts") == 0, modeline = strcasecmp(format, "modeline") == 0;
    struct ps_scenario scenario;
    struct ps_panel panel;
    struct ps_mode mode;
    if (!ps_scenario_load(&arguments->settings, &scenario, error) ||
        !ps_panel_load(arguments->operand, &arguments->settings, &panel, error) ||
        ((dts || modeline) && !ps_panel_mode(&panel, scenario.video.mode, &mode, error)))
        return CLI_UNUSABLE;
    if (dts) {
        ps_export_dts(&panel, &mode, stdout);
    } else if (modeline) {
        printf("Modeline \"%dx%d_%.2f\" %s\n", mode.h.active, mode.v.active,
               ps_mode_frame_hz(&mode), ps_modeline(&mode).text);
    } else if (strcasecmp(format, "verilog") == 0) {
        ps_export_verilog(&panel, stdout);
    } else if (strcasecmp(format, "profile") == 0) {
        ps_export_profile(&panel, stdout);
    } else if (strcasecmp(format, "edid") == 0) {
        put_edid(&panel.edid);
    } else {
        ps_error_set(error, "export needs --format verilog, dts, modeline, edid or profile%s%s",
                     *format ? ", and not " : "", format);
        return CLI_UNUSABLE;
    }
    return CLI_PASS;
}

const struct cli_command cli_export = {
    "export",
    "PANEL",
    CLI_FORMAT | CLI_SET,
    "Print a panel as a Verilog model, a device tree, a modeline, an EDID or a profile.",
    "  panelsim export B116XAN03 --format verilog > panel.sv\n"
    "  panelsim export B140RW02 --format dts --set video.mode=datasheet\n"
    "  panelsim export edid.bin --format profile > mine.ini\n",
    run,
};
