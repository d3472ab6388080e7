#include "edp/decode/wiring_decoder.h"

#include "edp/codec/code8b10b.h"
#include "edp/codec/scrambler.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    CODE_BITS = 10,
    CODE_MASK = 0x3FF,
    SKEW_BITS = CODE_BITS * PS_LANE_SKEW_SYMBOLS,
    // With less than this from the cable, two orders of the lanes cannot both fit their skew.
    CABLE_BITS = SKEW_BITS - 1,
    TPS2_PERIOD = 10,
    TPS3_PERIOD = 34,
    ORDERS = 256,            // numbers that order_of may be asked for
    PATTERN_VOTES = 2,       // chunks in a row, since one may straddle a change of pattern
    UNALIGNED_BLANKINGS = 4, // in a row, since a bit error can hide or fake one
    VBID_VOTES = 2,          // in a row; a wrong key gives that once in 2,000 lines
    NO_SKEW = -1,            // a reading of the patterns' skew, beside the orders' numbers
    // The mildest wrong order breaks the disparity of a sixth of a chunk's 256 symbols.
    BIT_ORDER_ERRORS = 16,
    BIT_ORDER_STRIDE = 15, // one such chunk in so many is tried, as that is slow
};

static ps_time or_never(ps_time time)
{
    return time ? time : -PS_NEVER;
}

static void set_inverted(struct ps_wiring_decoder *decoder, ps_time time, int lane, bool inverted,
                         const char *evidence)
{
    const struct ps_wiring_sign sign = {PS_WIRING_INVERTED, inverted, lane, .evidence = evidence,
                                        .last_good = or_never(decoder->upright_time[lane])};
    if (inverted != decoder->inverted[lane])
        PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
    decoder->inverted[lane] = inverted;
    if (!inverted)
        decoder->upright_time[lane] = time;
}

// Order n gives the lane that the source meant for each lane received. False if n names none.
static bool order_of(int number, int lanes, int order[PS_MAX_LANES])
{
    unsigned used = 0;
    for (int lane = 0; lane < lanes; lane++, number /= PS_MAX_LANES) {
        order[lane] = (number + lane) % PS_MAX_LANES;
        used |= 1U << order[lane];
    }
    return number == 0 && used == (1U << lanes) - 1;
}

static void set_order(struct ps_wiring_decoder *decoder, ps_time time, int lanes, int number,
                      bool inferred, const char *evidence)
{
    struct ps_wiring_sign sign = {
        PS_WIRING_ORDER,      number != 0,          .lanes = lanes,
        .inferred = inferred, .evidence = evidence, .last_good = or_never(decoder->ordered_time)};
    order_of(number, lanes, sign.order);
    if (number != decoder->order || (number && decoder->order_inferred && !inferred))
        PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
    decoder->order_inferred = inferred && (number != decoder->order || decoder->order_inferred);
    decoder->order = number;
    if (!number)
        decoder->ordered_time = time;
}

// Where a period of TPS2 or TPS3 starts, in symbols; or -1. Gives the period too.
static int find_period(const ps_symbol *symbols, size_t count, int *period)
{
    for (size_t i = 1; i + 1 < PS_MIN(count, TPS3_PERIOD + 2); i++) {
        *period = symbols[i - 1] == PS_D30_3 ? TPS3_PERIOD : TPS2_PERIOD;
        if (symbols[i] == PS_BS &&
            (*period == TPS3_PERIOD || (symbols[i - 1] == PS_D10_2 && symbols[i + 1] == PS_D11_6)))
            return (int)i;
    }
    return -1;
}

// How far apart the cable would have to delay the lanes, if the source had skewed them by `step`.
static int cable_spread(const int *bits, int lanes, const int *order, int step, int period_bits)
{
    int least = 0, most = 0;
    for (int lane = 1; lane < lanes; lane++) {
        const int late = bits[lane] - bits[0] - step * (order[lane] - order[0]);
        const int nearest = (late + period_bits * 9 / 2) % period_bits - period_bits / 2;
        least = PS_MIN(least, nearest);
        most = PS_MAX(most, nearest);
    }
    return most - least;
}

// Gives 0, an order's number, or NO_SKEW.
static int read_pattern_skew(const int *bits, int lanes, int period_bits, double symbol_hz)
{
    int order[PS_MAX_LANES] = {0, 1, 2, 3};
    const int needed = cable_spread(bits, lanes, order, SKEW_BITS, period_bits);
    if (needed <= CABLE_BITS)
        return 0;
    // On two lanes, no skew and a reversed one may look alike. The MSA will tell.
    if (cable_spread(bits, lanes, order, 0, period_bits) <= CABLE_BITS)
        return needed > ceil(PS_CABLE_SKEW_SECONDS * symbol_hz * CODE_BITS) ? NO_SKEW : 0;
    for (int number = 1; number < ORDERS; number++) {
        if (order_of(number, lanes, order) &&
            cable_spread(bits, lanes, order, SKEW_BITS, period_bits) <= CABLE_BITS)
            return number;
    }
    return 0;
}

