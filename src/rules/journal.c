#include "rules/journal.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_EVENTS = 2000, MOST_READINGS = 1000, MOST_SPANS = 1000 };

const char *ps_severity_name(enum ps_severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

void ps_journal_add(struct ps_journal *journal, struct ps_finding finding, const char *format, ...)
{
    finding.count += finding.count == 0;
    for (size_t i = 0; i < journal->findings.count; i++) {
        struct ps_finding *known = &journal->findings.items[i];
        if (known->rule == finding.rule && known->severity == finding.severity &&
            known->subject == finding.subject) {
            known->count += finding.count;
            return;
        }
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding.message, sizeof finding.message, format, arguments);
    va_end(arguments);
    ps_make_printable(finding.message);
    if (!*finding.source)
        PS_FORMAT(finding.source, "%s", ps_rule_info(finding.rule)->source);
    ps_make_printable(finding.source);
    *PS_PUSH(journal->findings) = finding;
    if (journal->listener)
        journal->listener->finding(journal->listener->context, &finding);
}

void ps_journal_skip(struct ps_journal *journal, enum ps_rule rule, const char *why)
{
    for (size_t i = 0; i < journal->unchecked.count; i++) {
        if (journal->unchecked.items[i].rule == rule)
            return;
    }
    *PS_PUSH(journal->unchecked) = (struct ps_unchecked){rule, why};
}

void ps_journal_event(struct ps_journal *journal, ps_time time, ps_time detail, const char *format,
                      ...)
{
    if (journal->events.count == MOST_EVENTS)
        return;
    struct ps_event event = {.time = time, .detail = detail};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(event.text, sizeof event.text, format, arguments);
    va_end(arguments);

    struct ps_event *place = PS_PUSH(journal->events);
    for (; place > journal->events.items && place[-1].time > time; place--)
        *place = place[-1];
    *place = event;
    if (journal->listener)
        journal->listener->event(journal->listener->context, &event);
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

void ps_spans_set(struct ps_spans *spans, ps_time time, bool on)
{
    if (on && !spans->on && spans->list.count < MOST_SPANS)
        *PS_PUSH(spans->list) = (struct ps_window){time, PS_NEVER};
    else if (!on && spans->on && spans->list.items[spans->list.count - 1].to == PS_NEVER)
        spans->list.items[spans->list.count - 1].to = time;
    spans->on = on;
    spans->recorded = true;
}

const struct ps_window *ps_spans_at(const struct ps_spans *spans, ps_time time)
{
    for (size_t i = 0; i < spans->list.count; i++) {
        if (spans->list.items[i].from <= time && time < spans->list.items[i].to)
            return &spans->list.items[i];
    }
    return NULL;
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

static int compare_findings(const void *left, const void *right)
{
    const struct ps_finding *a = left, *b = right;
    if (a->severity != b->severity)
        return (int)b->severity - (int)a->severity;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a->rule != b->rule ? (int)a->rule - (int)b->rule : a->subject - b->subject;
}

void ps_journal_sort(struct ps_journal *journal)
{
    struct ps_finding *findings = journal->findings.items;
    const size_t count = journal->findings.count;
    if (count == 0)
        return;
    qsort(findings, count, sizeof *findings, compare_findings);
    struct ps_finding *sorted = journal->findings.items = ps_allocate(count, sizeof *sorted);
    bool *placed = ps_allocate(count, sizeof *placed);
    journal->findings.capacity = count;
    for (size_t lead = 0; lead < count; lead++) {
        if (findings[lead].led_by)
            continue;
        *sorted++ = findings[lead];
        for (size_t i = 0; i < count; i++) {
            if (findings[i].led_by == (int)findings[lead].rule + 1 && !placed[i])
                *sorted++ = findings[i];
            placed[i] |= findings[i].led_by == (int)findings[lead].rule + 1;
        }
    }
    free(placed);
    free(findings);
}

void ps_journal_free(struct ps_journal *journal)
{
    free(journal->findings.items);
    free(journal->unchecked.items);
    free(journal->events.items);
    free(journal->readings.items);
    for (int activity = 0; activity < PS_ACTIVITY_COUNT; activity++)
        free(journal->activities[activity].list.items);
    *journal = (struct ps_journal){0};
}
