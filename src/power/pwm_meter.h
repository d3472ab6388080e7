// Measures the backlight's PWM: when it runs, and its frequency and duty.
//
// It starts at its first rise and stops at its last fall. A low of three periods is a stop.
#pragma once

#include "rules/journal.h"

struct ps_pwm_cycle {
    ps_time time, period, high;
};

struct ps_pwm_cycles {
    int64_t count;
    struct ps_pwm_cycle sum, shortest, longest, dimmest; // the sum has the time of the first
};

// Zero-initialise one.
struct ps_pwm_meter {
    struct ps_spans running;
    struct ps_pwm_cycles all, lit; // the latter while the backlight was enabled

    bool high, enabled_at_rise;
    ps_time rise, fall, period;
};

void ps_pwm_meter_level(struct ps_pwm_meter *meter, ps_time time, bool high, bool enabled);
void ps_pwm_meter_finish(struct ps_pwm_meter *meter, ps_time end);
