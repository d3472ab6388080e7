// Turns a capture's serial eDP lanes into blocks of words, as clock recovery and a deserializer
// would.
//
// The bit time is learnt from lane 0's first edges and then follows it, so any rate and spread will
// do.
#pragma once

#include "capture/pin_sink.h"
#include "trace/trace.h"

enum { PS_LEARNING_EDGES = 256, PS_SERIAL_QUEUE = 64 };

// Zero-initialise one, and set the first field.
struct ps_serial_sampler {
    const struct ps_pin_sink *sink;

    struct ps_serial_lane {
        bool level;
        ps_time since;  // the last edge, or how far its bits have been counted
        unsigned edges; // while learning
        uint64_t bits;  // not yet a word
        int bit_count;
        size_t words_made;
        uint32_t queue[PS_SERIAL_QUEUE];
    } inputs[PS_MAX_LANES];
    ps_time intervals[PS_LEARNING_EDGES];
    double bit_ps; // 0 while learning
    int lanes, odd_runs;
    size_t words_taken, count;
    ps_time queue_times[PS_SERIAL_QUEUE], times[PS_BLOCK_WORDS];
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
};

// A lane 0 that goes to z, or stands still, is off; one that goes to x was not recorded.
void ps_serial_sampler_change(struct ps_serial_sampler *sampler, enum ps_role role, ps_time time,
                              struct ps_value value);
// Hands over the words so far. Nothing has changed up to `now`.
void ps_serial_sampler_flush(struct ps_serial_sampler *sampler, ps_time now);
