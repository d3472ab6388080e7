// GTKWave save files: which signals to show and how, the markers, and the first view.
#pragma once

#include "trace/vcd_writer.h"

enum { PS_GTKW_MARKERS = 26 }; // GTKWave's A to Z

struct ps_gtkw_row {
    const char *group;               // rows of one group must be neighbours; NULL hides the row
    struct ps_vcd_variable variable; // with no scope, its name is whole, range and all
};

struct ps_gtkw_marker {
    ps_time time;
    char name[64];
};

struct ps_gtkw_layout {
    PS_LIST(struct ps_gtkw_row) rows;
    struct ps_gtkw_marker markers[PS_GTKW_MARKERS];
    size_t marker_count;
    ps_time view_from, view_to;
};

// `trace_name` is the waveform's absolute path, or its name in the same folder.
bool ps_gtkw_write(const struct ps_gtkw_layout *layout, const char *trace_name, const char *path,
                   struct ps_error *error);
