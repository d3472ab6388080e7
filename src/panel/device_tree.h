// Reads what a Linux device tree makes the source do.
#pragma once

#include "base/settings.h"

// Adds the settings that its panel node implies: link, mode, mapping, channels and backlight.
bool ps_settings_add_device_tree(struct ps_settings *settings, const char *path,
                                 struct ps_error *error);
