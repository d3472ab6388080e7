// Judges a voltage that stands beside a logic pin, or that gives a differential pair's size.
#pragma once

#include "panel/judge.h"
#include "power/histogram.h"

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
// `role` is the voltage's own, such as PS_ROLE_PWM_VOLTS. Medians are judged, so edges and noise
// are not.
void ps_level_meter_judge(const struct ps_level_meter *meter, enum ps_role role,
                          const struct ps_judge *judge);
