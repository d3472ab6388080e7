// In which order the lanes arrive, and how late.
#include "edp/decode/wiring_decoder.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    SKEW_BITS = PS_CODE_BITS * PS_LANE_SKEW_SYMBOLS,
    // With less than this from the cable, two orders of the lanes cannot both fit their skew.
    CABLE_BITS = SKEW_BITS - 1,
    TPS2_PERIOD = 10,
    TPS3_PERIOD = 34,
    ORDERS = 256,            // numbers that order_of may be asked for
    PATTERN_VOTES = 2,       // chunks in a row, since one may straddle a change of pattern
    UNALIGNED_BLANKINGS = 4, // in a row, since a bit error can hide or fake one
    NO_SKEW = -1,            // a reading of the patterns' skew, beside the orders' numbers
};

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
        PS_WIRING_ORDER,
        number != 0,
        .lanes = lanes,
        .inferred = inferred,
        .evidence = evidence,
        .last_good = decoder->ordered_time ? decoder->ordered_time : -PS_NEVER};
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
    if (needed <= fmax(CABLE_BITS, ceil(PS_CABLE_SKEW_SECONDS * symbol_hz * PS_CODE_BITS)))
        return 0;
    // On two lanes, no skew and a reversed one may look alike. The MSA will tell.
    if (cable_spread(bits, lanes, order, 0, period_bits) <= CABLE_BITS)
        return NO_SKEW;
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

void ps_order_from_pattern(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                           double symbol_hz, const ps_symbol *const *symbols, size_t count,
                           const struct ps_lane_decoder *lane_decoders)
{
    int bits[PS_MAX_LANES], period = 0, found = 0;
    decoder->has_usual_skew = false;
    for (int lane = 0; lane < lanes; lane++) {
        const int start = find_period(symbols[lane], count, &period);
        bits[lane] = PS_CODE_BITS * start + lane_decoders[lane].offset;
        found += start >= 0;
    }
    if (lanes > 1 && found == lanes)
        vote_on_skew(decoder, time, lanes,
                     read_pattern_skew(bits, lanes, PS_CODE_BITS * period, symbol_hz));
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

void ps_order_from_skew(struct ps_wiring_decoder *decoder, ps_time time, int lanes, const int *skew)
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

void ps_delay_from_alignment(struct ps_wiring_decoder *decoder, ps_time time, int lane)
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
void ps_order_from_msa(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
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
