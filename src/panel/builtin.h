// The profiles in src/panel/profiles, which the build embeds as text.
#pragma once

struct ps_builtin_profile {
    const char *name, *text;
};

// Ends with a NULL name.
extern const struct ps_builtin_profile ps_builtin_profiles[];
