#include "verilog/virtual_panel.h"

#include "base/embedded.h"
#include "edp_bench/edp_panel.h"
#include "export/export.h"

#include <ctype.h>
#include <string.h>

// In the order in which they must be compiled.
extern const struct ps_embedded_file ps_edp_verilog[], ps_lvds_verilog[];

static bool is_module(const char *word, size_t length, const struct ps_embedded_file *files)
{
    for (; files->name; files++) {
        if (strlen(files->name) == length && strncmp(files->name, word, length) == 0)
            return true;
    }
    return length == strlen("panel_pkg") && strncmp(word, "panel_pkg", length) == 0;
}

// Each module gets a prefix, so that none clashes with one of the user's.
static void put_source(const char *text, const struct ps_embedded_file *files, FILE *file)
{
    while (*text) {
        size_t length = 0;
        while (isalnum((unsigned char)text[length]) || text[length] == '_')
            length++;
        fputs(is_module(text, length, files) ? "panelsim_" : "", file);
        text += fwrite(text, 1, length + !length, file) ? length + !length : strlen(text);
    }
}

static void put_package(const struct ps_panel *panel, FILE *file)
{
    uint8_t image[PS_EDP_LOAD_BYTES];
    const int size = panel->link == PS_LINK_EDP ? PS_EDP_LOAD_BYTES : 256;
    ps_edp_load_image(panel, image);
    fprintf(file,
            "package panelsim_panel_pkg;\n  localparam int WIDTH = %d;\n  localparam int HEIGHT = "
            "%d;\n  localparam int BPC = %d;\n",
            panel->info.modes[0].h.active, panel->info.modes[0].v.active, panel->bpc);
    if (panel->link == PS_LINK_EDP)
        fprintf(file, "  localparam int LANES = %d;\n", panel->lanes);
    else
        fprintf(file,
                "  localparam int CHANNELS = %d;\n  localparam int MAPPING = %d;\n  localparam int "
                "MIRROR = %d;\n  localparam time LOCK_PS = 64'd%.0f;\n",
                panel->channels, panel->mapping, panel->mirror, panel->lock_time * 1e12);
    fprintf(file,
            "  // The EDID%s; byte 0 is on top.\n  localparam int BYTES = %d;\n  localparam logic "
            "[8*BYTES-1:0] IMAGE = {",
            panel->link == PS_LINK_EDP ? ", the DPCD's capabilities and the options" : "", size);
    for (int at = 0; at < size; at++)
        fprintf(file, "%s%02x", at % 32 ? "" : at ? ",\n    256'h" : "\n    256'h", image[at]);
    fputs("\n  };\nendpackage\n", file);
}

void ps_export_verilog(const struct ps_panel *panel, FILE *file)
{
    const struct ps_embedded_file *files =
        panel->link == PS_LINK_EDP ? ps_edp_verilog : ps_lvds_verilog;
    fprintf(file,
            "// A virtual %s: %s, %s.\n// Written by panelsim " PANELSIM_VERSION
            ", under the MIT licence.\n"
            "// Instantiate panelsim_%s_panel, the last module here. Use iverilog -g2012, or "
            "verilator --timing.\n"
            "`timescale 1ps / 1ps\n// verilator lint_off DECLFILENAME\n"
            "// Where a module is not inlined, its signals seem to clash with the arguments of "
            "functions below it.\n// verilator lint_off VARHIDDEN\n\n",
            ps_plain(panel->name).text, ps_mode_summary(&panel->info.modes[0]).text,
            ps_panel_link_text(panel).text, panel->link == PS_LINK_EDP ? "edp" : "lvds");
    put_package(panel, file);
    for (const struct ps_embedded_file *source = files; source->name; source++) {
        fputc('\n', file);
        put_source(source->text, files, file);
    }
    fputs("// verilator lint_on VARHIDDEN\n// verilator lint_on DECLFILENAME\n", file);
}
