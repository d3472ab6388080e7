// Measures lines and frames, and judges timing.unstable.
#pragma once

#include "lvds/decode/tally.h"
#include "lvds/rules/context.h"
#include "video/timing.h"

struct ps_raster_change {
    const char *what;
    int64_t before, now;
    uint64_t count;
    ps_time time, last_time;
    ps_time unseen_for;        // how much earlier the length may have gone wrong
    struct ps_window measured; // the lines or frames that were compared
};

// Zero-initialise one, and free `changes.items`.
struct ps_raster_rules {
    struct ps_tally widths, pitches, heights, blank_lines; // each weighed by its pixels
    int64_t lines, frames;
    int tallest; // the most lines in a row
    ps_time first_line;
    struct ps_window whole_frames; // from the start of the first to the end of the last
    bool is_judged, is_on_last_line;
    PS_LIST(struct ps_raster_change) changes;

    struct ps_raster_measure {
        int64_t value;
        ps_time from; // the start of what it was measured on
    } width, pitch, height, frame_lines, blank_clocks;
    struct ps_raster_change
        short_line; // held until another line shows that video did not end in it
};

void ps_raster_rules_take(struct ps_raster_rules *rules, const struct ps_lvds_event *event);
// The usual timing, in clocks, and without the clock. What was not seen is 0.
struct ps_timing ps_raster_timing(const struct ps_raster_rules *rules);
// The context must have all its disturbances.
void ps_raster_rules_finish(const struct ps_raster_rules *rules,
                            const struct ps_lvds_context *context);
