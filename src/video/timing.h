// Video timing as a monitor measured it, in pixels. All zero when nothing was measured.
#pragma once

#include "base/clock.h"

struct ps_timing {
    ps_time time; // when the measured video began
    double pixel_clock_hz;
    int h_active, h_total, v_active, v_total;
};
