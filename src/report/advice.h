// A rule's usual fix, as it applies to one run.
#pragma once

#include "check/result.h"

struct ps_fix {
    char text[300];
};

// Where the rule has a fix for each link, only the one for the panel's.
struct ps_fix ps_usual_fix(const struct ps_result *result, enum ps_rule rule);
