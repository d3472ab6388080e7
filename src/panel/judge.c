#include "panel/judge.h"

static const char NO_LIMIT[] = "the panel's profile sets no limit";

static bool breaks(const struct ps_limit *limit, double value, double slack)
{
    return limit->given && ps_breaks_limit(value, limit->min - slack, limit->max + slack);
}

static void cite(const struct ps_judge *judge, const struct ps_limit *limit,
                 struct ps_finding *finding)
{
    finding->assumed = *limit->assumed;
    if (*limit->section)
        PS_FORMAT(finding->source, "%.40s datasheet, section %s", judge->panel->name,
                  limit->section);
    else
        PS_FORMAT(finding->source, "the profile of %.40s", judge->panel->name);
    if (*limit->assumed)
        PS_APPEND(finding->source, "; assumed: %s", limit->assumed);
}

struct ps_finding ps_judge_finding(const struct ps_judge *judge, enum ps_rule rule,
                                   enum ps_severity severity, ps_time time)
{
    struct ps_finding finding = {.rule = rule, .severity = severity, .time = time};
    if (judge->panel && judge->panel->limits[rule].given)
        cite(judge, &judge->panel->limits[rule], &finding);
    return finding;
}

// `limit` is the panel's limit for the rule, or else its advice.
static void report_breach(const struct ps_judge *judge, const struct ps_measurement *measured,
                          const struct ps_limit *limit, enum ps_severity severity)
{
    const enum ps_unit unit = ps_rule_info(measured->rule)->unit;
    const bool low = measured->value < limit->min,
               advice = limit == &judge->panel->advice[measured->rule];
    const char *too_low = unit == PS_UNIT_SECONDS ? "too short" : "too low",
               *too_high = unit == PS_UNIT_SECONDS ? "too long" : "too high";
    const char *remark =
        severity == PS_NOTE ? "The samples are too coarse to be sure of that" : measured->remark;
    struct ps_finding finding = {.rule = measured->rule,
                                 .severity = severity,
                                 .cause = severity == PS_NOTE ? PS_CAUSE_NONE : measured->cause,
                                 .subject = low,
                                 .time = measured->time,
                                 PS_MEASURED(measured->value, limit->min, limit->max),
                                 .symptom = measured->symptom,
                                 .damage = measured->damage,
                                 .unseen_for = measured->unseen_for,
                                 .within = measured->within,
                                 .until = measured->until};
    cite(judge, limit, &finding);
    ps_journal_add(
        judge->journal, finding, "%s is %s, %s %s; %s %s %s%s%s", measured->what,
        ps_show(measured->value, unit).text,
        ps_show(low ? limit->min - measured->value : measured->value - limit->max, unit).text,
        low ? too_low : too_high, judge->panel->name, advice ? "advises" : "needs",
        ps_show_range(limit->min, limit->max, unit).text, remark ? ". " : "", remark ? remark : "");
}

bool ps_judge(const struct ps_judge *judge, struct ps_measurement measured)
{
    const struct ps_panel *panel = judge->panel;
    const enum ps_rule rule = measured.rule;
    const struct ps_limit bounds = ps_panel_limit(panel, rule);
    ps_journal_reading(judge->journal, (struct ps_reading){rule, measured.time, measured.value,
                                                           bounds.min, bounds.max, measured.what});
    if (ps_limit_has_bounds(&bounds))
        ps_journal_judged(judge->journal, rule);
    else
        ps_journal_skip(judge->journal, rule, panel ? NO_LIMIT : "no panel was named");
    if (!panel)
        return false;
    const struct ps_limit *limit = &panel->limits[rule], *advice = &panel->advice[rule];
    const double slack = measured.tolerance + measured.uncertainty;
    if (breaks(limit, measured.value, slack)) {
        report_breach(judge, &measured, limit, measured.excused ? PS_WARNING : PS_ERROR);
        return true;
    }
    if (breaks(limit, measured.value, measured.tolerance)) {
        report_breach(judge, &measured, limit, PS_NOTE);
        ps_journal_skip(judge->journal, rule,
                        "it is at its limit, and the samples are too coarse to tell on which side");
    }
    if (!breaks(advice, measured.value, slack))
        return false;
    report_breach(judge, &measured, advice, PS_WARNING);
    return true;
}

void ps_judge_skip(const struct ps_judge *judge, enum ps_rule rule, const char *why)
{
    const bool limited = !judge->panel || judge->panel->limits[rule].given;
    ps_journal_skip(judge->journal, rule, limited ? why : NO_LIMIT);
}
