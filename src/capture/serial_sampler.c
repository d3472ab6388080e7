#include "capture/serial_sampler.h"

#include <math.h>

enum {
    LONGEST_RUN = 5, // bits; 8b/10b never goes longer without an edge
    SILENCE = 200,   // bits without an edge, after which a lane has stopped
    // An odd run counts 4 and a regular one -1, so this is reached when over a fifth are odd.
    MOST_ODD_RUNS = 64,
    // The pacing lane runs this many words ahead, which is more than the lanes' skew of 60 bits.
    LEAD_WORDS = 4,
    // Above a queued word's bits
    WORD_UNKNOWN = 1 << 30,
    WORD_UNDRIVEN = 1 << 29,
};
// How much of each edge's error the bit time takes up.
#define TRACKING (1.0 / 256)
// An edge further than this from its place, in bits, would be outside any receiver's eye.
#define ODD_EDGE 0.35

static void send_block(struct ps_serial_sampler *sampler)
{
    struct ps_lane_block block = {.span = {.count = sampler->count, .times = sampler->times},
                                  .lanes = sampler->lanes,
                                  .captured = true,
                                  .unknown = sampler->unknown,
                                  .undriven = sampler->undriven};
    block.span.clock.period_ps = sampler->bit_ps * PS_LANE_WORD_BITS;
    for (int lane = 0; lane < sampler->lanes; lane++)
        block.words[lane] = sampler->words[lane];
    sampler->count = 0;
    if (block.span.count && sampler->sink->lanes)
        sampler->sink->lanes(sampler->sink->context, &block);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const ps_time *)a > *(const ps_time *)b) -
           (*(const ps_time *)a < *(const ps_time *)b);
}

// Half of a lane's runs are one bit long, so a short one tells which those are; but not the very
// shortest, which a capture's start may have cut. Then all of them refine it. Gives 0 if they are
// not those of a serial lane.
static double learn_bit_time(ps_time *intervals)
{
    qsort(intervals + 1, PS_LEARNING_EDGES - 1, sizeof *intervals, compare_times);
    const size_t past_the_runts = PS_LEARNING_EDGES / 16;
    const double shortest = (double)intervals[past_the_runts];
    double total = 0, bits = 0;
    if (shortest <= 0)
        return 0;
    for (size_t i = 1; i < PS_LEARNING_EDGES; i++) {
        const bool single =
            (double)intervals[i] >= shortest && (double)intervals[i] < 1.6 * shortest;
        total += single ? (double)intervals[i] : 0;
        bits += single;
    }
    const double single = total / bits;
    total = bits = 0;
    for (size_t i = 1; i < PS_LEARNING_EDGES; i++) {
        const double run = round((double)intervals[i] / single);
        total += run >= 1 && run <= LONGEST_RUN ? (double)intervals[i] : 0;
        bits += run <= LONGEST_RUN ? run : 0;
    }
    return total / bits;
}

static void lock(struct ps_serial_sampler *sampler, int lane, ps_time time)
{
    sampler->bit_ps = learn_bit_time(sampler->inputs[lane].intervals);
    sampler->pacing = lane;
    sampler->words_taken = 0;
    sampler->odd_runs = 0;
    for (struct ps_serial_lane *input = sampler->inputs; input < sampler->inputs + PS_MAX_LANES;
         input++) {
        input->since = time;
        input->edges = 0;
        input->bits = input->words_made = 0;
        input->bit_count = 0;
        input->flags = 0;
    }
}

static void add_bits(struct ps_serial_sampler *sampler, int lane, int count, ps_time time)
{
    struct ps_serial_lane *input = &sampler->inputs[lane];
    const uint32_t flag = input->level == PS_UNKNOWN    ? WORD_UNKNOWN
                          : input->level == PS_UNDRIVEN ? WORD_UNDRIVEN
                                                        : 0;
    input->since = time;
    for (int part; count > 0; count -= part) {
        part = PS_MIN(count, PS_LANE_WORD_BITS);
        input->bits |= input->level == PS_HIGH ? ps_low_bits(part) << input->bit_count : 0;
        input->bit_count += part;
        input->flags |= flag;
        if (input->bit_count < PS_LANE_WORD_BITS)
            continue;
        input->bit_count -= PS_LANE_WORD_BITS;
        if (lane == sampler->pacing)
            sampler->queue_times[input->words_made % PS_SERIAL_QUEUE] =
                time - (ps_time)((input->bit_count + count - part) * sampler->bit_ps);
        input->queue[input->words_made++ % PS_SERIAL_QUEUE] =
            input->flags ? input->flags : input->bits & PS_LANE_WORD_MASK;
        input->bits >>= PS_LANE_WORD_BITS;
        input->flags = input->bit_count ? flag : 0;
    }
}

static int bits_made(const struct ps_serial_sampler *sampler, int lane)
{
    const struct ps_serial_lane *input = &sampler->inputs[lane];
    return (int)(input->words_made - sampler->words_taken) * PS_LANE_WORD_BITS + input->bit_count;
}

