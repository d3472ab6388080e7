// The families and rules that the user insists on having judged: --require.
#pragma once

#include "rules/journal.h"

// Zero-initialise one.
struct ps_requirements {
    bool families[PS_FAMILY_COUNT], rules[PS_RULE_COUNT];
};

// Adds the names in a list such as "power,picture". An unknown one is an error.
bool ps_require(struct ps_requirements *required, const char *names, struct ps_error *error);
// Raises check.required for each that was not judged. Call it when every other rule has been.
void ps_judge_requirements(const struct ps_requirements *required, enum ps_link_type link,
                           ps_time end, struct ps_journal *journal);
