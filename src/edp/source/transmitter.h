// The source's physical layer: training patterns or the framer's stream, scrambled, coded and
// skewed.
#pragma once

#include "edp/codec/dpcd.h"
#include "edp/source/framer.h"

// A block as it leaves the source.
struct ps_sent_block {
    struct ps_lane_block lanes;
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
    // For waveforms, if asked for: the symbols before scrambling and skew.
    bool keeps_symbols;
    ps_symbol symbols[PS_MAX_LANES][2 * PS_BLOCK_WORDS];
    uint8_t signals[2 * PS_BLOCK_WORDS]; // enum ps_edp_signal
};

// Zero-initialise one. It is off while `wanted` is PS_SIGNAL_NONE.
struct ps_transmitter {
    struct ps_edp_link link;
    struct ps_drive drive[PS_MAX_LANES];
    struct ps_clock word_clock;
    int64_t words; // sent so far
    enum ps_edp_signal wanted, sending;
    struct ps_framer framer;

    struct ps_symbol_line line;
    PS_LIST(uint16_t) codes[PS_MAX_LANES]; // of `line`
    size_t line_sent, key_place;
    bool positive[PS_MAX_LANES];
    uint16_t block_codes[PS_MAX_LANES][2 * PS_BLOCK_WORDS];
    uint32_t skewed[PS_MAX_LANES][PS_MAX_LANES]; // words that the lane skew still holds back
};

// Starts the link clock, and TPS1.
void ps_transmitter_start(struct ps_transmitter *transmitter, ps_time now, struct ps_edp_link link);
// A training pattern, or PS_SIGNAL_IDLE for the framer's stream, or PS_SIGNAL_NONE to turn off.
// A pattern finishes its period first; the stream stops at once.
void ps_transmitter_send(struct ps_transmitter *transmitter, enum ps_edp_signal signal);
// The latest time that one block can reach.
ps_time ps_transmitter_horizon(const struct ps_transmitter *transmitter);
// Gives the words before `until`.
void ps_transmitter_run(struct ps_transmitter *transmitter, ps_time until,
                        struct ps_sent_block *block);
void ps_transmitter_free(struct ps_transmitter *transmitter);
