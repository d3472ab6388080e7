// Holds measured values against a panel's limits.
#pragma once

#include "panel/panel.h"
#include "rules/journal.h"

struct ps_judge {
    const struct ps_panel *panel; // may be NULL
    struct ps_journal *journal;
};

struct ps_measurement {
    enum ps_rule rule;
    ps_time time;
    double value;
    const char *what;   // "the time from video to backlight on"
    const char *remark; // added to a finding's message; may be NULL
    bool excused;       // a breach is only a warning
    double tolerance;   // a value this far beyond a limit passes
    double uncertainty; // one this much further is too close to call, and is not checked

    // These are for a breach. See struct ps_finding.
    enum ps_cause cause;
    unsigned symptom, damage;
    ps_time unseen_for, within, until;
};

// Records the measurement. Outside the limit it is an error, and outside only the advice a warning.
// Where the panel has no limit, the rule is listed as not checked. Returns whether it raised a
// warning or an error.
bool ps_judge(const struct ps_judge *judge, struct ps_measurement measured);
// Lists a rule as not checked, for the static reason `why` unless the panel has no such limit
// anyway.
void ps_judge_skip(const struct ps_judge *judge, enum ps_rule rule, const char *why);
// A finding of a rule that has a line in the profile, with its source filled in.
struct ps_finding ps_judge_finding(const struct ps_judge *judge, enum ps_rule rule,
                                   enum ps_severity severity, ps_time time);
