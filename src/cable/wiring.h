// Faults in the wires between source and panel. Each set is one of wires; see PS_WIRE_NAMES.
#pragma once

#include "base/pins.h"

struct ps_wiring {
    int open, stuck, inverted; // an open wire reads 0, and a stuck one 1
    int swapped;               // two wires
    int noisy;
    double error_rate;     // of each bit on the noisy wires
    int reversed, crossed; // switches
    int lanes;             // of the eDP connector, which is what is reversed
};

// Both change the block's words in place. `random` is a generator's state.
void ps_wiring_lanes(const struct ps_wiring *wiring, const struct ps_lane_block *block,
                     uint64_t *random);
void ps_wiring_pairs(const struct ps_wiring *wiring, const struct ps_pair_block *block,
                     uint64_t *random);
