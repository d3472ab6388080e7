// Turns a capture's word-wide lanes and their clock into blocks.
#pragma once

#include "capture/pin_sink.h"
#include "trace/trace.h"

// Zero-initialise one, and set the first two fields.
struct ps_lane_sampler {
    const struct ps_pin_sink *sink;
    int widths[PS_MAX_LANES]; // 10, 20 or 40; 0 for a lane that the capture lacks

    struct ps_sampled_lane {
        uint64_t now, before;
        ps_time changed;
        uint64_t bits; // not yet a word
    } inputs[PS_MAX_LANES];
    bool clock_high;
    int lanes, held_bits;
    ps_time last_edge;
    size_t count;
    ps_time times[PS_BLOCK_WORDS];
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
};

// Lanes that are z are off, and lanes that are x were not recorded. As in a flip-flop, a rising
// clock takes the values from before its own time.
void ps_lane_sampler_change(struct ps_lane_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value);
void ps_lane_sampler_flush(struct ps_lane_sampler *sampler);
