// Whether a transceiver's words are sent from the wrong end.
#include "edp/decode/wiring_decoder.h"

enum {
    CODE_MASK = 0x3FF,
    // The mildest wrong order breaks the disparity of a sixth of a chunk's 256 symbols.
    BIT_ORDER_ERRORS = 16,
    BIT_ORDER_STRIDE = 15, // one such chunk in so many is tried, as that is slow
};

// Code n of the result is code n ^ `exchange` of the words.
static const struct bit_order {
    size_t exchange;
    bool mirrored;
    const char *text;
} bit_orders[] = {
    {0, true, "each symbol's ten bits are in reverse order"},
    {1, true, "each 20-bit word's bits are in reverse order"},
    {3, true, "each 40-bit word's bits are in reverse order"},
    {1, false, "the two symbols of each word are exchanged"},
    {3, false, "the four symbols of each word are in reverse order"},
};

static uint32_t code_in_order(const uint32_t *words, size_t number, const struct bit_order *order)
{
    number ^= order->exchange;
    const uint32_t code = words[number / 2] >> PS_CODE_BITS * (number % 2) & CODE_MASK;
    uint32_t mirrored = 0;
    for (int bit = 0; bit < PS_CODE_BITS; bit++)
        mirrored = mirrored << 1 | (code >> bit & 1);
    return order->mirrored ? mirrored : code;
}

static size_t errors_in_order(const uint32_t *words, const struct bit_order *order)
{
    uint32_t sorted[PS_CHUNK_WORDS];
    ps_symbol symbols[2 * PS_CHUNK_WORDS];
    for (size_t i = 0; i < PS_CHUNK_WORDS; i++)
        sorted[i] = code_in_order(words, 2 * i, order) | code_in_order(words, 2 * i + 1, order)
                                                             << PS_CODE_BITS;
    return ps_lane_decode(&(struct ps_lane_decoder){0}, sorted, PS_CHUNK_WORDS - 1, symbols);
}

// The one order in which every code is legal, or NULL. A training pattern may be so in several.
static const struct bit_order *only_clean_order(const uint32_t *words)
{
    const struct bit_order *clean = NULL;
    for (const struct bit_order *order = bit_orders; order < bit_orders + PS_COUNT(bit_orders);
         order++) {
        if (errors_in_order(words, order))
            continue;
        if (clean)
            return NULL;
        clean = order;
    }
    return clean;
}

void ps_bit_order_from_words(struct ps_wiring_decoder *decoder, ps_time time,
                             const uint32_t words[1 + PS_CHUNK_WORDS], size_t errors)
{
    if (decoder->bit_order_known || errors < BIT_ORDER_ERRORS ||
        decoder->bad_chunks++ % BIT_ORDER_STRIDE)
        return;
    // A 40-bit word may begin at either of two 20-bit ones.
    const struct bit_order *order = only_clean_order(words + decoder->bad_chunks % 2);
    if (!order)
        return;
    const struct ps_wiring_sign sign = {PS_WIRING_BIT_ORDER, true, .evidence = order->text,
                                        .last_good = -PS_NEVER};
    decoder->bit_order_known = true;
    PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
}
