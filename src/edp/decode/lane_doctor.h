// Finds wiring faults from what the lanes carry: a stuck lane, an inverted one, or the wrong order.
#pragma once

#include "edp/codec/msa.h"
#include "edp/decode/lane_decoder.h"
#include "rules/journal.h"

// Zero-initialise one, and set `journal`.
struct ps_lane_doctor {
    struct ps_journal *journal;
    int still_chunks[PS_MAX_LANES];
    int order_votes, voted_order; // for the same reading of the skew, in a row
    // Much skew in a cable can look like another order, so this stands only if no MSA settles it.
    struct ps_suspect_order {
        int order, lanes;
        ps_time time;
    } suspect;
};

// A chunk of one lane's raw words.
void ps_doctor_words(struct ps_lane_doctor *doctor, ps_time time, int lane, const uint32_t *words,
                     size_t count);
// A chunk of every lane, that decoded without errors as a training pattern.
void ps_doctor_pattern(struct ps_lane_doctor *doctor, ps_time time, int lanes,
                       const ps_symbol *const *symbols, size_t count,
                       const struct ps_lane_decoder *decoders);
// One lane's symbols from just after a BS.
void ps_doctor_blanking(struct ps_lane_doctor *doctor, ps_time time, int lane,
                        const ps_symbol *symbols, size_t count);
// Whether the MSA makes sense only with its lanes in another order.
bool ps_doctor_msa(struct ps_lane_doctor *doctor, ps_time time, int lanes,
                   const uint8_t bytes[PS_MSA_BYTES]);
void ps_doctor_finish(struct ps_lane_doctor *doctor);
