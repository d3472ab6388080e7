#include "edp/codec/code8b10b.h"

#include <pthread.h>

// Sub-blocks for negative running disparity, written in wire order.
static const char six_bit_blocks[32][7] = {
    "100111", "011101", "101101", "110001", "110101", "101001", "011001", "111000",
    "111001", "100101", "010101", "110100", "001101", "101100", "011100", "010111",
    "011011", "100011", "010011", "110010", "001011", "101010", "011010", "111010",
    "110011", "100110", "010110", "110110", "001110", "101110", "011110", "101011",
};
static const char four_bit_blocks[8][5] = {"1011", "1001", "0101", "1100",
                                           "1101", "1010", "0110", "1110"};

// In both tables the running disparity is kept as a shift, 0 or POSITIVE, that picks an entry's
// half. The top bit says that the symbol reverses it, and `entry >> TO_REVERSAL` is then POSITIVE.
enum { POSITIVE = 16, TO_REVERSAL = 27, CODE_MASK = 0x3FF };
#define REVERSES 0x80000000U

static uint32_t encodings[512];  // the code in each half
static uint32_t decodings[1024]; // the symbol, with its error flags, in each half

// Appends a sub-block, inverted if the disparity is positive and the block has two forms.
static unsigned append_block(unsigned code, int place, const char *bits, bool two_forms,
                             bool *positive)
{
    int length = 0, ones = 0;
    for (; bits[length]; length++)
        ones += bits[length] == '1';
    const bool unbalanced = 2 * ones != length;
    const bool inverted = *positive && (unbalanced || two_forms);
    for (int i = 0; i < length; i++)
        code |= (unsigned)((bits[i] == '1') != inverted) << (place + i);
    *positive ^= unbalanced;
    return code;
}

static unsigned encode_one(unsigned symbol, bool *positive)
{
    const unsigned x = symbol & 31, y = symbol >> 5 & 7;
    const bool control = symbol & PS_SYMBOL_K;
    // Every K code for positive disparity is the inverse of the one for negative.
    if (control && *positive) {
        bool mirrored = false;
        const unsigned code =
            append_block(0, 0, x == 28 ? "001111" : six_bit_blocks[x], false, &mirrored);
        const unsigned whole =
            append_block(code, 6, y == 7 ? "0111" : four_bit_blocks[y], y == 3, &mirrored);
        *positive = !mirrored;
        return ~whole & CODE_MASK;
    }
    const unsigned code =
        append_block(0, 0, control && x == 28 ? "001111" : six_bit_blocks[x], x == 7, positive);
    // x.7 has an alternate form, for K codes and for where five equal bits would otherwise meet.
    const bool alternate = y == 7 && (control || code >> 4 == (*positive ? 0U : 3U));
    return append_block(code, 6, alternate ? "0111" : four_bit_blocks[y], y == 3, positive);
}

static bool exists(unsigned symbol)
{
    return !(symbol & PS_SYMBOL_K) || (symbol & 31) == 28 || symbol == PS_FE || symbol == PS_BE ||
           symbol == PS_SE || symbol == PS_FS;
}

static void build_tables(void)
{
    for (unsigned code = 0; code < 1024; code++)
        decodings[code] = PS_SYMBOL_ILLEGAL << POSITIVE | PS_SYMBOL_ILLEGAL;
    for (unsigned symbol = 0; symbol < 512; symbol++) {
        if (!exists(symbol))
            continue;
        bool after_negative = false, after_positive = true;
        const unsigned negative = encode_one(symbol, &after_negative),
                       positive = encode_one(symbol, &after_positive);
        const uint32_t reverses = after_negative ? REVERSES : 0;
        const uint32_t wrong = symbol | (negative == positive ? 0 : PS_SYMBOL_DISPARITY);
        encodings[symbol] = reverses | positive << POSITIVE | negative;
        decodings[negative] = reverses | wrong << POSITIVE | symbol;
        decodings[positive] = reverses | symbol << POSITIVE | wrong;
    }
}

static void need_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
}

void ps_8b10b_encode(const ps_symbol *symbols, uint16_t *codes, size_t count, bool *positive)
{
    need_tables();
    unsigned half = *positive ? POSITIVE : 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const uint32_t entry = encodings[symbols[i]];
        codes[i] = (uint16_t)(entry >> half & CODE_MASK);
        half ^= entry >> TO_REVERSAL;
    }
    *positive = half;
}

// After a bad code the disparity is taken from the code itself, so that one error is counted once.
static size_t decode_with_errors(const uint32_t *words, size_t count, ps_symbol *symbols,
                                 bool *positive)
{
    size_t bad = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        const unsigned code = words[i / 2] >> 10 * (i % 2) & CODE_MASK;
        const int ones = __builtin_popcount(code);
        symbols[i] = (ps_symbol)(decodings[code] >> (*positive ? POSITIVE : 0) & 0x7FF);
        bad += (symbols[i] & PS_SYMBOL_BAD) != 0;
        if (ones != 5)
            *positive = ones > 5;
        else if (symbols[i] & PS_SYMBOL_DISPARITY)
            *positive = !*positive;
    }
    return bad;
}

size_t ps_8b10b_decode(const uint32_t *words, size_t count, ps_symbol *symbols, bool *positive)
{
    need_tables();
    unsigned half = *positive ? POSITIVE : 0, seen = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++) {
        const uint32_t first = decodings[words[i] & CODE_MASK],
                       second = decodings[words[i] >> 10 & CODE_MASK];
        symbols[2 * i] = (ps_symbol)(first >> half & 0x7FF);
        half ^= first >> TO_REVERSAL;
        symbols[2 * i + 1] = (ps_symbol)(second >> half & 0x7FF);
        half ^= second >> TO_REVERSAL;
    }
    for (size_t i = 0; i < 2 * count; i++)
        seen |= symbols[i];
    if (seen & PS_SYMBOL_BAD)
        return decode_with_errors(words, count, symbols, positive);
    *positive = half;
    return 0;
}
