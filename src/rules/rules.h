// Every rule that a finding can name. The table itself is rules.def.
#pragma once

#include "base/pins.h"
#include "base/units.h"
#include "rules/causes.h"
#include "rules/evidence.h"
#include "rules/symptoms.h"

enum ps_rule {
#define RULE(name, ...) PS_RULE_##name,
#include "rules/rules.def"
    PS_RULE_COUNT
};

// The part of a rule's id before the dot.
enum ps_family {
    PS_FAMILY_POWER,
    PS_FAMILY_ELECTRICAL,
    PS_FAMILY_BACKLIGHT,
    PS_FAMILY_TIMING,
    PS_FAMILY_LINK,
    PS_FAMILY_LVDS,
    PS_FAMILY_DDC,
    PS_FAMILY_EDID,
    PS_FAMILY_AUX,
    PS_FAMILY_HPD,
    PS_FAMILY_TRAINING,
    PS_FAMILY_EDP,
    PS_FAMILY_PICTURE,
    PS_FAMILY_TRACE,
    PS_FAMILY_CHECK,
    PS_FAMILY_COUNT
};

enum ps_rule_links { PS_BOTH_LINKS, PS_ONLY_EDP, PS_ONLY_LVDS };

struct ps_rule_words {
    const char *meaning, *fix;
};

struct ps_rule_info {
    const char *id;
    enum ps_family family;
    enum ps_rule_links links;
    const char *source;   // where the rule comes from, unless a panel's profile says
    enum ps_unit unit;    // of its measured value and limits
    bool takes_limit;     // from a profile's [limits] and [advice]
    bool reports_absence; // a finding says that there was nothing to judge
    unsigned needs;       // a set of enum ps_evidence

    enum ps_cause cause; // presumed, if the monitor names none and no other finding explains it
    // Sets of enum ps_symptom: what its findings are, and what they can explain. The second needs a
    // finding at least as grave as its consequence. The third needs the finding's own `damage`.
    unsigned symptom, explains, explains_if_shown;

    const char *meaning, *fix;      // NULL where the links differ
    struct ps_rule_words edp, lvds; // where they do
};

const struct ps_rule_info *ps_rule_info(enum ps_rule rule);
// Every rule applies to PS_LINK_UNKNOWN.
bool ps_rule_applies(enum ps_rule rule, enum ps_link_type link);

struct ps_rule_text {
    char text[400];
};
// For PS_LINK_UNKNOWN these give each link's words, after its name.
struct ps_rule_text ps_rule_meaning(enum ps_rule rule, enum ps_link_type link);
struct ps_rule_text ps_rule_fix(enum ps_rule rule, enum ps_link_type link);

const char *ps_family_name(enum ps_family family);
// An unknown id is an error that names the nearest known one.
bool ps_rule_named(const char *id, enum ps_rule *rule, struct ps_error *error);
