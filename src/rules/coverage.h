// Which rules were judged. Every rule starts as not checked.
#pragma once

#include "rules/rules.h"

// Zero-initialise one.
struct ps_coverage {
    unsigned evidence; // the set of enum ps_evidence that the input has shown
    struct ps_rule_coverage {
        bool judged, broken;
        const char *skipped; // why some or all of it could not be judged; static
    } rules[PS_RULE_COUNT];
};

// A rule is checked if it was broken; or else if it was judged, on all the evidence that it needs,
// and no part of it was skipped.
bool ps_is_checked(const struct ps_coverage *coverage, enum ps_rule rule);
// NULL if the rule was checked, or belongs to the other link.
const char *ps_why_not_checked(const struct ps_coverage *coverage, enum ps_rule rule,
                               enum ps_link_type link);
size_t ps_count_not_checked(const struct ps_coverage *coverage, enum ps_link_type link);
