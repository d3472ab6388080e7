// Turns a capture's serial eDP lanes into blocks of words, as clock recovery and a deserializer
// would.
//
// The bit time is learnt from the first edges of one lane, the pacing lane, and then follows it, so
// any rate and spread will do. If that lane falls silent, another takes over.
#pragma once

#include "capture/pin_sink.h"
#include "trace/trace.h"

enum { PS_LEARNING_EDGES = 256, PS_SERIAL_QUEUE = 64 };

// Zero-initialise one, and set the first field.
struct ps_serial_sampler {
    const struct ps_pin_sink *sink;

    struct ps_serial_lane {
        enum ps_level level;
        ps_time edge;   // the last
        ps_time since;  // how far its bits have been counted
        unsigned edges; // while learning
        ps_time intervals[PS_LEARNING_EDGES];
        uint64_t bits; // not yet a word
        int bit_count;
        uint32_t flags; // for the x and z among those bits
        size_t words_made;
        uint32_t queue[PS_SERIAL_QUEUE];
    } inputs[PS_MAX_LANES];
    double bit_ps; // 0 while learning
    int lanes, pacing, odd_runs;
    unsigned unknown, undriven; // the lanes that are x, or z, in the words held
    size_t words_taken, count;
    ps_time queue_times[PS_SERIAL_QUEUE], times[PS_BLOCK_WORDS];
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
};

// Lanes that all stand still, or at z, are off. Lanes that all stay at x may not have been
// recorded, and only the start of that is passed on.
void ps_serial_sampler_change(struct ps_serial_sampler *sampler, enum ps_role role, ps_time time,
                              struct ps_value value);
// Hands over the words so far. Nothing has changed up to `now`.
void ps_serial_sampler_flush(struct ps_serial_sampler *sampler, ps_time now);
