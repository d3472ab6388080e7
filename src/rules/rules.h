// Every rule that a finding can name. The ids are public and never change.
#pragma once

#include "base/units.h"

enum ps_rule {
#define RULE(name, ...) PS_RULE_##name,
#include "rules/rules.def"
#undef RULE
    PS_RULE_COUNT
};

struct ps_rule_info {
    const char *id;
    enum ps_unit unit;  // of its measured value and limits
    const char *source; // where the rule comes from, unless a panel's profile says
    const char *meaning, *fix;
};

const struct ps_rule_info *ps_rule_info(enum ps_rule rule);
// An unknown id is an error that names the nearest known one.
bool ps_rule_named(const char *id, enum ps_rule *rule, struct ps_error *error);
