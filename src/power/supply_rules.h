// The rules for the supplies' voltages.
#pragma once

#include "panel/judge.h"
#include "power/supply_meter.h"

void ps_judge_vdd(const struct ps_judge *judge, const struct ps_supply_meter *vdd);
// Its levels, and on eDP its steps between them. `pwm_hz` may be NAN.
void ps_judge_vled(const struct ps_judge *judge, const struct ps_supply_meter *vled,
                   enum ps_link_type link, double pwm_hz);
