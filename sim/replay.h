// Plays a capture that has been checked through the receiver RTL as well.
#pragma once

#include "capture/capture.h"
#include "check/result.h"

// The RTL's frames take the place of the monitor's, which they must equal. `path` is for messages.
bool ps_replay_capture(struct ps_capture *capture, const char *path, struct ps_result *result,
                       struct ps_error *error);
