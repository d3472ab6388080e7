// Follows link training through the DPCD accesses: its attempts, and the rounds of each.
#pragma once

#include "edp/codec/symbols.h"
#include "edp/decode/dpcd_shadow.h"
#include "rules/journal.h"

// One read of the lane status while a pattern is announced.
struct ps_training_round {
    ps_time time;
    int attempt; // from 1
    int lanes, rate_mbps;
    enum ps_edp_signal pattern;
    struct ps_drive written[PS_MAX_LANES];
    uint8_t status[PS_LINK_STATUS_BYTES]; // DPCD 202 to 207
};

struct ps_training_log {
    PS_LIST(struct ps_training_round) rounds;
};

// Zero-initialise one, and set the first three fields.
struct ps_training_monitor {
    struct ps_journal *journal;
    const struct ps_dpcd_shadow *shadow;
    struct ps_training_log *log;

    enum ps_edp_signal pattern;
    int attempts;
    ps_time attempt_start;
    bool has_round; // in this attempt
    struct ps_training_round round;
    char failure[200];               // of the first attempt since the link was last good
    struct ps_training_round failed; // its last round
    ps_time last_step;               // of the attempt
    bool trained;
    ps_time lost_time; // when the source read that the trained link had no lock; or 0
};

// Call it after the shadow has been updated.
void ps_training_access(struct ps_training_monitor *monitor, const struct ps_dpcd_access *access);
// The sink lost power, or the capture ended.
void ps_training_finish(struct ps_training_monitor *monitor, ps_time time);

// Whether the round reached what its pattern is for.
bool ps_round_passed(const struct ps_training_round *round);
