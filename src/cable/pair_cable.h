// The path of the LVDS pairs from the source's serializers to the panel's sampling flip-flops.
//
// Each data edge is moved by its pair's skew and by jitter, both relative to that channel's clock
// pair. The panel's PLL follows the clock pair and strobes each slot near its middle. A strobe
// takes whichever bit is on the pair at that instant. A second channel has a PLL of its own, so
// skew between channels costs no margin: it only delays that channel's words.
#pragma once

#include "base/pins.h"

enum { PS_CABLE_HISTORY = 16 }; // words; bounds the delays

struct ps_pair_cable {
    double skew_ps[PS_MAX_CHANNELS][PS_DATA_PAIRS]; // under three slots
    double jitter_ps;                               // peak, evenly spread; under half a slot
    double channel_skew_ps;                         // of the second channel; under six clocks
    double strobe_window_ps;
    int phase; // slots by which the panel's word clock is off, 0 to 6
    uint64_t seed;

    uint64_t earlier[PS_MAX_CHANNELS][PS_CABLE_HISTORY];
};

// When a slot begins on a pair, relative to its place on the first channel's clock. `slot` counts
// from the clock's start. It is a fixed function, so a waveform can be drawn with the edges that
// were sampled.
double ps_pair_edge_offset(const struct ps_pair_cable *cable, int channel, int pair, int64_t slot);

// `sampled` gets unaligned words, a few clocks late; set its `words` beforehand.
void ps_pair_cable_carry(struct ps_pair_cable *cable, const struct ps_pair_block *sent,
                         struct ps_pair_block *sampled);
