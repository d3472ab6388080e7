// The profiles in src/panel/profiles.
#pragma once

#include "base/embedded.h"

extern const struct ps_embedded_file ps_builtin_profiles[];
