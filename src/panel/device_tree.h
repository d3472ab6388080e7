// Reads what a Linux device tree makes the source do.
#pragma once

#include "base/settings.h"

// Adds the settings that its panel node implies: link, mode, mapping, channels and backlight.
// `has_mode` says that the caller gives the mode. `remarks` gets a line for each thing that matters
// and was assumed or passed over.
bool ps_settings_add_device_tree(struct ps_settings *settings, const char *path, bool has_mode,
                                 struct ps_error *remarks, struct ps_error *error);