static void take_word(struct ps_serial_sampler *sampler, ps_time time)
{
    const size_t slot = sampler->words_taken % PS_SERIAL_QUEUE;
    unsigned unknown = 0, undriven = 0;
    for (int lane = 0; lane < sampler->lanes; lane++) {
        // A lane that has fallen silent is filled in.
        if (sampler->inputs[lane].words_made <= sampler->words_taken)
            add_bits(sampler, lane, bits_made(sampler, sampler->pacing) - bits_made(sampler, lane),
                     time);
        unknown |= sampler->inputs[lane].queue[slot] & WORD_UNKNOWN ? 1U << lane : 0;
        undriven |= sampler->inputs[lane].queue[slot] & WORD_UNDRIVEN ? 1U << lane : 0;
    }
    if (unknown != sampler->unknown || undriven != sampler->undriven)
        send_block(sampler);
    sampler->unknown = unknown;
    sampler->undriven = undriven;
    for (int lane = 0; lane < sampler->lanes; lane++)
        sampler->words[lane][sampler->count] =
            sampler->inputs[lane].queue[slot] & PS_LANE_WORD_MASK;
    sampler->times[sampler->count] = sampler->queue_times[slot];
    sampler->words_taken++;
    if (++sampler->count == PS_BLOCK_WORDS)
        send_block(sampler);
}

static void take_words(struct ps_serial_sampler *sampler, ps_time time, size_t lead)
{
    while (sampler->inputs[sampler->pacing].words_made > sampler->words_taken + lead)
        take_word(sampler, time);
}

static void stop(struct ps_serial_sampler *sampler, ps_time time, bool off)
{
    send_block(sampler);
    sampler->sink->interrupt(sampler->sink->context, time, off);
    sampler->bit_ps = 0;
}

static bool is_silent(const struct ps_serial_sampler *sampler, int lane, ps_time now)
{
    return (double)(now - sampler->inputs[lane].edge) > SILENCE * sampler->bit_ps;
}

static void hand_over_pace(struct ps_serial_sampler *sampler, int lane)
{
    const struct ps_serial_lane *input = &sampler->inputs[lane];
    for (size_t word = sampler->words_taken; word < input->words_made; word++)
        sampler->queue_times[word % PS_SERIAL_QUEUE] =
            input->since - (ps_time)(((double)(input->words_made - 1 - word) * PS_LANE_WORD_BITS +
                                      input->bit_count) *
                                     sampler->bit_ps);
    sampler->pacing = lane;
}

static void notice_silence(struct ps_serial_sampler *sampler, ps_time now)
{
    if (sampler->bit_ps == 0 || !is_silent(sampler, sampler->pacing, now))
        return;
    for (int lane = 0; lane < sampler->lanes; lane++) {
        if (!is_silent(sampler, lane, now)) {
            hand_over_pace(sampler, lane);
            return;
        }
    }
    const struct ps_serial_lane *pacing = &sampler->inputs[sampler->pacing];
    const bool unknown = pacing->level == PS_UNKNOWN;
    const ps_time last = pacing->since;
    if (unknown)
        add_bits(sampler, sampler->pacing, SILENCE, last + (ps_time)(SILENCE * sampler->bit_ps));
    take_words(sampler, pacing->since, 0);
    stop(sampler, last, !unknown);
}

static void take_run(struct ps_serial_sampler *sampler, int lane, ps_time time)
{
    const double length = (double)(time - sampler->inputs[lane].since);
    const int bits = (int)fmin(length / sampler->bit_ps + 0.5, 2 * SILENCE);
    add_bits(sampler, lane, bits, time);
    if (lane != sampler->pacing)
        return;
    const double error = length - bits * sampler->bit_ps;
    const bool odd = bits == 0 || fabs(error) > ODD_EDGE * sampler->bit_ps;
    sampler->odd_runs = PS_MAX(sampler->odd_runs + (odd ? 4 : -1), 0);
    if (!odd && bits <= LONGEST_RUN)
        sampler->bit_ps += error * TRACKING;
    take_words(sampler, time, LEAD_WORDS);
    // The rate has changed.
    if (sampler->odd_runs > MOST_ODD_RUNS)
        stop(sampler, time, true);
}

void ps_serial_sampler_change(struct ps_serial_sampler *sampler, enum ps_role role, ps_time time,
                              struct ps_value value)
{
    const int lane = ps_role_info(role)->lane;
    struct ps_serial_lane *input = &sampler->inputs[lane];
    const enum ps_level level =
        value.unknown ? (value.bits ? PS_UNDRIVEN : PS_UNKNOWN) : (value.bits ? PS_HIGH : PS_LOW);
    notice_silence(sampler, time);
    if (sampler->bit_ps == 0)
        sampler->lanes = PS_MAX(sampler->lanes, lane > 1 ? PS_MAX_LANES : lane + 1);
    if (level == input->level)
        return;
    if (sampler->bit_ps > 0) {
        take_run(sampler, lane, time);
    } else if (level == PS_UNDRIVEN && lane == 0 && input->level == PS_UNKNOWN) {
        stop(sampler, time, true);
    } else {
        input->intervals[input->edges] = time - input->edge;
        if (++input->edges == PS_LEARNING_EDGES)
            lock(sampler, lane, time);
    }
    input->level = level;
    input->edge = time;
}

void ps_serial_sampler_flush(struct ps_serial_sampler *sampler, ps_time now)
{
    notice_silence(sampler, now);
    send_block(sampler);
}
