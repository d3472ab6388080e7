#include "export/export.h"

#include "base/text.h"

#include <ctype.h>

static void put_axis(struct ps_axis axis, char letter, FILE *file)
{
    if (axis.back < 0) {
        fprintf(file, "\t\t\t/* The sync runs %d past the total, so it is pulled in. */\n",
                -axis.back);
        const int blanking = ps_axis_total(&axis) - axis.active;
        axis.front = PS_MIN(axis.front, blanking - 1);
        axis.sync = blanking - axis.front;
        axis.back = 0;
    }
    fprintf(file,
            "\t\t\t%cactive = <%d>;\n\t\t\t%cfront-porch = <%d>;\n\t\t\t%csync-len = <%d>;\n"
            "\t\t\t%cback-porch = <%d>;\n\t\t\t%csync-active = <%d>;\n",
            letter, axis.active, letter, axis.front, letter, axis.sync, letter, axis.back, letter,
            axis.sync_high);
}

static void put_ports(int channels, FILE *file)
{
    if (channels == 1) {
        fputs("\n\t\tport {\n\t\t\tpanel_in: endpoint {\n\t\t\t};\n\t\t};\n", file);
        return;
    }
    fputs("\n\t\tports {\n\t\t\t#address-cells = <1>;\n\t\t\t#size-cells = <0>;\n", file);
    for (int port = 0; port < 2; port++) {
        const char *pixels = port ? "even" : "odd";
        fprintf(file,
                "\n\t\t\tport@%d {\n\t\t\t\treg = <%d>;\n\t\t\t\tdual-lvds-%s-pixels;\n\n"
                "\t\t\t\tpanel_in_%s: endpoint {\n\t\t\t\t};\n\t\t\t};\n",
                port, port, pixels, pixels);
    }
    fputs("\t\t};\n", file);
}

static void put_lvds(const struct ps_panel *panel, FILE *file)
{
    char model[2 * PS_TEXT_MAX];
    PS_FORMAT(model, "%s,%s", ps_plain(*panel->maker ? panel->maker : panel->info.maker).text,
              ps_plain(panel->name).text);
    for (char *at = model; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    fprintf(file, "\t\tcompatible = \"%s\", \"panel-lvds\";\n\t\tdata-mapping = \"%s\";\n%s", model,
            ps_mapping_name((enum ps_mapping)panel->mapping),
            panel->mirror ? "\t\tdata-mirror;\n" : "");
}

void ps_export_dts(const struct ps_panel *panel, const struct ps_mode *mode, FILE *file)
{
    fprintf(file,
            "/dts-v1/;\n\n/* %s: %s. Add power-supply, backlight and remote-endpoint. */\n/ "
            "{\n\tpanel {\n",
            ps_plain(panel->name).text, ps_panel_link_text(panel).text);
    if (panel->link == PS_LINK_LVDS)
        put_lvds(panel, file);
    else
        fputs("\t\tcompatible = \"edp-panel\";\n", file);
    fprintf(file,
            "\t\twidth-mm = <%d>;\n\t\theight-mm = <%d>;\n\n\t\tpanel-timing "
            "{\n\t\t\tclock-frequency = <%.0f>;\n",
            panel->info.width_mm, panel->info.height_mm, mode->clock_hz);
    put_axis(mode->h, 'h', file);
    put_axis(mode->v, 'v', file);
    fputs("\t\t};\n", file);
    put_ports(panel->channels, file);
    fputs("\t};\n};\n", file);
}
