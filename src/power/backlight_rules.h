// The rules for the PWM's frequency and duty.
#pragma once

#include "panel/judge.h"
#include "power/power_report.h"
#include "power/pwm_meter.h"

// Puts the frequency, duty and brightness in the report, whose stages must be ready.
void ps_judge_backlight(const struct ps_judge *judge, const struct ps_pwm_meter *pwm,
                        ps_time resolution, struct ps_window capture,
                        struct ps_power_report *report);
