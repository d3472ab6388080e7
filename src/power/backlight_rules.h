// The rules for the backlight's enable, and for the PWM's frequency and duty.
#pragma once

#include "panel/judge.h"
#include "power/recording.h"

// The period of the slowest PWM that the panel takes. `panel` may be NULL.
ps_time ps_longest_pwm_period(const struct ps_panel *panel);

// Puts the frequency, duty and brightness in the report.
void ps_judge_backlight(const struct ps_judge *judge, const struct ps_recording *recording,
                        struct ps_power_report *report);
