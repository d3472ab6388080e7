// 8b/10b. Bit 0 of a code is "a", the first on the wire. `positive` is the running disparity.
#pragma once

#include "edp/codec/symbols.h"

#include <stdbool.h>
#include <stddef.h>

// Of the K codes, only the twelve that exist may be given.
void ps_8b10b_encode(const ps_symbol *symbols, uint16_t *codes, size_t count, bool *positive);

// Decodes words of two codes each, the earlier in the low ten bits, into 2 * count symbols.
// Gives the number of bad symbols.
size_t ps_8b10b_decode(const uint32_t *words, size_t count, ps_symbol *symbols, bool *positive);