static void vote_on_skew(struct ps_wiring_decoder *decoder, ps_time time, int lanes, int reading)
{
    decoder->pattern_votes =
        reading == decoder->voted_reading ? PS_MIN(decoder->pattern_votes, PATTERN_VOTES) + 1 : 1;
    decoder->voted_reading = reading;
    if (decoder->pattern_votes != PATTERN_VOTES)
        return;
    const struct ps_wiring_sign sign = {PS_WIRING_SKEW, .present = reading != NO_SKEW};
    PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
    if (reading > 0)
        set_order(decoder, time, lanes, reading, true, "the skew of their training patterns");
}

void ps_wiring_from_pattern(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                            double symbol_hz, const ps_symbol *const *symbols, size_t count,
                            const struct ps_lane_decoder *lane_decoders)
{
    int bits[PS_MAX_LANES], period = 0, found = 0;
    decoder->has_usual_skew = false;
    for (int lane = 0; lane < lanes; lane++) {
        // Either pattern is over a sixth K28.5, which fixes the symbols' boundary, and over a fifth
        // D10.2, which inverts to D21.5.
        const size_t enough = count / 7;
        if (ps_count_symbols(symbols[lane], count, PS_BS) > enough) {
            const size_t inverted = ps_count_symbols(symbols[lane], count, PS_D21_5);
            if (inverted > enough || inverted == 0)
                set_inverted(decoder, time, lane, inverted,
                             "its training pattern has D21.5 in place of D10.2");
        }
        const int start = find_period(symbols[lane], count, &period);
        bits[lane] = CODE_BITS * start + lane_decoders[lane].offset;
        found += start >= 0;
    }
    if (lanes > 1 && found == lanes)
        vote_on_skew(decoder, time, lanes,
                     read_pattern_skew(bits, lanes, CODE_BITS * period, symbol_hz));
}

// What the symbols would be with every bit flipped. `count` is even.
static void invert_symbols(const ps_symbol *symbols, size_t count, ps_symbol *inverted)
{
    uint16_t codes[2 * PS_CHUNK_WORDS];
    uint32_t words[PS_CHUNK_WORDS];
    bool positive = false;
    for (size_t i = 0; i < count; i++)
        codes[i] = symbols[i] & 0xFF;
    ps_8b10b_encode(codes, codes, count, &positive);
    for (size_t i = 0; i < count / 2; i++)
        words[i] = (codes[2 * i] | (uint32_t)codes[2 * i + 1] << CODE_BITS) ^ PS_LANE_WORD_MASK;
    positive = true;
    ps_8b10b_decode(words, count / 2, inverted, &positive);
}

// Where the dummies are not constant, VB-ID is the only known byte. Some codes invert to
// themselves, and say nothing.
static void vote_by_vbid(struct ps_wiring_decoder *decoder, ps_time time, int lane, uint8_t upright,
                         uint8_t inverted)
{
    int *votes = &decoder->inverted_vbids[lane];
    if (ps_is_usual_vbid(upright) && ps_is_usual_vbid(inverted))
        return;
    *votes = ps_is_usual_vbid(inverted) ? PS_MIN(*votes + 1, VBID_VOTES) : 0;
    if (*votes == VBID_VOTES || ps_is_usual_vbid(upright))
        set_inverted(decoder, time, lane, *votes,
                     "its VB-ID makes sense only when every bit is flipped");
}

void ps_wiring_from_blanking(struct ps_wiring_decoder *decoder, ps_time time, int lane,
                             const ps_symbol *symbols, size_t count, const uint8_t *key)
{
    ps_symbol inverted[2 * PS_CHUNK_WORDS];
    size_t place;
    count = PS_MIN(count, PS_COUNT(inverted)) & ~(size_t)1;
    if (ps_key_recover(symbols, count, &place)) {
        set_inverted(decoder, time, lane, false, NULL);
        return;
    }
    invert_symbols(symbols, count, inverted);
    if (ps_key_recover(inverted, count, &place))
        set_inverted(decoder, time, lane, true,
                     "its blanking descrambles only when every bit is flipped");
    else if (key && count)
        vote_by_vbid(decoder, time, lane, (uint8_t)(*symbols ^ *key), (uint8_t)(*inverted ^ *key));
}

// Exchanging lanes exchanges their skews: all of it if that happens at the far end of the cable,
// and only the source's own if at the near end. A lane may round to one symbol more or less.
static bool skew_fits(const int *usual, const int *skew, int lanes, const int *order)
{
    bool far = true, near = true;
    for (int lane = 1; lane < lanes; lane++) {
        const int moved = PS_LANE_SKEW_SYMBOLS * (order[lane] - order[0] - lane);
        far &= skew[lane] == usual[order[lane]] - usual[order[0]];
        near &= abs(skew[lane] - usual[lane] - moved) <= 1;
    }
    return far || near;
}

