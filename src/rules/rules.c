#include "rules/rules.h"

#include "base/text.h"

#include <strings.h>

#define DISPLAYPORT "DisplayPort 1.1a and 1.2"
#define LVDS "7:1 LVDS practice (FPD-Link, OpenLDI)"
#define DATASHEET "the panel's datasheet"
#define SIMULATION "the simulation's own checks"

static const struct ps_rule_info rules[] = {
#define RULE(name, id, unit, source, meaning, fix) {id, PS_UNIT_##unit, source, meaning, fix},
#include "rules/rules.def"
#undef RULE
};

const struct ps_rule_info *ps_rule_info(enum ps_rule rule)
{
    return &rules[rule];
}

bool ps_rule_named(const char *id, enum ps_rule *rule, struct ps_error *error)
{
    struct ps_nearest nearest = {.wanted = id};
    for (*rule = 0; *rule < PS_RULE_COUNT; ++*rule) {
        if (strcasecmp(id, rules[*rule].id) == 0)
            return true;
    }
    for (size_t i = 0; i < PS_RULE_COUNT; i++)
        ps_nearest_offer(&nearest, rules[i].id);
    return ps_fail(error, "unknown rule \"%s\"; the nearest is %s", id, nearest.name);
}
