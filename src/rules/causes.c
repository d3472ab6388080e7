#include "rules/causes.h"

#include "base/text.h"

#include <strings.h>

static const struct ps_cause_info causes[PS_CAUSE_COUNT] = {
#define CAUSE(name, public_id, ...) [PS_CAUSE_##name] = {.id = public_id, __VA_ARGS__},
#include "rules/rules.def"
};

const struct ps_cause_info *ps_cause_info(enum ps_cause cause)
{
    return &causes[cause];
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
