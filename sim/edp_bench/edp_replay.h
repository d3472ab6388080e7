// Plays a capture's main link into the receiver RTL.
#pragma once

#include "capture/capture.h"
#include "check/result.h"

// `result` is what the monitors made of the same capture. The panel is set up for that link over
// AUX, as a source would, and then trains on whatever the lanes carry.
bool ps_edp_replay(struct ps_capture *capture, const struct ps_result *result,
                   struct ps_collector *frames, struct ps_error *error);
