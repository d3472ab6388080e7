#include "capture/lane_sampler.h"

// Above any word's bits: some of them are x or z.
#define UNKNOWN ((uint64_t)1 << 63)

void ps_lane_sampler_flush(struct ps_lane_sampler *sampler)
{
    const size_t count = sampler->count;
    if (count == 0)
        return;
    struct ps_lane_block block = {.span = {.count = count, .times = sampler->times},
                                  .lanes = sampler->lanes};
    block.span.clock.period_ps =
        (double)(sampler->times[count - 1] - sampler->times[0]) / (double)PS_MAX(count - 1, 1);
    for (int lane = 0; lane < sampler->lanes; lane++)
        block.words[lane] = sampler->words[lane];
    sampler->count = 0;
    if (sampler->sink->lanes)
        sampler->sink->lanes(sampler->sink->context, &block);
}

static uint64_t value_before(const struct ps_sampled_lane *lane, ps_time time)
{
    return lane->changed == time ? lane->before : lane->now;
}

static void end_word(struct ps_lane_sampler *sampler, ps_time time)
{
    sampler->times[sampler->count] = time;
    if (++sampler->count == PS_BLOCK_WORDS)
        ps_lane_sampler_flush(sampler);
}

// Words of 10 or 40 bits.
static void regroup(struct ps_lane_sampler *sampler, ps_time time)
{
    for (int lane = 0; lane < sampler->lanes; lane++) {
        struct ps_sampled_lane *input = &sampler->inputs[lane];
        input->bits = (sampler->held_bits ? input->bits : 0) | value_before(input, time)
                                                                   << sampler->held_bits;
    }
    for (sampler->held_bits += sampler->widths[0]; sampler->held_bits >= PS_LANE_WORD_BITS;) {
        sampler->held_bits -= PS_LANE_WORD_BITS;
        for (int lane = 0; lane < sampler->lanes; lane++) {
            sampler->words[lane][sampler->count] = sampler->inputs[lane].bits & PS_LANE_WORD_MASK;
            sampler->inputs[lane].bits >>= PS_LANE_WORD_BITS;
        }
        // The first word of a 40-bit pair came half a clock earlier.
        end_word(sampler, sampler->held_bits ? (time + sampler->last_edge) / 2 : time);
    }
    sampler->last_edge = time;
}

static void sample(struct ps_lane_sampler *sampler, ps_time time)
{
    int lanes = 0;
    while (lanes < PS_MAX_LANES && sampler->widths[lanes] &&
           !(value_before(&sampler->inputs[lanes], time) & UNKNOWN))
        lanes++;
    lanes -= lanes == 3;
    if (lanes != sampler->lanes) {
        ps_lane_sampler_flush(sampler);
        sampler->lanes = lanes;
        sampler->held_bits = 0;
        sampler->last_edge = time;
    }
    if (lanes && sampler->widths[0] == PS_LANE_WORD_BITS) {
        for (int lane = 0; lane < lanes; lane++)
            sampler->words[lane][sampler->count] =
                value_before(&sampler->inputs[lane], time) & PS_LANE_WORD_MASK;
        end_word(sampler, time);
    } else if (lanes) {
        regroup(sampler, time);
    }
}

void ps_lane_sampler_change(struct ps_lane_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value)
{
    if (role == PS_ROLE_LINK_CLK) {
        const bool high = value.bits && !value.unknown;
        if (high && !sampler->clock_high)
            sample(sampler, time);
        sampler->clock_high = high;
        return;
    }
    struct ps_sampled_lane *input = &sampler->inputs[role - PS_ROLE_LANE0];
    if (input->changed != time)
        input->before = input->now;
    input->now = value.unknown ? UNKNOWN : value.bits;
    input->changed = time;
    if (role == PS_ROLE_LANE0 && value.unknown) {
        ps_lane_sampler_flush(sampler);
        sampler->lanes = 0;
        sampler->sink->interrupt(sampler->sink->context, time, value.bits & value.unknown);
    }
}
