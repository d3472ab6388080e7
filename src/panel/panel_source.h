// Reads what a PANEL argument names: a built-in profile, a profile's file, or an EDID's file.
#pragma once

#include "base/schema.h"

// Fills one of `profile` and `edid`, which start empty.
bool ps_read_panel_source(const char *name, struct ps_settings *profile, struct ps_bytes *edid,
                          struct ps_error *error);
