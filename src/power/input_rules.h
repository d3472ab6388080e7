// The rules for the panel's inputs: each is low without VDD, and has a level that is known.
#pragma once

#include "panel/judge.h"
#include "power/recording.h"

// DDC is not among them, since its EEPROM has a supply of its own.
void ps_judge_driven_inputs(const struct ps_judge *judge, const struct ps_recording *recording);
// Reports each x and z on the supplies, the backlight's pins and the straps.
void ps_judge_unknown_levels(const struct ps_judge *judge, const struct ps_recording *recording);
