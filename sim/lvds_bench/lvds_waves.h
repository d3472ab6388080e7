// The LVDS bench's fast signals, on their way into the trace: the serial pairs with their true
// edges, each slot's name, and what the receiver made of them.
#pragma once

#include "bench/step_ring.h"
#include "cable/pair_cable.h"
#include "lvds_bench/lvds_panel.h"

struct ps_lvds_step {
    ps_time from;
    struct ps_pair_block sent; // no channels while the pairs are off
    uint64_t words[PS_MAX_CHANNELS][PS_BLOCK_WORDS];
    struct ps_pair_cable cable; // as it was then
    struct ps_lvds_received received;
};

struct ps_lvds_waves;

// With a NULL tracer it only lends the buffers.
struct ps_lvds_waves *ps_lvds_waves_create(struct ps_tracer *tracer, struct ps_lvds_format source,
                                           struct ps_lvds_format panel);
struct ps_lvds_step *ps_lvds_waves_next_step(struct ps_lvds_waves *waves, ps_time from);
void ps_lvds_waves_finish(struct ps_lvds_waves *waves);
void ps_lvds_waves_destroy(struct ps_lvds_waves *waves);
