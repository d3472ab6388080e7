// The path of the eDP lanes from source to panel: each lane's delay, and loss that causes bit
// errors.
//
// The channel is one pole whose loss grows with the square root of the rate. That gives two eye
// heights: one for bits in a 0101 run, and one for the first bit after two or more equal ones,
// which pre-emphasis lifts. A bit whose eye is under the panel's sensitivity is wrong at random,
// the more often the smaller the eye. Above it no bit is ever wrong. docs/edp.md has the formulas.
#pragma once

#include "base/pins.h"

enum { PS_MAX_LANE_DELAY_BITS = 29 };

struct ps_lane_path {
    int delay_bits;

    double loss_db;      // at 1.35 GHz, the fastest toggling at 2.7 Gb/s
    int swing, emphasis; // the source's levels, 0 to 3
    uint32_t earlier[2]; // the last two words, the latest second
};

struct ps_lane_cable {
    struct ps_lane_path paths[PS_MAX_LANES];
    double sensitivity_volts;
    uint64_t random;
};

struct ps_eye {
    double toggling_volts, after_run_volts; // peak to peak
};

struct ps_eye ps_lane_eye(const struct ps_lane_path *path, int rate_mbps);
// Changes the block's words in place.
void ps_lane_cable_carry(struct ps_lane_cable *cable, int rate_mbps,
                         const struct ps_lane_block *block);
