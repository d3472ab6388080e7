// Judges a capture with the monitors.
#pragma once

#include "capture/capture.h"
#include "check/result.h"

// Set up `result` first: its panel, and its frames' reference and pictures. It must be freed even
// on failure. `format` is how to read LVDS with no panel.
bool ps_check_capture(struct ps_capture *capture, struct ps_lvds_format format,
                      struct ps_result *result, struct ps_capture_summary *summary,
                      struct ps_error *error);
