// What the monitors write down: findings, which rules they judged, and the timeline of a run.
// Monitors only write to it. What one needs to know of another, it learns from events.
#pragma once

#include "base/spans.h"
#include "rules/coverage.h"
#include "rules/finding.h"

struct ps_timeline_entry {
    ps_time time;
    ps_time detail; // how long the fast signals are worth recording after it
    char text[120];
};

// Lines of text that a waveform viewer can show beside the pins.
enum ps_track { PS_TRACK_AUX, PS_TRACK_TRAINING, PS_TRACK_LINK, PS_TRACK_DDC, PS_TRACK_COUNT };

// A value that was measured for a rule, whether or not it broke it.
struct ps_reading {
    enum ps_rule rule;
    ps_time time;
    double value, min, max; // an open end is NAN
    const char *what;       // static
};

// What the link's monitors tell the power sequence.
enum ps_activity {
    PS_ACTIVITY_LINK, // the lanes or pairs are driven
    PS_ACTIVITY_VIDEO,
    PS_ACTIVITY_TRAINING,
    PS_ACTIVITY_AUX_LIGHT, // the backlight is enabled through the DPCD
    PS_ACTIVITY_COUNT,
};

// Told of things as they are found, which may be a little after they happened.
struct ps_listener {
    void *context;
    void (*timeline)(void *context, const struct ps_timeline_entry *entry);
    void (*finding)(void *context, const struct ps_finding *finding);
    void (*label)(void *context, enum ps_track track, ps_time time, const char *text);
    void (*activity)(void *context, enum ps_activity activity, ps_time time, bool on);
};

// Zero-initialise one. Repeats are merged and the lists are capped, so its size is bounded.
struct ps_journal {
    PS_LIST(struct ps_finding) findings;
    struct ps_coverage coverage;
    PS_LIST(struct ps_timeline_entry) timeline; // in order of time
    PS_LIST(struct ps_reading) readings;
    struct ps_spans activities[PS_ACTIVITY_COUNT];
    const struct ps_listener *listener;
};

// A warning or an error makes its rule checked. A note does not.
void ps_journal_add(struct ps_journal *journal, struct ps_finding finding, const char *format, ...)
    PS_PRINTF(3);

// PS_RAISE(journal, EDP_CRC, PS_ERROR, time, "format", ...)
#define PS_RAISE(journal, name, level, when, ...)                                                  \
    ps_journal_add(journal, PS_FINDING(name, level, when, .count = 1), __VA_ARGS__)
// As PS_RAISE, with a measured value and its limits.
#define PS_RAISE_VALUE(journal, name, level, when, measured, low, high, ...)                       \
    ps_journal_add(journal, PS_FINDING(name, level, when, PS_MEASURED(measured, low, high)),       \
                   __VA_ARGS__)

// The input has shown these: a set of enum ps_evidence.
static inline void ps_journal_evidence(struct ps_journal *journal, unsigned evidence)
{
    journal->coverage.evidence |= evidence;
}

// Something was held against the rule, and would have raised it if it had been wrong.
static inline void ps_journal_judged(struct ps_journal *journal, enum ps_rule rule)
{
    journal->coverage.rules[rule].judged = true;
}

// Some or all of the rule cannot be judged, so it cannot pass. `why` is static; the first is kept.
void ps_journal_skip(struct ps_journal *journal, enum ps_rule rule, const char *why);

void ps_journal_timeline(struct ps_journal *journal, ps_time time, ps_time detail,
                         const char *format, ...) PS_PRINTF(4);
void ps_journal_label(struct ps_journal *journal, enum ps_track track, ps_time time,
                      const char *text);
void ps_journal_reading(struct ps_journal *journal, struct ps_reading reading);
void ps_journal_activity(struct ps_journal *journal, enum ps_activity activity, ps_time time,
                         bool on);

// For those who read the outcome. The gravest finding of a rule, or NULL.
const struct ps_finding *ps_journal_find(const struct ps_journal *journal, enum ps_rule rule);
size_t ps_journal_count(const struct ps_journal *journal, enum ps_severity severity);
void ps_journal_free(struct ps_journal *journal);
