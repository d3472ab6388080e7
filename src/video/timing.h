// Video timing as a monitor measured it, in pixels. All zero when nothing was measured.
#pragma once

#include "rules/journal.h"

struct ps_timing {
    ps_time time; // when the measured video began
    double pixel_clock_hz;
    int h_active, h_total, v_active, v_total;
};

// Raises timing.unstable if a count has moved by more than `slack`. `before` is 0 the first time.
void ps_judge_steady(struct ps_journal *journal, ps_time time, const char *what, int64_t before,
                     int64_t now, int64_t slack);
