#include "rules/finding.h"

const char *ps_severity_name(enum ps_severity severity)
{
    static const char *const names[] = {
        [PS_NOTE] = "note", [PS_WARNING] = "warning", [PS_ERROR] = "error"};
    return names[severity];
}

const char *ps_confidence_name(enum ps_confidence confidence)
{
    return confidence == PS_LIKELY ? "likely" : "certain";
}

bool ps_finding_repeats(const struct ps_finding *known, const struct ps_finding *finding)
{
    return known->rule == finding->rule && known->format == finding->format &&
           known->subject == finding->subject && known->severity == finding->severity &&
           known->cause == finding->cause && known->confidence == finding->confidence &&
           known->symptom == finding->symptom && known->damage == finding->damage;
}

// NAN if it has no limit.
static double excess(const struct ps_finding *finding)
{
    return finding->has_value ? fmax(finding->min - finding->value, finding->value - finding->max)
                              : NAN;
}

bool ps_finding_merge(struct ps_finding *known, const struct ps_finding *repeat)
{
    known->count += repeat->count;
    if (repeat->time < known->time) {
        known->time = repeat->time;
        known->unseen_for = repeat->unseen_for;
        known->within = repeat->within;
    }
    known->last_time = PS_MAX(known->last_time, repeat->last_time);
    known->until = known->until && repeat->until ? PS_MAX(known->until, repeat->until) : 0;
    known->wires = known->wires && repeat->wires ? known->wires | repeat->wires : 0;
    if (!(excess(repeat) > excess(known)))
        return false;
    known->value = repeat->value;
    known->min = repeat->min;
    known->max = repeat->max;
    return true;
}
