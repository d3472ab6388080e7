// The monitor's end of one lane: finds the symbol boundary in unaligned words, and decodes them.
//
// It takes the boundary at which a chunk decodes best, so it needs no comma and can start anywhere.
#pragma once

#include "edp/codec/symbols.h"

#include <stdbool.h>
#include <stddef.h>

enum { PS_CHUNK_WORDS = 128 };

// Zero-initialise one.
struct ps_lane_decoder {
    int offset;   // in bits
    bool settled; // the boundary is known; TPS1 alone cannot settle it
    bool positive;
};

// `words` has the word before the chunk in front of its `count` words. The output lags by one word.
// Gives the number of bad symbols.
size_t ps_lane_decode(struct ps_lane_decoder *decoder, const uint32_t *words, size_t count,
                      ps_symbol *symbols);

size_t ps_count_symbols(const ps_symbol *symbols, size_t count, ps_symbol wanted);
