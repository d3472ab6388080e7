// What the monitors write down: findings, what they could not judge, and the events of a run.
#pragma once

#include "base/pins.h"
#include "rules/causes.h"
#include "rules/rules.h"
#include <math.h>

enum ps_severity { PS_NOTE, PS_WARNING, PS_ERROR };

const char *ps_severity_name(enum ps_severity severity);

struct ps_finding {
    enum ps_rule rule;
    enum ps_severity severity;
    int subject;    // tells apart findings of one rule that are not repeats, such as two lanes
    ps_time time;   // of the first occurrence
    uint64_t count; // 0 adds one occurrence
    enum ps_cause cause;
    int led_by; // the rule that this is a consequence of, plus one; or 0
    bool has_value;
    double value, min, max; // in the rule's unit; an open end is NAN
    bool assumed;           // rests on something that the datasheet does not say
    bool guessed;           // from the look of a picture, with nothing to compare it with
    char source[256];       // the rule's own source if left empty
    char message[700];
};

// The id of the rule that it is a consequence of, or NULL.
static inline const char *ps_finding_leader(const struct ps_finding *finding)
{
    return finding->led_by ? ps_rule_info((enum ps_rule)(finding->led_by - 1))->id : NULL;
}

struct ps_unchecked {
    enum ps_rule rule;
    const char *why; // static
};

struct ps_event {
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

// A value on its limit passes, whatever rounding has done to it. An open end is NAN.
static inline bool ps_breaks_limit(double value, double min, double max)
{
    const double slack = 1e-9 + 1e-9 * fabs(value);
    return value < min - slack || value > max + slack;
}

// What the link's monitors tell the power sequence.
enum ps_activity {
    PS_ACTIVITY_LINK, // the lanes or pairs are driven
    PS_ACTIVITY_VIDEO,
    PS_ACTIVITY_TRAINING,
    PS_ACTIVITY_AUX_LIGHT, // the backlight is enabled through the DPCD
    PS_ACTIVITY_COUNT,
};

// The times when something was on. Zero-initialise one.
struct ps_spans {
    PS_LIST(struct ps_window) list;
    bool recorded, on;
};

// Keeps the first thousand.
void ps_spans_set(struct ps_spans *spans, ps_time time, bool on);
// The span that holds a time, or NULL.
const struct ps_window *ps_spans_at(const struct ps_spans *spans, ps_time time);

// Told of things as they are found, which may be a little after they happened.
struct ps_listener {
    void *context;
    void (*event)(void *context, const struct ps_event *event);
    void (*finding)(void *context, const struct ps_finding *finding);
    void (*label)(void *context, enum ps_track track, ps_time time, const char *text);
    void (*activity)(void *context, enum ps_activity activity, ps_time time, bool on);
};

// Zero-initialise one. Repeats are counted and events are capped, so its size is bounded.
struct ps_journal {
    PS_LIST(struct ps_finding) findings;
    PS_LIST(struct ps_unchecked) unchecked;
    PS_LIST(struct ps_event) events; // in order of time
    PS_LIST(struct ps_reading) readings;
    struct ps_spans activities[PS_ACTIVITY_COUNT];
    const struct ps_listener *listener;
};

void ps_journal_add(struct ps_journal *journal, struct ps_finding finding, const char *format, ...)
    PS_PRINTF(3);

// PS_RAISE(journal, EDP_CRC, PS_ERROR, time, "format", ...)
#define PS_RAISE(journal, name, level, when, ...)                                                  \
    ps_journal_add(                                                                                \
        journal, (struct ps_finding){.rule = PS_RULE_##name, .severity = (level), .time = (when)}, \
        __VA_ARGS__)

// As PS_RAISE, with a measured value and its limits.
#define PS_RAISE_VALUE(journal, name, level, when, measured, low, high, ...)                       \
    ps_journal_add(journal,                                                                        \
                   (struct ps_finding){.rule = PS_RULE_##name,                                     \
                                       .severity = (level),                                        \
                                       .time = (when),                                             \
                                       .has_value = true,                                          \
                                       .value = (measured),                                        \
                                       .min = (low),                                               \
                                       .max = (high)},                                             \
                   __VA_ARGS__)

void ps_journal_skip(struct ps_journal *journal, enum ps_rule rule, const char *why);
void ps_journal_event(struct ps_journal *journal, ps_time time, ps_time detail, const char *format,
                      ...) PS_PRINTF(4);
void ps_journal_label(struct ps_journal *journal, enum ps_track track, ps_time time,
                      const char *text);

void ps_journal_reading(struct ps_journal *journal, struct ps_reading reading);
void ps_journal_activity(struct ps_journal *journal, enum ps_activity activity, ps_time time,
                         bool on);

// The gravest finding of a rule, or NULL.
const struct ps_finding *ps_journal_find(const struct ps_journal *journal, enum ps_rule rule);
size_t ps_journal_count(const struct ps_journal *journal, enum ps_severity severity);
// Gravest first, and then by time; but each leading finding is followed by its consequences.
void ps_journal_sort(struct ps_journal *journal);
void ps_journal_free(struct ps_journal *journal);
