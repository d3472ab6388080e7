// Every cause that a finding can name. The table itself is rules.def.
#pragma once

#include "base/error.h"

enum ps_cause {
    PS_CAUSE_NONE,
#define CAUSE(name, ...) PS_CAUSE_##name,
#include "rules/rules.def"
    PS_CAUSE_COUNT
};

struct ps_cause_info {
    const char *id, *meaning; // NULL for PS_CAUSE_NONE
    bool general;             // it says no more than the rule that was broken
};

const struct ps_cause_info *ps_cause_info(enum ps_cause cause);

static inline const char *ps_cause_id(enum ps_cause cause)
{
    return ps_cause_info(cause)->id;
}

// "none" is PS_CAUSE_NONE. An unknown id is an error that names the nearest known one.
bool ps_cause_named(const char *id, enum ps_cause *cause, struct ps_error *error);
