// What `panelsim check` adds to the monitors' findings, from what its user has said.
#pragma once

#include "capture/capture.h"
#include "check/requirements.h"
#include "check/result.h"

// Each is PS_UNSET unless the user has given it.
struct ps_stated_link {
    int mapping, mirror, channels, rate_mbps;
};

// As ps_check_capture. A capture in which nothing happens is an error. `path` is for messages.
bool ps_check_user_capture(struct ps_capture *capture, const char *path,
                           const struct ps_stated_link *stated, struct ps_result *result,
                           struct ps_error *error);
// Judges the frames against the reference, if there is one, and names the causes.
void ps_conclude_user_check(struct ps_result *result, const struct ps_requirements *required);
// The link rate at which to read a symbol dump. It notes one that is only assumed.
int ps_dump_rate(const struct ps_stated_link *stated, struct ps_result *result);
