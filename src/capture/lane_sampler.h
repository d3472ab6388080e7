// Turns a capture's word-wide lanes and their clock into blocks.
#pragma once

#include "capture/pin_sink.h"
#include "trace/trace.h"

// Zero-initialise one, and set the fields before the gap.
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
    ps_time last_edge, period;
    unsigned unknown, undriven; // the lanes that are x, or z, in the words held
    // Lane 0 has gone to x or z, and the clock has not risen since.
    bool pausing, pause_is_off;
    ps_time pause_time;
    size_t count;
    ps_time times[PS_BLOCK_WORDS];
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
};

// As in a flip-flop, a rising clock takes the values from before its own time. An x or z that it
// takes is passed on as such. If the clock stops instead, lanes at z are off and lanes at x were
// not recorded.
void ps_lane_sampler_change(struct ps_lane_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value);
// Hands over the words so far. Nothing has changed up to `now`.
void ps_lane_sampler_flush(struct ps_lane_sampler *sampler, ps_time now);
