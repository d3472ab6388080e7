// Pieces that the JSON outputs share.
#pragma once

#include "panel/lvds_format.h"
#include "panel/panel.h"
#include "video/timing.h"

#include <jansson.h>
#include <stdio.h>

enum { PS_JSON_SCHEMA = 1 };

// null for NAN, and an integer where the number is one.
json_t *ps_json_number(double value);
// null for 0.
json_t *ps_json_known(int value);
json_t *ps_json_hex(const uint8_t *bytes, size_t count);
// null if nothing was measured.
json_t *ps_json_timing(const struct ps_timing *timing);
json_t *ps_json_lvds_link(struct ps_lvds_format format);
json_t *ps_json_remarks(const struct ps_remarks *remarks);
// Prints the value and releases it.
void ps_json_print(json_t *value, FILE *file);
