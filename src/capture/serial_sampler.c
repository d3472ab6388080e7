#include "capture/serial_sampler.h"

#include <math.h>

// In bits. 8b/10b never goes more than five without an edge.
enum { LONGEST_RUN = 5, SILENCE = 200, MOST_ODD_RUNS = 64 };
// How much of each edge's error the bit time takes up.
#define TRACKING (1.0 / 256)

static void send_block(struct ps_serial_sampler *sampler)
{
    struct ps_lane_block block = {.span = {.count = sampler->count, .times = sampler->times},
                                  .lanes = sampler->lanes};
    block.span.clock.period_ps = sampler->bit_ps * PS_LANE_WORD_BITS;
    for (int lane = 0; lane < sampler->lanes; lane++)
        block.words[lane] = sampler->words[lane];
    sampler->count = 0;
    if (block.span.count && sampler->sink->lanes)
        sampler->sink->lanes(sampler->sink->context, &block);
}

static void stop(struct ps_serial_sampler *sampler, ps_time time, bool off)
{
    send_block(sampler);
    if (sampler->bit_ps > 0 || off)
        sampler->sink->interrupt(sampler->sink->context, time, off);
    sampler->bit_ps = 0;
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        sampler->inputs[lane].edges = 0;
}

// Half of a lane's runs are one bit long, so the shortest tells which those are. Then all of them
// refine it.
static void lock(struct ps_serial_sampler *sampler, ps_time time)
{
    double single = 0, bits = 0, total = 0;
    for (size_t i = 1; i < PS_LEARNING_EDGES; i++)
        single =
            i == 1 ? (double)sampler->intervals[i] : fmin(single, (double)sampler->intervals[i]);
    for (int round = 0; round < 2 && single > 0; round++, single = total / bits) {
        bits = total = 0;
        for (size_t i = 1; i < PS_LEARNING_EDGES; i++) {
            const double run = (double)sampler->intervals[i] / single;
            bits +=
                run < (round ? LONGEST_RUN + 0.5 : 1.6) ? fmax(round ? floor(run + 0.5) : 1, 1) : 0;
            total += run < (round ? LONGEST_RUN + 0.5 : 1.6) ? (double)sampler->intervals[i] : 0;
        }
    }
    sampler->bit_ps = single;
    sampler->lanes = sampler->inputs[2].edges > 8 || sampler->inputs[3].edges > 8 ? 4
                     : sampler->inputs[1].edges > 8                               ? 2
                                                                                  : 1;
    sampler->words_taken = 0;
    sampler->odd_runs = 0;
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        sampler->inputs[lane] =
            (struct ps_serial_lane){.level = sampler->inputs[lane].level, .since = time};
}

static void add_bits(struct ps_serial_sampler *sampler, int lane, int count, ps_time time)
{
    struct ps_serial_lane *input = &sampler->inputs[lane];
    input->since = time;
    for (int part; count > 0; count -= part) {
        part = PS_MIN(count, PS_LANE_WORD_BITS);
        input->bits |= input->level ? ps_low_bits(part) << input->bit_count : 0;
        input->bit_count += part;
        if (input->bit_count < PS_LANE_WORD_BITS)
            continue;
        input->bit_count -= PS_LANE_WORD_BITS;
        if (lane == 0)
            sampler->queue_times[input->words_made % PS_SERIAL_QUEUE] =
                time - (ps_time)((input->bit_count + count - part) * sampler->bit_ps);
        input->queue[input->words_made++ % PS_SERIAL_QUEUE] = input->bits & PS_LANE_WORD_MASK;
        input->bits >>= PS_LANE_WORD_BITS;
    }
}

// Lane 0 sets the pace, a few words ahead; a lane that has fallen silent is filled in.
static void take_words(struct ps_serial_sampler *sampler, ps_time time)
{
    for (; sampler->inputs[0].words_made > sampler->words_taken + 4; sampler->words_taken++) {
        for (int lane = 0; lane < sampler->lanes; lane++) {
            struct ps_serial_lane *input = &sampler->inputs[lane];
            if (input->words_made <= sampler->words_taken)
                add_bits(sampler, lane,
                         (int)(sampler->inputs[0].words_made - input->words_made) *
                                 PS_LANE_WORD_BITS +
                             sampler->inputs[0].bit_count - input->bit_count,
                         time);
            sampler->words[lane][sampler->count] =
                input->queue[sampler->words_taken % PS_SERIAL_QUEUE];
        }
        sampler->times[sampler->count] =
            sampler->queue_times[sampler->words_taken % PS_SERIAL_QUEUE];
        if (++sampler->count == PS_BLOCK_WORDS)
            send_block(sampler);
    }
}

static void notice_silence(struct ps_serial_sampler *sampler, ps_time now)
{
    if (sampler->bit_ps > 0 && (double)(now - sampler->inputs[0].since) > SILENCE * sampler->bit_ps)
        stop(sampler, sampler->inputs[0].since, true);
}

static void take_run(struct ps_serial_sampler *sampler, int lane, ps_time time)
{
    const double length = (double)(time - sampler->inputs[lane].since);
    const int bits = (int)fmin(length / sampler->bit_ps + 0.5, 2 * SILENCE);
    if (lane < sampler->lanes)
        add_bits(sampler, lane, bits, time);
    if (lane != 0)
        return;
    const double error = length - bits * sampler->bit_ps;
    const bool odd = bits == 0 || fabs(error) > 0.35 * sampler->bit_ps;
    sampler->odd_runs = PS_MAX(sampler->odd_runs + (odd ? 4 : -1), 0);
    if (!odd && bits <= LONGEST_RUN)
        sampler->bit_ps += error * TRACKING;
    take_words(sampler, time);
    // The rate has changed.
    if (sampler->odd_runs > MOST_ODD_RUNS)
        stop(sampler, time, true);
}

void ps_serial_sampler_change(struct ps_serial_sampler *sampler, enum ps_role role, ps_time time,
                              struct ps_value value)
{
    const int lane = (int)(role - PS_ROLE_LANE0);
    struct ps_serial_lane *input = &sampler->inputs[lane];
    const bool level = value.bits && !value.unknown;
    notice_silence(sampler, time);
    if (value.unknown && lane == 0)
        stop(sampler, time, value.bits);
    if (level == input->level)
        return;
    if (sampler->bit_ps > 0) {
        take_run(sampler, lane, time);
    } else {
        if (lane == 0)
            sampler->intervals[input->edges] = time - input->since;
        input->since = time;
        if (++input->edges == PS_LEARNING_EDGES && lane == 0)
            lock(sampler, time);
    }
    input->level = level;
}

void ps_serial_sampler_flush(struct ps_serial_sampler *sampler, ps_time now)
{
    notice_silence(sampler, now);
    send_block(sampler);
}
