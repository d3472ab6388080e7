// One line of a datasheet's tables.
#pragma once

#include "base/units.h"

struct ps_limit {
    bool given;
    double min, typical, max; // NAN where the datasheet has none
    char section[24];
    char assumed[120]; // what about it the datasheet does not say, or empty
};

// "MIN / TYPICAL / MAX | SECTION | assumed: WHAT", with "-" for a missing value and the last two
// parts optional; or "none".
bool ps_limit_parse(const char *text, enum ps_unit unit, struct ps_limit *limit,
                    struct ps_error *error);
// A limit with no minimum and no maximum only cites a section, or gives a typical value.
bool ps_limit_has_bounds(const struct ps_limit *limit);
