// The timings that a panel offers: its EDID's modes and range limits, and its datasheet's typical
// mode.
#pragma once

#include "panel/panel.h"
#include "video/timing.h"

// Zero if no whole frame was measured.
double ps_timing_frame_hz(const struct ps_timing *timing);

// The EDID's mode that the timing is, or NULL. What was not measured cannot contradict a mode.
const struct ps_mode *ps_advertised_mode(const struct ps_panel *panel,
                                         const struct ps_timing *timing);
// Whether the EDID has range limits, and the timing is within them.
bool ps_within_range_limits(const struct ps_panel *panel, const struct ps_timing *timing);
// Of the offered modes with the timing's totals, the one whose clock is nearest. It gives how far
// the timing's clock is above that one's, as a fraction; NAN if no mode has those totals.
double ps_clock_miss(const struct ps_panel *panel, const struct ps_timing *timing);

struct ps_extent {
    double least, most;
};

// Over the offered modes. The clock and the line are in pixels, however many channels there are.
struct ps_offered {
    struct ps_extent clock_hz, frame_hz, h_total, v_total;
};
struct ps_offered ps_offered_extents(const struct ps_panel *panel);
