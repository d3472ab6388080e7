// Pieces that the JSON outputs share.
#pragma once

#include "video/timing.h"

#include <jansson.h>
#include <stdio.h>

// null for NAN, and an integer where the number is one.
json_t *ps_json_number(double value);
// null for 0.
json_t *ps_json_known(int value);
json_t *ps_json_hex(const uint8_t *bytes, size_t count);
// null if nothing was measured.
json_t *ps_json_timing(const struct ps_timing *timing);
// Prints the value and releases it.
void ps_json_print(json_t *value, FILE *file);
