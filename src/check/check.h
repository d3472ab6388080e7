// Judges a capture file with the monitors.
#pragma once

#include "check/capture.h"
#include "check/result.h"

// Set up `result` first: its panel, and its frames' reference and pictures. It must be freed even
// on failure.
bool ps_check_capture(const char *path, const struct ps_capture_options *options,
                      struct ps_result *result, struct ps_capture_summary *summary,
                      struct ps_error *error);
