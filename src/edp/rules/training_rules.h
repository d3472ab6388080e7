// The source's duties in link training: the link it sets, the order, the waits and the drive
// levels.
#pragma once

#include "edp/decode/training_monitor.h"

// Zero-initialise one, and set `training`.
struct ps_training_rules {
    const struct ps_training_monitor *training;

    ps_time last_write; // of the pattern or the drive
    bool has_previous;
    struct ps_training_round previous; // in this phase
    int ignored;                       // requests, in this attempt
    char rounds[400];
};

// Call the first before the training monitor has the access, and the second after. `carried` is
// what the lanes clearly carry, or PS_SIGNAL_NONE.
void ps_training_rules_write(struct ps_training_rules *rules, const struct ps_dpcd_access *access);
void ps_training_rules_read(struct ps_training_rules *rules, const struct ps_dpcd_access *access,
                            enum ps_edp_signal carried);
// For an attempt that no write ends: the power goes, or the capture does.
void ps_training_rules_end_attempt(struct ps_training_rules *rules);
