#include "capture/lane_sampler.h"

// Above any word's bits: some of them are x, or some are z and none is x.
#define UNKNOWN ((uint64_t)1 << 63)
#define UNDRIVEN ((uint64_t)1 << 62)
// A clock that has missed this many edges has stopped, if the lanes went to x or z with it. Without
// that sign it must miss more than any gearbox or elastic buffer could make up for.
enum { STOPPED_PERIODS = 4, SURELY_STOPPED_PERIODS = 256 };

static void send_block(struct ps_lane_sampler *sampler)
{
    const size_t count = sampler->count;
    if (count == 0)
        return;
    struct ps_lane_block block = {.span = {.count = count, .times = sampler->times},
                                  .lanes = sampler->lanes,
                                  .captured = true,
                                  .unknown = sampler->unknown,
                                  .undriven = sampler->undriven};
    block.span.clock.period_ps =
        (double)(sampler->times[count - 1] - sampler->times[0]) / (double)PS_MAX(count - 1, 1);
    for (int lane = 0; lane < sampler->lanes; lane++)
        block.words[lane] = sampler->words[lane];
    sampler->count = 0;
    if (sampler->sink->lanes)
        sampler->sink->lanes(sampler->sink->context, &block);
}

static void report_pause(struct ps_lane_sampler *sampler)
{
    if (!sampler->pausing)
        return;
    send_block(sampler);
    sampler->pausing = false;
    sampler->held_bits = 0;
    sampler->last_edge = 0;
    sampler->sink->interrupt(sampler->sink->context, sampler->pause_time, sampler->pause_is_off);
}

// Without its word clock a transmitter sends nothing, whatever the last word was.
static void notice_stopped_clock(struct ps_lane_sampler *sampler, ps_time now)
{
    if (!sampler->last_edge || !sampler->period || sampler->pausing ||
        now - sampler->last_edge <= SURELY_STOPPED_PERIODS * sampler->period)
        return;
    sampler->pausing = true;
    sampler->pause_is_off = !(sampler->inputs[0].now & UNKNOWN);
    sampler->pause_time = sampler->last_edge;
    report_pause(sampler);
}

void ps_lane_sampler_flush(struct ps_lane_sampler *sampler, ps_time now)
{
    send_block(sampler);
    notice_stopped_clock(sampler, now);
    if (now - sampler->pause_time > STOPPED_PERIODS * sampler->period)
        report_pause(sampler);
}

static uint64_t value_before(const struct ps_sampled_lane *lane, ps_time time)
{
    return lane->changed == time ? lane->before : lane->now;
}

static void end_word(struct ps_lane_sampler *sampler, ps_time time)
{
    sampler->times[sampler->count] = time;
    if (++sampler->count == PS_BLOCK_WORDS)
        send_block(sampler);
}

// Words of 10 or 40 bits.
static void regroup(struct ps_lane_sampler *sampler, ps_time time)
{
    for (int lane = 0; lane < sampler->lanes; lane++) {
        struct ps_sampled_lane *input = &sampler->inputs[lane];
        const uint64_t bits = value_before(input, time) & ~(UNKNOWN | UNDRIVEN);
        input->bits = (sampler->held_bits ? input->bits : 0) | bits << sampler->held_bits;
    }
    for (sampler->held_bits += sampler->widths[0]; sampler->held_bits >= PS_LANE_WORD_BITS;) {
        sampler->held_bits -= PS_LANE_WORD_BITS;
        for (int lane = 0; lane < sampler->lanes; lane++) {
            sampler->words[lane][sampler->count] = sampler->inputs[lane].bits & PS_LANE_WORD_MASK;
            sampler->inputs[lane].bits >>= PS_LANE_WORD_BITS;
        }
        // The first word of a 40-bit pair came half a clock earlier.
        const bool earlier = sampler->held_bits && sampler->last_edge;
        end_word(sampler, earlier ? (time + sampler->last_edge) / 2 : time);
    }
}

// A block has one set of lanes that are x or z.
static void follow_unknown_lanes(struct ps_lane_sampler *sampler, ps_time time)
{
    // Half of a word may be held from the last edge, with its x or z.
    unsigned unknown = sampler->held_bits ? sampler->unknown : 0,
             undriven = sampler->held_bits ? sampler->undriven : 0;
    for (int lane = 0; lane < sampler->lanes; lane++) {
        const uint64_t value = value_before(&sampler->inputs[lane], time);
        unknown |= value & UNKNOWN ? 1U << lane : 0;
        undriven |= value & UNDRIVEN ? 1U << lane : 0;
    }
    if (unknown != sampler->unknown || undriven != sampler->undriven)
        send_block(sampler);
    sampler->unknown = unknown;
    sampler->undriven = undriven;
}

// A link has 1, 2 or 4 lanes.
static int count_lanes(const struct ps_lane_sampler *sampler)
{
    int lanes = 0;
    while (lanes < PS_MAX_LANES && sampler->widths[lanes])
        lanes++;
    return lanes == 3 ? 2 : lanes;
}

static void sample(struct ps_lane_sampler *sampler, ps_time time)
{
    if (sampler->lanes == 0 && (sampler->lanes = count_lanes(sampler)) == 0)
        return;
    notice_stopped_clock(sampler, time);
    uint64_t flags = sampler->unknown | sampler->undriven ? UNKNOWN : 0;
    for (int lane = 0; lane < sampler->lanes; lane++)
        flags |= value_before(&sampler->inputs[lane], time);
    if (sampler->pausing && time > sampler->pause_time) {
        if (sampler->period && time - sampler->pause_time > STOPPED_PERIODS * sampler->period)
            report_pause(sampler);
        sampler->pausing = false;
    }
    if (flags & (UNKNOWN | UNDRIVEN))
        follow_unknown_lanes(sampler, time);
    if (sampler->widths[0] == PS_LANE_WORD_BITS) {
        for (int lane = 0; lane < sampler->lanes; lane++)
            sampler->words[lane][sampler->count] =
                value_before(&sampler->inputs[lane], time) & PS_LANE_WORD_MASK;
        end_word(sampler, time);
    } else {
        regroup(sampler, time);
    }
    sampler->period = sampler->last_edge ? time - sampler->last_edge : sampler->period;
    sampler->last_edge = time;
}

static void follow_pause(struct ps_lane_sampler *sampler, ps_time time, uint64_t value)
{
    if (time - sampler->pause_time > STOPPED_PERIODS * sampler->period)
        report_pause(sampler);
    sampler->pausing = value & (UNKNOWN | UNDRIVEN);
    sampler->pause_is_off = value & UNDRIVEN;
    sampler->pause_time = time;
}

void ps_lane_sampler_change(struct ps_lane_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value)
{
    if (role == PS_ROLE_LINK_CLK) {
        const bool high = value.bits && !value.unknown;
        if (high && !sampler->clock_high)
            sample(sampler, time);
        sampler->clock_high = high;
        // A clock at x has stopped, however briefly.
        if (value.unknown)
            report_pause(sampler);
        return;
    }
    struct ps_sampled_lane *input = &sampler->inputs[ps_role_info(role)->lane];
    if (input->changed != time)
        input->before = input->now;
    input->now = !value.unknown ? value.bits : value.unknown & ~value.bits ? UNKNOWN : UNDRIVEN;
    input->changed = time;
    if (role == PS_ROLE_LANE0 && (value.unknown || sampler->pausing))
        follow_pause(sampler, time, input->now);
}
