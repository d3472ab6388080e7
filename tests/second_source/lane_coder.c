/* DisplayPort's scrambler and the 8b/10b code. */
#include "second_source.h"

#include <stdbool.h>
#include <string.h>

/* Widmer and Franaszek's 5b/6b and 3b/4b blocks for a positive running disparity, in octal, with
 * the first bit on the wire highest. */
static const uint8_t five_to_six[32] = {
    030, 042, 022, 061, 012, 051, 031, 007, 006, 045, 025, 064, 015, 054, 034, 050,
    044, 043, 023, 062, 013, 052, 032, 005, 014, 046, 026, 011, 016, 021, 041, 024,
};
static const uint8_t three_to_four[8] = {004, 011, 005, 003, 002, 012, 006, 001};
enum { K28_SIX = 060, ALTERNATE_SEVEN = 010 };

struct code {
    char levels[10];
    bool ends_positive;
};

/* Appends a block, complemented if the disparity calls for it. Returns the new disparity. */
static bool put_block(char *levels, unsigned block, int bits, bool has_twin, bool positive)
{
    bool balanced = 2 * __builtin_popcount(block) == bits;
    if (!positive && (!balanced || has_twin))
        block = ~block;
    for (int bit = 0; bit < bits; bit++)
        levels[bit] = (char)('0' + (block >> (bits - 1 - bit) & 1));
    return balanced ? positive : !positive;
}

static struct code code_of(unsigned symbol, bool positive)
{
    struct code code;
    unsigned x = symbol & 31, y = symbol >> 5 & 7;
    bool control = symbol & SS_CONTROL;
    positive =
        put_block(code.levels, control && x == 28 ? K28_SIX : five_to_six[x], 6, x == 7, positive);
    /* The alternate block keeps a run from reaching five equal bits across the two blocks. */
    bool long_run = positive ? x == 11 || x == 13 || x == 14 : x == 17 || x == 18 || x == 20;
    unsigned four = y == 7 && (control || long_run) ? ALTERNATE_SEVEN : three_to_four[y];
    code.ends_positive = put_block(code.levels + 6, four, 4, y == 3 || control, positive);
    return code;
}

/* Eight steps of x^16 + x^5 + x^4 + x^3 + 1 (DisplayPort 1.1a). No tap reaches the top byte within
 * eight steps, so that byte alone decides what is fed back. */
static unsigned advance(unsigned state)
{
    unsigned top = state >> 8;
    return (state << 8 ^ top << 5 ^ top << 4 ^ top << 3 ^ top) & 0xFFFF;
}

void ss_code_lane(const uint16_t *symbols, int64_t count, int seed, int first_state, char *levels)
{
    struct code codes[2][512];
    uint8_t reversed[256] = {0};
    for (unsigned symbol = 0; symbol < 512; symbol++) {
        codes[0][symbol] = code_of(symbol, false);
        codes[1][symbol] = code_of(symbol, true);
    }
    for (unsigned byte = 1; byte < 256; byte++)
        reversed[byte] = (uint8_t)(reversed[byte >> 1] >> 1 | (byte & 1) << 7);

    unsigned state = (unsigned)first_state;
    bool positive = false;
    for (int64_t i = 0; i < count; i++) {
        unsigned symbol = symbols[i];
        unsigned key = symbol & (SS_CONTROL | SS_PLAIN) ? 0 : reversed[state >> 8];
        const struct code *code = &codes[positive && !(symbol & SS_NEGATIVE)][(symbol ^ key) & 511];
        memcpy(levels + 10 * i, code->levels, 10);
        positive = code->ends_positive;
        state = symbol & SS_RESEED ? (unsigned)seed : advance(state);
    }
}

void ss_pack_words(const char *levels, int64_t count, int stride, uint16_t *words)
{
    for (int64_t i = 0; i < count; i++) {
        unsigned word = 0;
        for (int bit = 0; bit < 10; bit++)
            word |= (unsigned)(levels[10 * i + bit] == '1') << bit;
        words[i * stride] = (uint16_t)word;
    }
}
