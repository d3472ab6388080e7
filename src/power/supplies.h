// The source's supplies and backlight pins, as changes planned ahead.
#pragma once

#include "base/pins.h"

// A straight ramp. The times are when it has gone 10 % and 90 % of its way.
struct ps_ramp {
    enum ps_role role;
    double from_volts, to_volts;
    ps_time early, late;
};

// How long before `early` a ramp starts, and after `late` it ends. Each is 10 % of the way, and
// `duration` is 80 %.
static inline ps_time ps_ramp_margin(ps_time duration)
{
    return duration / 8;
}

struct ps_pwm {
    ps_time start, stop; // its first rise and its last fall
    double period_ps, duty_percent;
    int64_t cycles; // already queued
};

struct ps_ripple {
    ps_time next, stop;
    double level_volts, size_volts;
    int phase;
};

// Zero-initialise one.
struct ps_supplies {
    struct ps_pin_queue planned;
    struct ps_pwm pwm;
    struct ps_ripple ripple; // on VDD
};

// In steps of 1 %.
void ps_supplies_ramp(struct ps_supplies *supplies, struct ps_ramp ramp);
void ps_supplies_set(struct ps_supplies *supplies, ps_time time, enum ps_role role,
                     enum ps_level level);
void ps_supplies_set_volts(struct ps_supplies *supplies, ps_time time, enum ps_role role,
                           double volts);
void ps_supplies_start_pwm(struct ps_supplies *supplies, ps_time time, double hz,
                           double duty_percent);
// The last pulse is stretched or cut, to end exactly then.
void ps_supplies_stop_pwm(struct ps_supplies *supplies, ps_time time);
// Moves the changes before `until` into a queue.
void ps_supplies_take(struct ps_supplies *supplies, ps_time until, struct ps_pin_queue *into);
