// Turns a capture's serial LVDS pairs into blocks of words, as a PLL and its strobes would.
//
// Each clock period is divided into seven slots by the rising edges on either side of it, so any
// spread spectrum is followed. Slots that are z or x are marked as unknown.
#pragma once

#include "capture/capture_summary.h"
#include "capture/pin_sink.h"
#include "trace/trace.h"

enum { PS_PERIOD_EDGES = 64, PS_CHANNEL_QUEUE = 16 };

// Zero-initialise one, and set the fields before the gap.
struct ps_pair_sampler {
    const struct ps_pin_sink *sink;
    double strobe_window_ps;

    struct ps_sampled_channel {
        // A bit for each pair
        unsigned levels, unknown, floating, driven;
        unsigned levels_at_rise, unknown_at_rise,
            floated;    // the last: z at some time in this period
        unsigned moved; // since the clock started

        bool running;
        ps_time rise, period;
        ps_time steady_period; // 0 until the clock has settled
        int unsettled_periods;
        size_t edge_count, unknown_edge_count;
        struct ps_pair_edge {
            ps_time time;
            int pair;
        } edges[PS_PERIOD_EDGES];
        struct ps_unknown_edge { // to or from x or z
            ps_time time;
            int pair;
            bool changes_level;
        } unknown_edges[PS_PERIOD_EDGES];
        struct ps_unclocked_data unclocked; // the edges that `edges` had no room for
        double last_stray_ps[PS_PAIRS];

        size_t oldest, queued;
        struct ps_sampled_word {
            ps_time time;
            uint64_t slots;
            uint32_t unknown;
        } queue[PS_CHANNEL_QUEUE];
    } channels[PS_MAX_CHANNELS];
    ps_time clock_unknown_from;     // of the first channel; 0 unless it is x after it has run
    struct ps_window unknown_clock; // the last such time in which the data pairs moved
    bool paired; // the second channel's words are being taken in step with the first's
    struct ps_pair_block block;
    ps_time times[PS_BLOCK_WORDS];
    uint64_t words[PS_MAX_CHANNELS][PS_BLOCK_WORDS];
    uint32_t unknown[PS_MAX_CHANNELS][PS_BLOCK_WORDS]; // all 0 but for the block being filled
};

// A first clock pair that goes to z, or stands still, is off; one that goes to x was not recorded.
void ps_pair_sampler_change(struct ps_pair_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value);
// Hands over the words so far. Nothing has changed up to `now`.
void ps_pair_sampler_flush(struct ps_pair_sampler *sampler, ps_time now);
void ps_pair_sampler_finish(struct ps_pair_sampler *sampler, ps_time end);
