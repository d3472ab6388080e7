// The rules for the power sequence's intervals, each link by its own numbering.
#pragma once

#include "panel/judge.h"
#include "power/recording.h"

void ps_judge_sequence(const struct ps_judge *judge, const struct ps_recording *recording);
