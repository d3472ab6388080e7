#include "trace/gtkw.h"

#include "base/output_file.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// GTKWave's trace flags.
enum {
    HEX = 0x2,
    BINARY = 0x8,
    RIGHT_JUSTIFIED = 0x20,
    BLANK = 0x200,
    ANALOG_STEP = 0x8000,
    ANALOG_STRETCH = 0x20000,
    ANALOG_FULL_SCALE = 0x80000,
    GROUP_BEGIN = 0x800000,
    GROUP_END = 0x1000000,
};

enum { WINDOW_WIDTH = 1800, WINDOW_HEIGHT = 1000, NAMES_WIDTH = 260, WAVE_WIDTH = 1500 };

static void write_view(FILE *file, const struct ps_gtkw_layout *layout)
{
    // The zoom is minus the base-2 logarithm of the time that 200 pixels show.
    const double span = (double)PS_MAX(layout->view_to - layout->view_from, 1);
    fprintf(file, "[timestart] %" PRId64 "\n[size] %d %d\n[pos] 0 0\n*%f -1", layout->view_from,
            WINDOW_WIDTH, WINDOW_HEIGHT, -log2(span * 200 / WAVE_WIDTH));
    for (size_t i = 0; i < PS_GTKW_MARKERS; i++)
        fprintf(file, " %" PRId64, i < layout->marker_count ? layout->markers[i].time : -1);
    fputc('\n', file);
    for (size_t i = 0; i < layout->marker_count; i++)
        fprintf(file, "[markername] %c%s\n", (int)('A' + i), layout->markers[i].name);
    fprintf(file, "[sst_width] 1\n[signals_width] %d\n[sst_expanded] 0\n", NAMES_WIDTH);
}

static void write_row(FILE *file, const struct ps_vcd_variable *variable)
{
    const bool vector = variable->kind == PS_SIGNAL_BITS && variable->width > 1;
    const bool analog = variable->kind == PS_SIGNAL_REAL;
    const unsigned flags = analog                           ? ANALOG_STEP | ANALOG_FULL_SCALE
                           : vector && variable->width != 7 ? HEX
                                                            : BINARY;
    fprintf(file, "@%x\n%s%s%s", flags | RIGHT_JUSTIFIED, variable->scope ? variable->scope : "",
            variable->scope ? "." : "", variable->name);
    if (vector && variable->scope)
        fprintf(file, "[%d:0]", variable->width - 1);
    fputc('\n', file);
    if (analog)
        fprintf(file, "@%x\n-\n", (unsigned)ANALOG_STRETCH);
}

bool ps_gtkw_write(const struct ps_gtkw_layout *layout, const char *trace_name, const char *path,
                   struct ps_error *error)
{
    struct ps_output output;
    if (!ps_output_open(&output, path, error))
        return false;
    // GTKWave finds the waveform by where these two lie relative to each other, so the folder can
    // move.
    fprintf(output.file,
            *trace_name == '/' ? "[dumpfile] \"%s\"\n"
                               : "[dumpfile] \"/%s\"\n[savefile] \"/trace.gtkw\"\n",
            trace_name);
    write_view(output.file, layout);
    const char *group = NULL;
    for (size_t i = 0; i <= layout->rows.count; i++) {
        const struct ps_gtkw_row *row = i < layout->rows.count ? &layout->rows.items[i] : NULL;
        if (row && !row->group)
            continue;
        const bool new_group = !row || !group || strcmp(row->group, group) != 0;
        if (new_group && group)
            fprintf(output.file, "@%x\n-%s\n", (unsigned)(GROUP_END | BLANK), group);
        if (!row)
            break;
        group = row->group;
        if (new_group)
            fprintf(output.file, "@%x\n-%s\n", (unsigned)(GROUP_BEGIN | BLANK), group);
        write_row(output.file, &row->variable);
    }
    return ps_output_commit(&output, error);
}
