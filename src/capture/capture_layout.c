#include "capture/capture_layout.h"

#include "base/output_file.h"
#include "base/text.h"
#include "trace/gtkw.h"

#include <string.h>
#include <unistd.h>

// GTKWave counts time in the timescale's unit, without its number.
static double in_file_units(const struct ps_trace *trace, ps_time time)
{
    double unit_fs = 1;
    while (unit_fs * 1000 <= (double)trace->tick_fs)
        unit_fs *= 1000;
    return fmin((double)time * 1000 / unit_fs, 9e18);
}

bool ps_write_capture_layout(const struct ps_capture *capture, const struct ps_journal *journal,
                             const char *folder, struct ps_error *error)
{
    const struct ps_trace *trace = ps_capture_trace(capture);
    const struct ps_path path = ps_path_in(folder, "capture.gtkw");
    char *file = trace && (ps_ends_with(trace->path, ".vcd") || ps_ends_with(trace->path, ".fst") ||
                           ps_ends_with(trace->path, ".vcd.gz"))
                     ? realpath(trace->path, NULL)
                     : NULL;
    if (!file) {
        unlink(path.text);
        return true;
    }
    struct ps_gtkw_layout layout = {.view_to = (ps_time)in_file_units(trace, trace->time)};
    struct ps_slice_name names[PS_ROLE_COUNT];
    const struct ps_signal *last = NULL;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_binding *binding = &ps_capture_bindings(capture)->roles[role];
        const struct ps_signal *signal = &trace->signals.items[binding->slice.signal];
        if (!binding->used || signal == last)
            continue;
        last = signal;
        PS_FORMAT(names[role].text, "%s", signal->name);
        if (signal->kind == PS_SIGNAL_BITS && signal->width > 1)
            PS_APPEND(names[role].text, "[%d:%d]", signal->left, signal->right);
        // A line of a layout that starts with one of these is a command, and some run programs.
        if (!strchr("[@#*^-+:!?>", *signal->name))
            *PS_PUSH(layout.rows) = (struct ps_gtkw_row){
                "Connector", {NULL, names[role].text, signal->kind, signal->width}};
    }
    for (; layout.marker_count < PS_MIN(journal->findings.count, PS_GTKW_MARKERS);
         layout.marker_count++) {
        const struct ps_finding *finding = &journal->findings.items[layout.marker_count];
        layout.markers[layout.marker_count].time = (ps_time)in_file_units(trace, finding->time);
        PS_FORMAT(layout.markers[layout.marker_count].name, "%s", ps_rule_info(finding->rule)->id);
    }
    ps_make_printable(file);
    const bool written = ps_gtkw_write(&layout, file, path.text, error);
    free(layout.rows.items);
    free(file);
    return written;
}
