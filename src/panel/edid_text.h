// Finds an EDID in text: bare hex, C arrays, registry exports, hex dumps with addresses, and the
// output of edid-decode, xrandr --verbose and the X server.
#pragma once

#include "base/schema.h"

// Leaves `edid` empty if the text has none. Of several, it takes that of the built-in panel's
// output. Bytes past PS_EDID_MAX are dropped.
bool ps_edid_from_text(const char *text, const char *path, struct ps_bytes *edid,
                       struct ps_error *error);
