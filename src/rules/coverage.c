#include "rules/coverage.h"

bool ps_is_checked(const struct ps_coverage *coverage, enum ps_rule rule)
{
    const struct ps_rule_coverage *state = &coverage->rules[rule];
    return state->broken ||
           (state->judged && !state->skipped && !(ps_rule_info(rule)->needs & ~coverage->evidence));
}

const char *ps_why_not_checked(const struct ps_coverage *coverage, enum ps_rule rule,
                               enum ps_link_type link)
{
    if (ps_is_checked(coverage, rule) || !ps_rule_applies(rule, link))
        return NULL;
    if (coverage->rules[rule].skipped)
        return coverage->rules[rule].skipped;
    const char *lack = ps_evidence_lack(ps_rule_info(rule)->needs & ~coverage->evidence);
    return lack ? lack : "nothing happened that it applies to";
}

size_t ps_count_not_checked(const struct ps_coverage *coverage, enum ps_link_type link)
{
    size_t count = 0;
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++)
        count += ps_why_not_checked(coverage, rule, link) != NULL;
    return count;
}
