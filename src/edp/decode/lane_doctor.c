#include "edp/decode/lane_doctor.h"

#include "base/text.h"
#include "edp/codec/code8b10b.h"
#include "edp/codec/scrambler.h"

#include <string.h>

enum { STILL_CHUNKS = 2, ORDER_VOTES = 2, NO_SKEW = -1, SKEW_BITS = 10 * PS_LANE_SKEW_SYMBOLS };
// The standard lets a cable add 14 bits at 2.7 Gb/s. Under a word, two orders cannot both fit.
enum { CABLE_BITS = SKEW_BITS - 1 };

// A warning, since a source may train around it. The diagnosis makes it an error if harm follows.
#define REPORT(doctor, name, lane, time, ...)                                                      \
    ps_journal_add(                                                                                \
        (doctor)->journal,                                                                         \
        PS_FINDING(EDP_WIRING, PS_WARNING, (time), .subject = (lane), .cause = (name),             \
                   .unseen_for = PS_NEVER,                                                         \
                   .symptom = (name) == PS_CAUSE_LANE_STUCK ? PS_SYMPTOM_DEAD_WIRE : 0,            \
                   .damage = PS_SYMPTOMS_NO_LINK | PS_SYMPTOMS_STREAM | PS_SYMPTOM_SYMBOL_ERRORS), \
        __VA_ARGS__)

