// Video timing as a monitor measured it, in pixels. All zero when nothing was measured.
#pragma once

#include "base/clock.h"

// Video has stopped once no line has come for this many frames. One frame may be dropped, which is
// timing.unstable. After two, panels blank the glass.
enum { PS_PAUSE_FRAMES = 2 };

struct ps_timing {
    ps_time time; // when the measured video began
    double pixel_clock_hz;
    int h_active, h_total, v_active, v_total;
};
