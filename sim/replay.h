// Plays a capture that has been checked through the receiver RTL as well.
#pragma once

#include "capture/capture.h"
#include "check/result.h"

// The RTL's frames must equal the monitor's, which stay in the result. `path` is for messages.
bool ps_replay_capture(struct ps_capture *capture, const char *path, struct ps_result *result,
                       struct ps_error *error);
