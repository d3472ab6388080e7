#include "check/requirements.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>

static bool require_one(struct ps_requirements *required, const char *name, struct ps_error *error)
{
    enum ps_rule rule;
    char known[200] = "";
    if (strchr(name, '.'))
        return ps_rule_named(name, &rule, error) && (required->rules[rule] = true);
    for (enum ps_family family = 0; family < PS_FAMILY_COUNT; family++) {
        if (family == PS_FAMILY_CHECK)
            continue;
        if (strcasecmp(name, ps_family_name(family)) == 0)
            return required->families[family] = true;
        PS_APPEND(known, "%s%s", *known ? ", " : "", ps_family_name(family));
    }
    return ps_fail(error, "\"%.60s\" is no family of rules; they are %s", name, known);
}

bool ps_require(struct ps_requirements *required, const char *names, struct ps_error *error)
{
    static const char separators[] = ", ;";
    char *text = ps_duplicate(names), *rest, *name = strtok_r(text, separators, &rest);
    bool known = name || require_one(required, "", error);
    for (; known && name; name = strtok_r(NULL, separators, &rest))
        known = require_one(required, name, error);
    free(text);
    return known || ps_fail_at(error, "--require");
}

// A finding that there was nothing to judge, such as no frame, is not what the user asked for.
static bool is_judged(const struct ps_coverage *coverage, enum ps_rule rule)
{
    return ps_is_checked(coverage, rule) &&
           !(ps_rule_info(rule)->reports_absence && coverage->rules[rule].broken);
}

// NULL if a rule of the family was judged; otherwise the commonest reason why not.
static const char *why_not_family(const struct ps_coverage *coverage, enum ps_family family,
                                  enum ps_link_type link)
{
    const char *reasons[PS_RULE_COUNT], *commonest = "it belongs to the other kind of link";
    size_t count = 0, most = 0;
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        if (ps_rule_info(rule)->family != family)
            continue;
        if (is_judged(coverage, rule))
            return NULL;
        // No capture could meet such a rule's need, so its reason would not help.
        if (count && ps_rule_info(rule)->needs & (PS_EVIDENCE_SIMULATION | PS_EVIDENCE_RTL))
            continue;
        const char *why = ps_why_not_checked(coverage, rule, link);
        size_t times = why ? 1 : 0;
        for (size_t i = 0; why && i < count; i++)
            times += reasons[i] == why;
        reasons[count++] = why;
        commonest = times > most ? why : commonest;
        most = PS_MAX(most, times);
    }
    return commonest;
}

void ps_judge_requirements(const struct ps_requirements *required, enum ps_link_type link,
                           ps_time end, struct ps_journal *journal)
{
    const struct ps_coverage coverage = journal->coverage;
    bool any = false;
    for (enum ps_family family = 0; family < PS_FAMILY_COUNT; family++) {
        const char *why =
            required->families[family] ? why_not_family(&coverage, family, link) : NULL;
        any |= required->families[family];
        if (why)
            ps_journal_add(journal,
                           PS_FINDING(CHECK_REQUIRED, PS_ERROR, end, .subject = (int)family),
                           "the family %s is required, but none of its rules was judged: %s",
                           ps_family_name(family), why);
    }
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const char *why = ps_why_not_checked(&coverage, rule, link);
        any |= required->rules[rule];
        if (required->rules[rule] && !is_judged(&coverage, rule))
            ps_journal_add(journal, PS_FINDING(CHECK_REQUIRED, PS_ERROR, end, .subject = (int)rule),
                           "the rule %s is required, but was not judged: %s",
                           ps_rule_info(rule)->id,
                           why                           ? why
                           : ps_rule_applies(rule, link) ? "what it looks for is missing"
                                                         : "it belongs to the other kind of link");
    }
    if (any)
        ps_journal_judged(journal, PS_RULE_CHECK_REQUIRED);
    else
        ps_journal_skip(journal, PS_RULE_CHECK_REQUIRED, "nothing was required with --require");
}
