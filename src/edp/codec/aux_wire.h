// The AUX channel's Manchester-II coding: bytes to edges, and edges to bytes.
#pragma once

#include "base/pins.h"

enum { PS_AUX_MAX_DATA = 16, PS_AUX_MAX_BYTES = 4 + PS_AUX_MAX_DATA };

struct ps_aux_message {
    ps_time start, end; // the preamble's first edge, and the end of STOP
    size_t length;
    uint8_t bytes[PS_AUX_MAX_BYTES];
    // The rest is filled in by the decoder.
    const char *problem; // why it is not a whole message, or NULL
    double half_bit_ps, shortest_half_ps, longest_half_ps;
    double largest_step_ps; // between the half-bits of two levels in a row
    bool two_lengths; // its half-bits have only two lengths, and one level has both, as sampling
                      // gives
    int zeros;        // in its preamble
};

bool ps_aux_same_bytes(const struct ps_aux_message *a, const struct ps_aux_message *b);

struct ps_aux_style {
    ps_time half_bit;
    int preamble_zeros;
    ps_time late_falls; // makes each high that much longer, and each low shorter
};

#define PS_AUX_USUAL_STYLE ((struct ps_aux_style){500 * PS_NS, 28, 0})

// Queues the edges from message->start, lets go of the pair, and sets message->end.
void ps_aux_encode(struct ps_aux_message *message, struct ps_aux_style style,
                   struct ps_pin_queue *queue);

// Zero-initialise one. It measures each message's rate from its preamble, of any length.
struct ps_aux_decoder {
    enum {
        PS_AUX_QUIET,
        PS_AUX_PREAMBLE,
        PS_AUX_SYNC,
        PS_AUX_DATA,
        PS_AUX_STOP,
        PS_AUX_SPOILT
    } state;
    enum ps_level level;
    ps_time since;
    struct ps_aux_message message;
    ps_time measured; // the length of `measured_halves` half-bits
    int measured_halves;
    double last_half_ps;
    ps_time lengths[2];    // the first two different ones among single half-bits
    unsigned lengths_seen; // bit 2 * level + index; or bit 4 for any other length
    int halves;            // of data
    bool first_half;
};

// Both are true when a message has ended, and put it in `message`. A level that stays is not a
// change, so a message on a pair that idles low is only found by polling or at the next edge.
bool ps_aux_decode(struct ps_aux_decoder *decoder, ps_time time, enum ps_level level,
                   struct ps_aux_message *message);
bool ps_aux_poll(struct ps_aux_decoder *decoder, ps_time now, struct ps_aux_message *message);
