// The rules of a datasheet's timing table.
#pragma once

#include "panel/judge.h"
#include "video/timing.h"

// `channels` is how many pixels a link clock carries: the table counts each channel's clocks.
void ps_judge_timing(const struct ps_judge *judge, const struct ps_timing *timing, int channels);
