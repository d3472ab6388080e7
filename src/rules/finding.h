// A breach of a rule, with all its repeats.
#pragma once

#include "rules/rules.h"

#include <math.h>

// The numbers rank them.
enum ps_severity { PS_NOTE = 0, PS_WARNING = 1, PS_ERROR = 2 };
// A finding is likely when it, or its cause, is inferred and not proved, as from the look of a
// picture.
enum ps_confidence { PS_CERTAIN, PS_LIKELY };

const char *ps_severity_name(enum ps_severity severity);
const char *ps_confidence_name(enum ps_confidence confidence);

struct ps_finding {
    enum ps_rule rule;
    enum ps_severity severity;
    enum ps_confidence confidence;
    enum ps_cause cause; // if the monitor has found one
    int subject;         // tells apart findings that are not repeats, such as those on two lanes
    ps_time time;        // of the first occurrence
    ps_time last_time;   // of the last; `time` if left out
    uint64_t count;      // 1 if left out
    bool has_value;
    double value, min, max; // of the worst occurrence, in the rule's unit; an open end is NAN
    bool assumed;           // it rests on something that the datasheet does not say
    char source[256];       // the rule's own source if left empty
    char message[700];      // of the worst occurrence
    const char *format;     // of the message; only findings with the same one are repeats

    // The evidence by which diagnosis links it to others. Each may be left out.
    unsigned symptom; // a set of enum ps_symptom, in place of the rule's own
    unsigned damage;  // those of the rule's `explains_if_shown` that the monitor saw reason for
    unsigned wires;   // the lanes or pairs that it concerns, a bit for each; 0 for any
    // How long before `time` the fault may have begun unseen; PS_NEVER for one that was built in.
    ps_time unseen_for;
    // For one that is timed by the start of a line or frame: how much later the harm may have come.
    ps_time within;
    ps_time until; // when its effects are over; 0 if they may last to the end

    // Diagnosis sets these.
    size_t group; // the same for a leading finding and its consequences
    bool is_consequence;
    enum ps_rule leader;
};

// PS_FINDING(EDP_CRC, PS_ERROR, time, .subject = lane, PS_MEASURED(value, min, max))
#define PS_FINDING(name, level, when, ...)                                                         \
    ((struct ps_finding){.rule = PS_RULE_##name, .severity = (level), .time = (when), __VA_ARGS__})
#define PS_MEASURED(measured, low, high)                                                           \
    .has_value = true, .value = (measured), .min = (low), .max = (high)

// A value on its limit passes, whatever rounding has done to it. An open end is NAN.
static inline bool ps_breaks_limit(double value, double min, double max)
{
    const double slack = 1e-9 + 1e-9 * fabs(value);
    return value < min - slack || value > max + slack;
}

// The id of the rule that it is a consequence of, or NULL.
static inline const char *ps_finding_leader(const struct ps_finding *finding)
{
    return finding->is_consequence ? ps_rule_info(finding->leader)->id : NULL;
}

bool ps_finding_repeats(const struct ps_finding *known, const struct ps_finding *finding);
// Adds a repeat's count and times. True if the repeat is further beyond its limit; `known` then has
// its value, and needs its message.
bool ps_finding_merge(struct ps_finding *known, const struct ps_finding *repeat);
