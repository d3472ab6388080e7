// Every cause that a finding can name. The ids are public and never change.
#pragma once

#include "base/error.h"

enum ps_cause {
    PS_CAUSE_NONE,
#define CAUSE(name, ...) PS_CAUSE_##name,
#include "rules/causes.def"
#undef CAUSE
    PS_CAUSE_COUNT
};

// Both are NULL for PS_CAUSE_NONE.
const char *ps_cause_id(enum ps_cause cause);
const char *ps_cause_meaning(enum ps_cause cause);
// "none" is PS_CAUSE_NONE. An unknown id is an error that names the nearest known one.
bool ps_cause_named(const char *id, enum ps_cause *cause, struct ps_error *error);
