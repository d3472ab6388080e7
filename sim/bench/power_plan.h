// Plans the supplies' and the backlight's edges, for the source of either link.
#pragma once

#include "bench/bench.h"
#include "bench/intervals.h"

// Inside what the four datasheets allow: 0.5 to 10 ms for a ramp, and at least 500 ms off.
#define PS_USUAL_RAMP (2 * PS_MS)
#define PS_USUAL_OFF_TIME (510 * PS_MS)

int ps_plan_cycles(const struct ps_bench *bench, int off_time_number);
// `early` is when the ramp has gone 10 % of its way. The second gives the time when all is done.
void ps_plan_vdd_on(struct ps_bench *bench, ps_time early, ps_time rise);
ps_time ps_plan_vdd_off(struct ps_bench *bench, ps_time early, ps_time fall);

// How long before the enable VLED and the PWM must be planned, and the PWM starts.
ps_time ps_backlight_lead(const struct ps_bench *bench, const struct ps_backlight_numbers *numbers);
ps_time ps_backlight_pwm_lead(const struct ps_bench *bench,
                              const struct ps_backlight_numbers *numbers);
// How long after the disable the PWM stops, and how long before it the way down must be planned.
ps_time ps_backlight_pwm_lag(const struct ps_bench *bench,
                             const struct ps_backlight_numbers *numbers);
ps_time ps_darkness_lead(const struct ps_bench *bench, const struct ps_backlight_numbers *numbers);

// VLED and the PWM, for an enable at `light`.
void ps_plan_backlight_supply(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                              ps_time light);
// The enable, and any adapter. Gives the time until which the panel should stay lit.
ps_time ps_plan_light(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                      ps_time light);
// Gives the time when all is done.
ps_time ps_plan_darkness(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                         ps_time dark);
