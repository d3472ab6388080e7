// A panel in the forms that other tools take. Errors are left on the FILE.
#pragma once

#include "panel/panel.h"

#include <stdio.h>

// A whole tree that dtc compiles, with one panel node to copy into a board's.
void ps_export_dts(const struct ps_panel *panel, const struct ps_mode *mode, FILE *file);
// Reads back as the same panel. The keys that it does not use are there as comments.
void ps_export_profile(const struct ps_panel *panel, FILE *file);

struct ps_plain_text {
    char text[PS_TEXT_MAX];
};
// Only letters, digits and ".-_", so that it is safe in any language's strings and comments.
struct ps_plain_text ps_plain(const char *text);
