// The rules for the supplies' voltages.
#pragma once

#include "panel/judge.h"
#include "power/recording.h"

void ps_judge_vdd(const struct ps_judge *judge, const struct ps_recording *recording);
// Its levels, and on eDP its steps between them. `pwm_hz` may be NAN.
void ps_judge_vled(const struct ps_judge *judge, const struct ps_recording *recording,
                   double pwm_hz);
