#include "diagnosis/diagnosis.h"

#include <string.h>

static bool has_proved_cause(const struct ps_finding *finding)
{
    return finding->cause && finding->confidence == PS_CERTAIN;
}

static enum ps_cause cause_of(const struct ps_finding *finding)
{
    return finding->cause ? finding->cause : ps_rule_info(finding->rule)->cause;
}

// A finding with a proved cause is a fault of its own, unless its monitor says what it may follow
// from, or the leader is another sign of the same cause.
static unsigned symptom_of(const struct ps_finding *finding, const struct ps_finding *leader)
{
    if (finding->symptom)
        return finding->symptom;
    if (has_proved_cause(finding) && finding->cause != cause_of(leader))
        return 0;
    return ps_rule_info(finding->rule)->symptom;
}

// A warning is tolerated, so it explains an error only where its monitor saw it do harm. A guess is
// never made graver.
static unsigned explained_by(const struct ps_finding *leader, enum ps_severity severity)
{
    if (leader->severity >= severity)
        return leader->damage | ps_rule_info(leader->rule)->explains;
    return leader->confidence == PS_CERTAIN ? leader->damage : 0;
}

static bool comes_after(const struct ps_finding *finding, const struct ps_finding *leader)
{
    // One that would lose its cause by following must be explained from first to last.
    const ps_time last = cause_of(finding) ? finding->last_time : finding->time;
    return finding->time + finding->within >= leader->time - leader->unseen_for &&
           (!leader->until || last <= leader->until);
}

static bool can_lead(const struct ps_finding *leader, const struct ps_finding *finding)
{
    return leader->rule != finding->rule && leader->severity != PS_NOTE &&
           finding->severity != PS_NOTE &&
           explained_by(leader, finding->severity) & symptom_of(finding, leader) &&
           (!leader->wires || !finding->wires || leader->wires & finding->wires) &&
           comes_after(finding, leader);
}

// The graver, and then the earlier. Their rules' ids settle a tie.
static int compare_findings(const struct ps_finding *a, const struct ps_finding *b)
{
    if (a->severity != b->severity)
        return a->severity > b->severity ? -1 : 1;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->rule != b->rule)
        return strcmp(ps_rule_info(a->rule)->id, ps_rule_info(b->rule)->id);
    return (a->subject > b->subject) - (a->subject < b->subject);
}

static int compare_for_qsort(const void *a, const void *b)
{
    return compare_findings(a, b);
}

// Of two that could lead, the one with a cause tells the user more.
static bool is_better_leader(const struct ps_finding *candidate, const struct ps_finding *best)
{
    if (candidate->severity == best->severity && !cause_of(candidate) != !cause_of(best))
        return cause_of(candidate);
    return compare_findings(candidate, best) < 0;
}

// Each finding's parent is the one that it follows from, or itself.
static size_t root_of(const size_t *parents, size_t index)
{
    while (parents[index] != index)
        index = parents[index];
    return index;
}

static void choose_parent(const struct ps_finding *findings, size_t count, size_t *parents,
                          size_t index)
{
    size_t best = index;
    for (size_t i = 0; i < count; i++) {
        if (root_of(parents, i) != index && can_lead(&findings[i], &findings[index]) &&
            (best == index || is_better_leader(&findings[i], &findings[best])))
            best = i;
    }
    parents[index] = best;
}

static void attach(struct ps_finding *finding, struct ps_finding *leader)
{
    finding->is_consequence = true;
    finding->leader = leader->rule;
    finding->group = leader->group;
    if (!has_proved_cause(finding))
        finding->cause = PS_CAUSE_NONE;
    if (leader->confidence == PS_CERTAIN)
        leader->severity = PS_MAX(leader->severity, finding->severity);
    // A consequence shows that the fault was there already, if unseen.
    leader->time = PS_MIN(leader->time, finding->time + finding->within);
}

void ps_link_findings(struct ps_journal *journal)
{
    struct ps_finding *findings = journal->findings.items;
    const size_t count = journal->findings.count;
    size_t *parents = ps_allocate(count, sizeof *parents);
    ps_sort_findings(journal);
    for (size_t i = 0; i < count; i++) {
        parents[i] = i;
        findings[i].group = i + 1;
    }
    // From the last, so that of two which could explain each other the graver and earlier leads.
    for (size_t i = count; i-- > 0;)
        choose_parent(findings, count, parents, i);
    for (size_t i = 0; i < count; i++) {
        if (parents[i] != i)
            attach(&findings[i], &findings[root_of(parents, i)]);
        else if (findings[i].severity != PS_NOTE)
            findings[i].cause = cause_of(&findings[i]);
    }
    // The fault shows when, within its line or frame, a consequence came.
    for (size_t i = 0; i < count; i++) {
        findings[i].time = PS_MAX(findings[i].time, findings[root_of(parents, i)].time);
        findings[i].last_time = PS_MAX(findings[i].last_time, findings[i].time);
    }
    free(parents);
    ps_sort_findings(journal);
}

void ps_sort_findings(struct ps_journal *journal)
{
    const size_t count = journal->findings.count;
    if (count == 0)
        return;
    struct ps_finding *ranked = ps_allocate(count, sizeof *ranked), *next = journal->findings.items;
    memcpy(ranked, next, count * sizeof *ranked);
    qsort(ranked, count, sizeof *ranked, compare_for_qsort);
    for (const struct ps_finding *leader = ranked; leader < ranked + count; leader++) {
        if (leader->is_consequence)
            continue;
        *next++ = *leader;
        for (size_t i = 0; i < count; i++) {
            if (ranked[i].is_consequence && ranked[i].group == leader->group)
                *next++ = ranked[i];
        }
    }
    free(ranked);
}