void ps_doctor_words(struct ps_lane_doctor *doctor, ps_time time, int lane, const uint32_t *words,
                     size_t count)
{
    const bool still = (words[0] == 0 || words[0] == PS_LANE_WORD_MASK) &&
                       memcmp(words, words + 1, (count - 1) * sizeof *words) == 0;
    doctor->still_chunks[lane] = still ? PS_MIN(doctor->still_chunks[lane], STILL_CHUNKS) + 1 : 0;
    if (doctor->still_chunks[lane] == STILL_CHUNKS)
        REPORT(doctor, PS_CAUSE_LANE_STUCK, lane, time,
               "lane %d stands still at %d: it is open, shorted or not driven", lane,
               words[0] != 0);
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

static void report_order(struct ps_lane_doctor *doctor, ps_time time, int lanes, int number,
                         const char *evidence)
{
    int order[PS_MAX_LANES] = {0};
    char listed[32] = "";
    bool reversed = order_of(number, lanes, order);
    for (int lane = 0; lane < lanes; lane++) {
        PS_APPEND(listed, "%s%d", lane ? ", " : "", order[lane]);
        reversed &= order[lane] == lanes - 1 - lane;
    }
    REPORT(doctor, PS_CAUSE_LANES_SWAPPED, PS_MAX_LANES, time,
           "the lanes arrive in the order %s%s, by %s", listed,
           reversed ? ", which is reversed" : "", evidence);
}

// Where a period of TPS2 or TPS3 starts, in symbols; or -1. Gives the period too.
static int find_period(const ps_symbol *symbols, size_t count, int *period)
{
    for (size_t i = 1; i + 1 < PS_MIN(count, 40); i++) {
        *period = symbols[i - 1] == PS_D30_3 ? 34 : 10;
        if (symbols[i] == PS_BS &&
            (*period == 34 || (symbols[i - 1] == PS_D10_2 && symbols[i + 1] == PS_D11_6)))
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

static void judge_skew(struct ps_lane_doctor *doctor, ps_time time, int lanes, const int *bits,
                       int period_bits)
{
    int order[PS_MAX_LANES] = {0, 1, 2, 3}, found = 0;
    if (cable_spread(bits, lanes, order, SKEW_BITS, period_bits) > CABLE_BITS) {
        // On two lanes, no skew and a reversed one may look alike. The MSA will tell.
        found = cable_spread(bits, lanes, order, 0, period_bits) <= CABLE_BITS ? NO_SKEW : 0;
        for (int number = 1; number < 256 && !found; number++)
            found = order_of(number, lanes, order) &&
                            cable_spread(bits, lanes, order, SKEW_BITS, period_bits) <= CABLE_BITS
                        ? number
                        : 0;
    }
    doctor->order_votes =
        found == doctor->voted_order ? PS_MIN(doctor->order_votes, ORDER_VOTES) + 1 : 1;
    doctor->voted_order = found;
    if (doctor->order_votes != ORDER_VOTES || !found)
        return;
    if (found == NO_SKEW)
        PS_RAISE(doctor->journal, EDP_LANE_SKEW, PS_WARNING, time,
                 "the lanes' training patterns are not two symbols apart");
    else if (!doctor->suspect.order)
        doctor->suspect = (struct ps_suspect_order){found, lanes, time};
}

void ps_doctor_pattern(struct ps_lane_doctor *doctor, ps_time time, int lanes,
                       const ps_symbol *const *symbols, size_t count,
                       const struct ps_lane_decoder *decoders)
{
    int bits[PS_MAX_LANES], period = 0, found = 0;
    for (int lane = 0; lane < lanes; lane++) {
        if (ps_count_symbols(symbols[lane], count, PS_D21_5) > count / 7 &&
            ps_count_symbols(symbols[lane], count, PS_BS) > count / 7)
            REPORT(doctor, PS_CAUSE_PAIR_INVERTED, lane, time,
                   "lane %d is inverted: its training pattern has D21.5 in place of D10.2", lane);
        const int start = find_period(symbols[lane], count, &period);
        bits[lane] = 10 * start + decoders[lane].offset;
        found += start >= 0;
    }
    if (lanes > 1 && found == lanes)
        judge_skew(doctor, time, lanes, bits, 10 * period);
}

void ps_doctor_blanking(struct ps_lane_doctor *doctor, ps_time time, int lane,
                        const ps_symbol *symbols, size_t count)
{
    uint16_t codes[2 * PS_CHUNK_WORDS];
    uint32_t words[PS_CHUNK_WORDS];
    ps_symbol inverted[2 * PS_CHUNK_WORDS];
    size_t place;
    bool positive = false;
    count = PS_MIN(count, PS_COUNT(codes)) & ~(size_t)1;
    if (ps_key_recover(symbols, count, &place))
        return;
    for (size_t i = 0; i < count; i++)
        codes[i] = symbols[i] & 0xFF;
    ps_8b10b_encode(codes, codes, count, &positive);
    for (size_t i = 0; i < count / 2; i++)
        words[i] = (codes[2 * i] | (uint32_t)codes[2 * i + 1] << 10) ^ PS_LANE_WORD_MASK;
    positive = true;
    ps_8b10b_decode(words, count / 2, inverted, &positive);
    if (ps_key_recover(inverted, count, &place))
        REPORT(doctor, PS_CAUSE_PAIR_INVERTED, lane, time,
               "lane %d is inverted: its blanking descrambles only when every bit is flipped",
               lane);
}

static bool makes_sense(const uint8_t *bytes, int lanes)
{
    const struct ps_msa msa = ps_msa_decode(bytes, lanes);
    // Column C ends in two zeros, and columns A and B in a sync's width.
    const size_t column_c = lanes == 2 ? 9 : 18;
    return msa.width && msa.height && msa.width < msa.h_total && msa.height < msa.v_total &&
           msa.h_start < msa.h_total && msa.nvid && !bytes[column_c + 7] && !bytes[column_c + 8];
}

bool ps_doctor_msa(struct ps_lane_doctor *doctor, ps_time time, int lanes,
                   const uint8_t bytes[PS_MSA_BYTES])
{
    const size_t share = PS_MSA_BYTES / (size_t)lanes;
    for (int number = 0; number < 256; number++) {
        int order[PS_MAX_LANES];
        uint8_t sorted[PS_MSA_BYTES] = {0};
        if (!order_of(number, lanes, order))
            continue;
        for (int lane = 0; lane < lanes; lane++)
            memcpy(sorted + (size_t)order[lane] * share, bytes + (size_t)lane * share, share);
        if (!makes_sense(sorted, lanes))
            continue;
        doctor->suspect.order = 0;
        if (number)
            report_order(doctor, time, lanes, number, "the columns of the MSA");
        return number;
    }
    return false;
}

void ps_doctor_finish(struct ps_lane_doctor *doctor)
{
    if (doctor->suspect.order)
        report_order(doctor, doctor->suspect.time, doctor->suspect.lanes, doctor->suspect.order,
                     "the skew of their training patterns");
}
