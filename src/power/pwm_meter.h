// Measures the backlight's PWM: when it runs, and its frequency and duty.
//
// It starts at its first rise and stops at its last fall. A low of three periods is a stop.
#pragma once

#include "base/spans.h"

struct ps_pwm_cycle {
    ps_time time, period, high;
};

// A change of brightness or frequency may make one odd cycle. So an extreme counts only as far as
// two cycles in a row have reached it.
struct ps_pwm_cycles {
    int64_t count;
    struct ps_pwm_cycle sum; // it has the time of the first
    ps_time jumps;           // the sum of the changes in period that are more than jitter
    struct ps_pwm_cycle shortest, longest, dimmest, brightest;
};

// Zero-initialise one, and set the first two fields.
struct ps_pwm_meter {
    ps_time longest_period; // of the slowest PWM that is expected
    ps_time resolution;     // of the times that it is given

    struct ps_spans running;
    struct ps_spans full;          // where it stays high for longer than `longest_period`
    struct ps_pwm_cycles all, lit; // the latter while the backlight was enabled
    // The low that completes a whole last cycle. The PWM may have been stopped at any time in it.
    ps_time last_low;

    bool high, enabled_at_rise;
    ps_time rise, fall;
    struct ps_pwm_cycle previous; // its period is 0 if there is none
    bool previous_was_lit;
    bool previous_was_cut; // it was already high when the recording began
    ps_time recorded_from;
};

// How much a period may vary and still be the same: two samples, and 1 % for a dithered clock.
static inline ps_time ps_pwm_jitter(const struct ps_pwm_meter *meter, ps_time period)
{
    return 2 * meter->resolution + period / 100;
}

void ps_pwm_meter_level(struct ps_pwm_meter *meter, ps_time time, bool high, bool enabled);
// The pin has a level again after an x, across which no cycle can be measured.
void ps_pwm_meter_resume(struct ps_pwm_meter *meter, ps_time time);
void ps_pwm_meter_finish(struct ps_pwm_meter *meter, ps_time end);
void ps_pwm_meter_free(struct ps_pwm_meter *meter);
