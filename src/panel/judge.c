#include "panel/judge.h"

static const char NO_LIMIT[] = "the panel's profile sets no limit";

static bool breaks(const struct ps_limit *limit, double value)
{
    return limit->given && ps_breaks_limit(value, limit->min, limit->max);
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

void ps_judge(const struct ps_judge *judge, struct ps_measurement measurement)
{
    const struct ps_panel *panel = judge->panel;
    const enum ps_rule rule = measurement.rule;
    const struct ps_limit *limit = panel ? &panel->limits[rule] : NULL;
    const bool bounded = limit && ps_limit_has_bounds(limit);
    ps_journal_reading(judge->journal,
                       (struct ps_reading){rule, measurement.time, measurement.value,
                                           bounded ? limit->min : NAN, bounded ? limit->max : NAN,
                                           measurement.what});
    if (bounded)
        ps_journal_judged(judge->journal, rule);
    else
        ps_journal_skip(judge->journal, rule, panel ? NO_LIMIT : "no panel was named");
    const bool only_advice = bounded ? !breaks(limit, measurement.value) : true;
    if (!panel || (only_advice && !breaks(&panel->advice[rule], measurement.value)))
        return;
    if (only_advice)
        limit = &panel->advice[rule];

    const enum ps_unit unit = ps_rule_info(rule)->unit;
    const bool low = measurement.value < limit->min;
    struct ps_finding finding = {.rule = rule,
                                 .severity =
                                     only_advice || measurement.excused ? PS_WARNING : PS_ERROR,
                                 .subject = low,
                                 .time = measurement.time,
                                 PS_MEASURED(measurement.value, limit->min, limit->max)};
    finding.cause = measurement.cause;
    finding.symptom = measurement.symptom;
    finding.damage = measurement.damage;
    finding.unseen_for = measurement.unseen_for;
    cite(judge, limit, &finding);
    ps_journal_add(
        judge->journal, finding, "%s is %s, %s %s; %s %s %s%s%s", measurement.what,
        ps_show(measurement.value, unit).text,
        ps_show(low ? limit->min - measurement.value : measurement.value - limit->max, unit).text,
        unit == PS_UNIT_SECONDS ? (low ? "too short" : "too long")
        : low                   ? "too low"
                                : "too high",
        panel->name, only_advice ? "advises" : "needs",
        ps_show_range(limit->min, limit->max, unit).text, measurement.remark ? ". " : "",
        measurement.remark ? measurement.remark : "");
}

void ps_judge_skip(const struct ps_judge *judge, enum ps_rule rule, const char *why)
{
    const bool limited = !judge->panel || judge->panel->limits[rule].given;
    ps_journal_skip(judge->journal, rule, limited ? why : NO_LIMIT);
}
