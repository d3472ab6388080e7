// Plays a capture's LVDS pairs into the receiver RTL, through its own deserializers.
#pragma once

#include "capture/capture.h"
#include "check/result.h"

// `result` is what the monitors made of the same capture, and says how the receiver is strapped.
bool ps_lvds_replay(struct ps_capture *capture, const struct ps_result *result,
                    struct ps_collector *frames, struct ps_error *error);
