// The last steps from what the monitors found to a verdict.
#pragma once

#include "check/requirements.h"
#include "check/result.h"

// Judges the frames, and links the findings into causes and consequences. Call it once, when every
// finding that may be linked is in.
void ps_diagnose(struct ps_result *result);
// Judges what the user has required, which may be NULL. Nothing may be added after it.
void ps_close_verdict(struct ps_result *result, const struct ps_requirements *required);
