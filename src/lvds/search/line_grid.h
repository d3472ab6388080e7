// Works out where each line of a picture of known size lies in a recording, and which line it is,
// even where a fault has moved DE or wiped it out for a while.
#pragma once

#include "lvds/search/track.h"
#include "video/collector.h"

struct ps_grid_line {
    int64_t position;
    int y;
    bool has_de;    // the track shows it; otherwise the lines around it say that it should be there
    bool is_adrift; // it has no DE, and nor have two frames' worth of the lines around it
};

// Free its `lines.items`.
struct ps_line_grid {
    struct ps_track_place track;
    int64_t width, pitch;               // in clocks
    PS_LIST(struct ps_grid_line) lines; // in order, and each recorded with its margins
};

struct ps_line_grid ps_find_line_grid(const struct ps_recording *recording,
                                      struct ps_lvds_format format,
                                      const struct ps_reference *reference);
