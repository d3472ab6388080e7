// Measures a voltage that stands beside a logic pin, or that gives a differential pair's size.
#pragma once

#include "power/histogram.h"

#include <stdbool.h>

// Zero-initialise one.
struct ps_level_meter {
    bool seen;
    int millivolts;
    ps_time since, first_time;
    struct ps_histogram histogram;
};

// The level so far counts only if the panel had power meanwhile.
void ps_level_meter_hold(struct ps_level_meter *meter, ps_time now, bool powered);
void ps_level_meter_set(struct ps_level_meter *meter, ps_time now, bool powered, double volts);

// These are medians, so edges and noise do not move them. Each is NAN if it never occurred.
struct ps_levels {
    double low, high;
};
// A logic pin's. A steady level is high if it is above `threshold_volts`.
struct ps_levels ps_logic_levels(const struct ps_level_meter *meter, double threshold_volts);
// A pair's size, while it is not zero.
double ps_driven_level(const struct ps_level_meter *meter);
