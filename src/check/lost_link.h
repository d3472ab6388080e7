// A link that the monitors cannot hear from: its clock is dead or x while its data go on, or it
// stops for good under a lit backlight.
#pragma once

#include "capture/capture_summary.h"
#include "check/result.h"

// Call it once the monitors have finished.
void ps_judge_lost_link(struct ps_result *result, const struct ps_capture_summary *capture);
