// What a verdict covers, in a line: what was verified, and what the input could not show.
#pragma once

#include "check/result.h"

struct ps_scope_text {
    char text[600];
};

// "Verified: timing 4/6, picture (every pixel of 2 frames). Not shown by this input: power, edid."
struct ps_scope_text ps_verdict_scope(const struct ps_result *result);
