#include "rules/causes.h"

#include "base/text.h"

#include <strings.h>

static const struct {
    const char *id, *meaning;
} causes[] = {
    {NULL, NULL},
#define CAUSE(name, id, meaning) {id, meaning},
#include "rules/causes.def"
#undef CAUSE
};

const char *ps_cause_id(enum ps_cause cause)
{
    return causes[cause].id;
}

const char *ps_cause_meaning(enum ps_cause cause)
{
    return causes[cause].meaning;
}

bool ps_cause_named(const char *id, enum ps_cause *cause, struct ps_error *error)
{
    struct ps_nearest nearest = {.wanted = id};
    for (*cause = 0; *cause < PS_CAUSE_COUNT; ++*cause) {
        const char *name = *cause ? causes[*cause].id : "none";
        if (strcasecmp(id, name) == 0)
            return true;
        ps_nearest_offer(&nearest, name);
    }
    return ps_fail(error, "unknown cause \"%s\"; the nearest is %s", id, nearest.name);
}
