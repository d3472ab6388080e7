#include "rules/rules.h"

#include "base/text.h"

#include <strings.h>

#define DISPLAYPORT "DisplayPort 1.1a and 1.2"
#define LVDS "7:1 LVDS practice (FPD-Link, OpenLDI)"
#define DATASHEET "the panel's datasheet"
#define SIMULATION "the simulation's own checks"

static const struct ps_rule_info rules[PS_RULE_COUNT] = {
#define RULE(name, group, public_id, ...)                                                          \
    [PS_RULE_##name] = {.id = public_id, .family = PS_FAMILY_##group, __VA_ARGS__},
#include "rules/rules.def"
};

static const char *const family_names[PS_FAMILY_COUNT] = {
    [PS_FAMILY_POWER] = "power",
    [PS_FAMILY_ELECTRICAL] = "electrical",
    [PS_FAMILY_BACKLIGHT] = "backlight",
    [PS_FAMILY_TIMING] = "timing",
    [PS_FAMILY_LINK] = "link",
    [PS_FAMILY_LVDS] = "lvds",
    [PS_FAMILY_DDC] = "ddc",
    [PS_FAMILY_EDID] = "edid",
    [PS_FAMILY_AUX] = "aux",
    [PS_FAMILY_HPD] = "hpd",
    [PS_FAMILY_TRAINING] = "training",
    [PS_FAMILY_EDP] = "edp",
    [PS_FAMILY_PICTURE] = "picture",
    [PS_FAMILY_TRACE] = "trace",
    [PS_FAMILY_CHECK] = "check",
};

const struct ps_rule_info *ps_rule_info(enum ps_rule rule)
{
    return &rules[rule];
}

const char *ps_family_name(enum ps_family family)
{
    return family_names[family];
}

bool ps_rule_applies(enum ps_rule rule, enum ps_link_type link)
{
    if (rules[rule].links == PS_ONLY_EDP)
        return link != PS_LINK_LVDS;
    return rules[rule].links == PS_BOTH_LINKS || link != PS_LINK_EDP;
}

static struct ps_rule_text text_for(enum ps_link_type link, const char *both, const char *edp,
                                    const char *lvds)
{
    struct ps_rule_text chosen;
    if (both)
        PS_FORMAT(chosen.text, "%s", both);
    else if (link == PS_LINK_UNKNOWN)
        PS_FORMAT(chosen.text, "LVDS: %s eDP: %s", lvds, edp);
    else
        PS_FORMAT(chosen.text, "%s", link == PS_LINK_EDP ? edp : lvds);
    return chosen;
}

struct ps_rule_text ps_rule_meaning(enum ps_rule rule, enum ps_link_type link)
{
    const struct ps_rule_info *info = &rules[rule];
    struct ps_rule_text meaning =
        text_for(link, info->meaning, info->edp.meaning, info->lvds.meaning);
    // Most families belong to one link as a whole. These have rules for both.
    const bool mixed =
        info->takes_limit || info->family == PS_FAMILY_BACKLIGHT || info->family == PS_FAMILY_EDID;
    if (link == PS_LINK_UNKNOWN && mixed && info->links != PS_BOTH_LINKS)
        PS_APPEND(meaning.text, " %s only.", info->links == PS_ONLY_EDP ? "eDP" : "LVDS");
    return meaning;
}

struct ps_rule_text ps_rule_fix(enum ps_rule rule, enum ps_link_type link)
{
    return text_for(link, rules[rule].fix, rules[rule].edp.fix, rules[rule].lvds.fix);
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