void ps_wiring_from_skew(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                         const int *skew)
{
    int order[PS_MAX_LANES];
    for (int number = 0; decoder->has_usual_skew && number < ORDERS; number++) {
        if (order_of(number, lanes, order) && skew_fits(decoder->usual_skew, skew, lanes, order)) {
            // A source that sends no skew shows nothing here, so only the MSA clears an order that
            // it has shown.
            if (number || decoder->order_from_skew)
                set_order(decoder, time, lanes, number, false, "the change in their skew");
            decoder->order_from_skew = number;
            return;
        }
    }
}

void ps_wiring_from_alignment(struct ps_wiring_decoder *decoder, ps_time time, int lane)
{
    if (!lane) {
        decoder->unaligned_blankings = 0;
        return;
    }
    const struct ps_wiring_sign sign = {PS_WIRING_DELAY, true, lane, .delay = -1};
    if (decoder->unaligned_blankings < UNALIGNED_BLANKINGS &&
        ++decoder->unaligned_blankings == UNALIGNED_BLANKINGS)
        PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
}

// The least that the cable must add to lanes in an order, whether the source skews them or not.
static struct ps_wiring_sign delay_in_order(int lanes, const int *order, const int *skew)
{
    struct ps_wiring_sign sign = {PS_WIRING_DELAY, true, .delay = INT_MAX};
    for (int step = PS_LANE_SKEW_SYMBOLS; step >= 0; step -= PS_LANE_SKEW_SYMBOLS) {
        int earliest = INT_MAX, latest = INT_MIN, last_lane = 0;
        for (int lane = 0; lane < lanes; lane++) {
            const int delay = skew[lane] - step * order[lane];
            earliest = PS_MIN(earliest, delay);
            last_lane = delay > latest ? lane : last_lane;
            latest = PS_MAX(latest, delay);
        }
        sign.lane = latest - earliest < sign.delay ? last_lane : sign.lane;
        sign.delay = PS_MIN(sign.delay, latest - earliest);
    }
    return sign;
}

static bool makes_sense(const uint8_t *bytes, int lanes)
{
    const struct ps_msa msa = ps_msa_decode(bytes, lanes);
    // Column C ends in two zeros, and columns A and B in a sync's width.
    const size_t column_c = lanes == 2 ? 9 : 18;
    return msa.width && msa.height && msa.width < msa.h_total && msa.height < msa.v_total &&
           msa.h_start < msa.h_total && msa.v_start < msa.v_total && msa.nvid &&
           !bytes[column_c + 7] && !bytes[column_c + 8];
}

static bool makes_sense_in_order(const uint8_t bytes[PS_MSA_BYTES], int lanes, const int *order)
{
    const size_t share = PS_MSA_BYTES / (size_t)lanes;
    uint8_t sorted[PS_MSA_BYTES] = {0};
    for (int lane = 0; lane < lanes; lane++)
        memcpy(sorted + (size_t)order[lane] * share, bytes + (size_t)lane * share, share);
    return makes_sense(sorted, lanes);
}

// Small numbers can make sense in two orders. Then the lanes' skew decides, if it is clear.
void ps_wiring_from_msa(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                        const uint8_t bytes[PS_MSA_BYTES], const int *skew)
{
    struct ps_wiring_sign least = {.delay = INT_MAX};
    int best = -1, order[PS_MAX_LANES];
    if (ps_wiring_any_inverted(decoder, lanes))
        return;
    for (int number = 0; number < ORDERS && least.delay > PS_LANE_SKEW_SYMBOLS; number++) {
        if (!order_of(number, lanes, order) || !makes_sense_in_order(bytes, lanes, order))
            continue;
        const struct ps_wiring_sign delay = delay_in_order(lanes, order, skew);
        if (best < 0 ||
            (delay.delay <= PS_LANE_SKEW_SYMBOLS && least.delay > 2 * PS_LANE_SKEW_SYMBOLS)) {
            least = delay;
            best = number;
        }
    }
    if (best >= 0)
        set_order(decoder, time, lanes, best, false, "the columns of the MSA");
    if (best != 0)
        return;
    decoder->has_usual_skew = true;
    memcpy(decoder->usual_skew, skew, sizeof decoder->usual_skew);
    if (lanes > 1)
        PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &least);
}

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
    const uint32_t code = words[number / 2] >> CODE_BITS * (number % 2) & CODE_MASK;
    uint32_t mirrored = 0;
    for (int bit = 0; bit < CODE_BITS; bit++)
        mirrored = mirrored << 1 | (code >> bit & 1);
    return order->mirrored ? mirrored : code;
}

static size_t errors_in_order(const uint32_t *words, const struct bit_order *order)
{
    uint32_t sorted[PS_CHUNK_WORDS];
    ps_symbol symbols[2 * PS_CHUNK_WORDS];
    for (size_t i = 0; i < PS_CHUNK_WORDS; i++)
        sorted[i] = code_in_order(words, 2 * i, order) | code_in_order(words, 2 * i + 1, order)
                                                             << CODE_BITS;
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

void ps_wiring_from_words(struct ps_wiring_decoder *decoder, ps_time time,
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
