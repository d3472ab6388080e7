// The scrambler, x^16 + x^5 + x^4 + x^3 + 1, as one precomputed key stream.
// The LFSR passes through every state but zero, so its state is a place in that stream, and the two
// seeds are two places.
#pragma once

#include "edp/codec/symbols.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    PS_SEED_DEFAULT = 0xFFFF,
    PS_SEED_ASSR = 0xFFFE,
    PS_KEY_PERIOD = 65535,
    PS_KEY_RUN = 4096, // how far past any place the stream may be read
};

const uint8_t *ps_key_stream(void);
size_t ps_key_place(uint16_t state);

// Scrambles or descrambles, and moves `place` on. K codes pass unchanged but use up a key byte.
void ps_scramble(const ps_symbol *in, ps_symbol *out, size_t count, size_t *place);

// Finds the place of symbols[0], if somewhere in them one byte is sent a dozen times in a row, as
// dummies of any value are. This reads a stream from the middle, without waiting for an SR.
bool ps_key_recover(const ps_symbol *symbols, size_t count, size_t *place);
// Whether a dozen equal bytes stand in a row, which no scrambler leaves.
bool ps_is_unscrambled(const ps_symbol *symbols, size_t count);
