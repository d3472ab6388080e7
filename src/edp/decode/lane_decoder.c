#include "edp/decode/lane_decoder.h"

#include "base/pins.h"
#include "edp/codec/code8b10b.h"

size_t ps_count_symbols(const ps_symbol *symbols, size_t count, ps_symbol wanted)
{
    uint16_t found = 0;
    for (size_t i = 0; i < count; i++)
        found = (uint16_t)(found + (symbols[i] == wanted));
    return found;
}

static size_t decode_as(struct ps_lane_decoder *decoder, const uint32_t *words, size_t count,
                        ps_symbol *symbols)
{
    uint32_t aligned[PS_CHUNK_WORDS];
    const int offset = decoder->offset;
    for (size_t i = 0; i < count; i++)
        aligned[i] = words[i] >> offset | words[i + 1] << (PS_LANE_WORD_BITS - offset);
    return ps_8b10b_decode(aligned, count, symbols, &decoder->positive);
}

// Lower is better. Commas, and then D10.2, break ties between boundaries that all decode.
static long penalty(struct ps_lane_decoder candidate, const uint32_t *words, size_t count,
                    ps_symbol *symbols)
{
    const long bad = (long)decode_as(&candidate, words, count, symbols);
    return 8 * bad - 2 * (ps_count_symbols(symbols, 2 * count, PS_BS) > 0) -
           (ps_count_symbols(symbols, 2 * count, PS_D10_2) > count / 4);
}

static struct ps_lane_decoder search(struct ps_lane_decoder present, const uint32_t *words,
                                     size_t count, ps_symbol *symbols)
{
    struct ps_lane_decoder best = present;
    // A known boundary is given up only for a much better one: isolated errors must not move it.
    long lowest = penalty(present, words, count, symbols);
    if (present.settled)
        lowest /= 2;
    for (int offset = 0; offset < 10; offset++) {
        for (int positive = 0; positive < 2; positive++) {
            const struct ps_lane_decoder candidate = {offset, present.settled, positive};
            const long score = present.settled && offset == present.offset
                                   ? lowest
                                   : penalty(candidate, words, count, symbols);
            if (score < lowest) {
                lowest = score;
                best = candidate;
            }
        }
    }
    return best;
}

size_t ps_lane_decode(struct ps_lane_decoder *decoder, const uint32_t *words, size_t count,
                      ps_symbol *symbols)
{
    enum { MANY_ERRORS = 8, TELLING_SYMBOLS = 32 };
    const struct ps_lane_decoder before = *decoder;
    size_t bad = decode_as(decoder, words, count, symbols);
    size_t others = 2 * count - ps_count_symbols(symbols, 2 * count, PS_D10_2);
    if (before.settled ? bad >= MANY_ERRORS : others > 0) {
        *decoder = search(before, words, count, symbols);
        bad = decode_as(decoder, words, count, symbols);
        others = 2 * count - ps_count_symbols(symbols, 2 * count, PS_D10_2);
    }
    if (others == 0)
        decoder->settled = false;
    else if (others >= TELLING_SYMBOLS && bad == 0)
        decoder->settled = true;
    return bad;
}
