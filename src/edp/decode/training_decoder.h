// Follows link training through the DPCD accesses: its attempts, and the rounds of each.
#pragma once

#include "edp/decode/dpcd_shadow.h"

struct ps_training_decoder {
    const struct ps_edp_sink *sink;
    const struct ps_dpcd_shadow *shadow;

    // The source was seen before it began to train, so DPCD 102 is not at a pattern unseen.
    bool start_seen;
    enum ps_edp_signal pattern;
    uint8_t drive[PS_MAX_LANES];
    int attempts;
    ps_time attempt_start, last_step, last_change;
    bool written; // since the last round

    // A source may read the status in pieces, so a round stays open for more.
    bool has_round, round_open;
    struct ps_training_round round;
    bool fresh[PS_LINK_STATUS_BYTES]; // read since the last write
};

// Call it after the shadow has been updated.
void ps_training_decode(struct ps_training_decoder *decoder, const struct ps_dpcd_access *access);
// Call it before the shadow is updated with a write or a new reading of DPCD 202.
void ps_training_close_round(struct ps_training_decoder *decoder);
// The sink loses power, or the input ends.
void ps_training_finish(struct ps_training_decoder *decoder, ps_time time);
