#include "report/scope.h"

#include "base/text.h"

struct tally {
    int checked, not_checked;
    bool failed;
};

static struct tally tally_family(const struct ps_result *result, enum ps_family family)
{
    const struct ps_journal *journal = &result->journal;
    struct tally tally = {0};
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_rule_info *info = ps_rule_info(rule);
        if (info->family != family)
            continue;
        // A warning that there was nothing to judge has verified nothing.
        const bool absent = info->reports_absence && journal->coverage.rules[rule].broken;
        tally.checked += ps_is_checked(&journal->coverage, rule) && !absent;
        tally.not_checked +=
            absent || ps_why_not_checked(&journal->coverage, rule, ps_result_link(result));
    }
    for (size_t i = 0; i < journal->findings.count; i++) {
        const struct ps_finding *finding = &journal->findings.items[i];
        tally.failed |=
            finding->severity == PS_ERROR && ps_rule_info(finding->rule)->family == family;
    }
    return tally;
}

static void add_name(char *list, size_t size, enum ps_family family)
{
    ps_append(list, size, "%s%s", *list ? ", " : "", ps_family_name(family));
}

// What matters about the picture is whether any was compared, and not how many rules it has.
static void describe_picture(const struct ps_result *result, char *verified, char *unchecked,
                             size_t size)
{
    const size_t frames = result->frames.frames.count;
    const bool compared = ps_is_checked(&result->journal.coverage, PS_RULE_PICTURE_BAD_PIXELS);
    char *list = compared ? verified : unchecked;
    add_name(list, size, PS_FAMILY_PICTURE);
    if (compared)
        ps_append(list, size, " (every pixel of %zu frame%s)", frames, frames == 1 ? "" : "s");
    else
        ps_append(list, size, " (%s)", frames ? "no --expect" : "no whole frame");
}

struct ps_scope_text ps_verdict_scope(const struct ps_result *result)
{
    enum { LIST_SIZE = 300 };
    char verified[LIST_SIZE] = "", failed[LIST_SIZE] = "", unchecked[LIST_SIZE] = "";
    for (enum ps_family family = 0; family < PS_FAMILY_COUNT; family++) {
        const struct tally tally = tally_family(result, family);
        if (tally.failed) {
            add_name(failed, LIST_SIZE, family);
        } else if (family == PS_FAMILY_TRACE || family == PS_FAMILY_CHECK) {
            continue; // these concern the run, and not the design
        } else if (family == PS_FAMILY_PICTURE) {
            describe_picture(result, verified, unchecked, LIST_SIZE);
        } else if (tally.checked) {
            add_name(verified, LIST_SIZE, family);
            if (tally.not_checked)
                PS_APPEND(verified, " %d/%d", tally.checked, tally.checked + tally.not_checked);
        } else if (tally.not_checked) {
            add_name(unchecked, LIST_SIZE, family);
        }
    }
    struct ps_scope_text scope = {""};
    if (*failed)
        PS_APPEND(scope.text, "Failed: %s. ", failed);
    PS_APPEND(scope.text, "Verified: %s.", *verified ? verified : "nothing");
    if (*unchecked)
        PS_APPEND(scope.text, " Not shown by this input: %s.", unchecked);
    return scope;
}
