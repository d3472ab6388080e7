// The plainest reason for a dark panel: it has power, and nothing is sent to it.
#pragma once

#include "capture/capture_summary.h"
#include "check/result.h"

// Call it once the monitors have finished.
void ps_judge_silence(struct ps_result *result);
// In a capture, the data pairs may go on without their clock.
void ps_judge_unclocked_data(struct ps_result *result, const struct ps_unclocked_data *data);
