// The rules for the voltages of the logic pins and the pairs.
#pragma once

#include "panel/judge.h"
#include "power/level_meter.h"

// `meters` has an entry for each slow role. It is NULL for a voltage that was not recorded.
void ps_judge_levels(const struct ps_judge *judge, struct ps_level_meter *const meters[]);
