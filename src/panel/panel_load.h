// Reads a profile or an EDID into a panel.
#pragma once

#include "panel/panel.h"

// Whether a key describes the panel, and not what is done to it.
bool ps_panel_owns_key(const char *key);

// `name` is a built-in panel, in any letter case and with or without its revision, or the path of a
// profile or an EDID. The panel's own keys in `overrides`, which may be NULL, are applied on top.
bool ps_panel_load(const char *name, const struct ps_settings *overrides, struct ps_panel *panel,
                   struct ps_error *error);

// For a setting that is a built-in name, or else a path.
const char *ps_panel_name_or_path(const char *path);
