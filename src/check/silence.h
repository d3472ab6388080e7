// The plainest reason for a dark panel: it has power, and nothing is sent to it.
#pragma once

#include "check/result.h"

// Call it once the monitors have finished.
void ps_judge_silence(struct ps_result *result);
