#include "rules/journal.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_TIMELINE_ENTRIES = 2000, MOST_READINGS = 1000, MOST_FINDINGS_OF_A_RULE = 16 };

// The finding that a new one is counted with, or NULL. Once a rule has many, any of the same
// severity will do.
static struct ps_finding *find_repeated(struct ps_journal *journal,
                                        const struct ps_finding *finding)
{
    struct ps_finding *alike = NULL;
    size_t alike_count = 0;
    for (size_t i = 0; i < journal->findings.count; i++) {
        struct ps_finding *known = &journal->findings.items[i];
        if (ps_finding_repeats(known, finding))
            return known;
        if (known->rule == finding->rule && known->severity == finding->severity &&
            known->cause == finding->cause && known->damage == finding->damage) {
            alike = known;
            alike_count++;
        }
    }
    return alike_count >= MOST_FINDINGS_OF_A_RULE ? alike : NULL;
}

void ps_journal_add(struct ps_journal *journal, struct ps_finding finding, const char *format, ...)
{
    const struct ps_rule_info *rule = ps_rule_info(finding.rule);
    finding.format = format;
    finding.count = PS_MAX(finding.count, 1);
    finding.last_time = finding.last_time ? PS_MAX(finding.last_time, finding.time) : finding.time;
    finding.damage &= rule->explains_if_shown;
    journal->coverage.rules[finding.rule].broken |= finding.severity != PS_NOTE;

    struct ps_finding *kept = find_repeated(journal, &finding);
    const bool is_new = !kept;
    if (is_new)
        *(kept = PS_PUSH(journal->findings)) = finding;
    else if (!ps_finding_merge(kept, &finding))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(kept->message, sizeof kept->message, format, arguments);
    va_end(arguments);
    ps_make_printable(kept->message);
    PS_FORMAT(kept->source, "%s", *finding.source ? finding.source : rule->source);
    ps_make_printable(kept->source);
    if (is_new && journal->listener)
        journal->listener->finding(journal->listener->context, kept);
}

void ps_journal_skip(struct ps_journal *journal, enum ps_rule rule, const char *why)
{
    if (!journal->coverage.rules[rule].skipped)
        journal->coverage.rules[rule].skipped = why;
}

void ps_journal_timeline(struct ps_journal *journal, ps_time time, ps_time detail,
                         const char *format, ...)
{
    if (journal->timeline.count == MOST_TIMELINE_ENTRIES)
        return;
    struct ps_timeline_entry entry = {.time = time, .detail = detail};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(entry.text, sizeof entry.text, format, arguments);
    va_end(arguments);

    struct ps_timeline_entry *place = PS_PUSH(journal->timeline);
    for (; place > journal->timeline.items && place[-1].time > time; place--)
        *place = place[-1];
    *place = entry;
    if (journal->listener)
        journal->listener->timeline(journal->listener->context, &entry);
}

void ps_journal_label(struct ps_journal *journal, enum ps_track track, ps_time time,
                      const char *text)
{
    if (journal->listener)
        journal->listener->label(journal->listener->context, track, time, text);
}

void ps_journal_reading(struct ps_journal *journal, struct ps_reading reading)
{
    if (journal->readings.count < MOST_READINGS)
        *PS_PUSH(journal->readings) = reading;
}

void ps_journal_activity(struct ps_journal *journal, enum ps_activity activity, ps_time time,
                         bool on)
{
    ps_spans_set(&journal->activities[activity], time, on);
    if (journal->listener)
        journal->listener->activity(journal->listener->context, activity, time, on);
}

const struct ps_finding *ps_journal_find(const struct ps_journal *journal, enum ps_rule rule)
{
    const struct ps_finding *gravest = NULL;
    for (size_t i = 0; i < journal->findings.count; i++) {
        const struct ps_finding *finding = &journal->findings.items[i];
        if (finding->rule == rule && (!gravest || finding->severity > gravest->severity))
            gravest = finding;
    }
    return gravest;
}

size_t ps_journal_count(const struct ps_journal *journal, enum ps_severity severity)
{
    size_t count = 0;
    for (size_t i = 0; i < journal->findings.count; i++)
        count += journal->findings.items[i].severity == severity;
    return count;
}

void ps_journal_free(struct ps_journal *journal)
{
    free(journal->findings.items);
    free(journal->timeline.items);
    free(journal->readings.items);
    for (int activity = 0; activity < PS_ACTIVITY_COUNT; activity++)
        free(journal->activities[activity].list.items);
    *journal = (struct ps_journal){0};
}
