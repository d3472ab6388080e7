#include "capture/pair_sampler.h"
#include "lvds/codec/mapping.h"

#include <math.h>
#include <string.h>

enum {
    // Words wait this long in their channel's queue, so that the order of two clocks' edges cannot
    // matter.
    SLACK = 3,
    // A clock that is inverted, or loses one pulse, has a period of two at most. Twice that is a
    // stop.
    STOPPED_PERIODS = 4,
    // A clock may start with runts. One that is still uneven after half of the monitor's time to
    // lock
    // is passed on as it is, to be judged.
    MOST_UNSETTLED_PERIODS = PS_LVDS_LOCK_CLOCKS / 2,
};

static void send_block(struct ps_pair_sampler *sampler)
{
    struct ps_pair_block *block = &sampler->block;
    const size_t count = block->span.count;
    if (count == 0)
        return;
    block->span.times = sampler->times;
    block->span.clock.period_ps = block->shortest_period_ps = (double)sampler->channels[0].period;
    if (count > 1)
        block->span.clock.period_ps = block->shortest_period_ps =
            (double)(sampler->times[count - 1] - sampler->times[0]) / (double)(count - 1);
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++)
        block->words[channel] = sampler->words[channel];
    if (sampler->sink->pairs)
        sampler->sink->pairs(sampler->sink->context, block);
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        if (block->unknown[channel])
            memset(sampler->unknown[channel], 0, count * sizeof(uint32_t));
    }
    *block = (struct ps_pair_block){0};
}

static const struct ps_sampled_word *oldest(const struct ps_sampled_channel *channel)
{
    return &channel->queue[channel->oldest % PS_CHANNEL_QUEUE];
}

static void drop_oldest(struct ps_sampled_channel *channel)
{
    channel->oldest++;
    channel->queued--;
}

static void move_into_block(struct ps_pair_sampler *sampler, int number, size_t at)
{
    const struct ps_sampled_word *word = oldest(&sampler->channels[number]);
    sampler->words[number][at] = word->slots;
    if (word->unknown) {
        sampler->unknown[number][at] = word->unknown;
        sampler->block.unknown[number] = sampler->unknown[number];
    }
    drop_oldest(&sampler->channels[number]);
}

static void emit_word(struct ps_pair_sampler *sampler)
{
    struct ps_sampled_channel *first = &sampler->channels[0], *second = &sampler->channels[1];
    const ps_time time = oldest(first)->time;
    while (!sampler->paired && second->queued && oldest(second)->time < time - first->period / 2)
        drop_oldest(second);
    sampler->paired =
        second->queued && (sampler->paired || oldest(second)->time <= time + first->period / 2);

    const int channels = sampler->paired ? 2 : 1;
    if (channels != sampler->block.channels)
        send_block(sampler);
    const size_t at = sampler->block.span.count++;
    sampler->block.channels = channels;
    sampler->block.pairs = first->driven & 1U << (PS_DATA_PAIRS - 1)
                               ? PS_DATA_PAIRS
                               : PS_MAX(sampler->block.pairs, PS_DATA_PAIRS - 1);
    sampler->times[at] = time;
    move_into_block(sampler, 0, at);
    if (sampler->paired)
        move_into_block(sampler, 1, at);
    if (at + 1 == PS_BLOCK_WORDS)
        send_block(sampler);
}

// From a bit for each pair to all seven slots of each of those pairs.
static uint64_t whole_pairs(unsigned pairs)
{
    static const uint64_t spread = 0x0010204081U, bytes = 0x0101010101U;
    return (pairs * spread & bytes) * 0x7F;
}

static uint64_t slots_from(int pair, int slot)
{
    return (uint64_t)(0x7F << slot & 0x7F) << 8 * pair;
}

// A driver is switched on and off at any moment, so a pair's first and last edge are not measured.
// Each edge's stray therefore counts only when the next edge comes.
static void measure_stray(struct ps_pair_sampler *sampler, int number, int pair, double stray)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    double *worst = &sampler->block.stray_ps[number][pair];
    const double earlier = channel->last_stray_ps[pair];
    channel->last_stray_ps[pair] = stray;
    if (fabs(earlier) > fabs(*worst))
        *worst = earlier;
}

static void forget_first_edges(struct ps_sampled_channel *channel)
{
    for (size_t i = 0; i < channel->edge_count; i++) {
        const int pair = channel->edges[i].pair;
        if (!(channel->moved >> pair & 1))
            channel->last_stray_ps[pair] = 0;
        channel->moved |= 1U << pair;
    }
}

// Each edge inverts its pair from the first strobe after it. Bit 0 of a word is the slot at the
// rise. Edges are measured only in a period that is `even` with the one before.
static uint64_t strobe_period(struct ps_pair_sampler *sampler, int number, bool even)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    const double slot_ps = (double)channel->period / PS_SLOTS, slots_per_ps = 1 / slot_ps;
    const double margin_ps = (slot_ps - sampler->strobe_window_ps) / 2;
    const uint64_t before = whole_pairs(channel->levels_at_rise);
    uint64_t word = before;
    for (const struct ps_pair_edge *edge = channel->edges;
         edge < channel->edges + channel->edge_count; edge++) {
        const double since = (double)(edge->time - channel->rise);
        int slot = (int)(since * slots_per_ps + 0.5);
        const double stray = since - slot * slot_ps;
        if (even && edge->pair != PS_CLOCK_PAIR)
            measure_stray(sampler, number, edge->pair, stray);
        if (fabs(stray) >= margin_ps) {
            const int near = stray > 0 ? slot : slot - 1;
            const double strobe =
                (near + 0.5) * slot_ps +
                ps_strobe_offset((near + PS_SLOT_AT_RISE) % PS_SLOTS) * sampler->strobe_window_ps;
            slot = since > strobe ? near + 1 : near;
        }
        word ^= slots_from(edge->pair, slot);
    }
    if (((word ^ before) & ~whole_pairs(channel->moved)) != 0)
        forget_first_edges(channel);
    return word;
}

static void strobe_unknown(const struct ps_sampled_channel *channel, struct ps_sampled_word *word)
{
    uint64_t unknown = whole_pairs(channel->unknown_at_rise);
    for (size_t i = 0; i < channel->unknown_edge_count; i++) {
        const struct ps_unknown_edge *edge = &channel->unknown_edges[i];
        const double since = (double)(edge->time - channel->rise) / (double)channel->period;
        const uint64_t slots = slots_from(edge->pair, (int)(since * PS_SLOTS + 0.5));
        unknown ^= slots;
        word->slots ^= edge->changes_level ? slots : 0;
    }
    word->slots &= ~unknown;
    word->unknown = (uint32_t)(unknown | whole_pairs(channel->floated) / 0x7F * PS_PAIR_FLOATS);
}

__attribute__((noinline)) static void stop_channel(struct ps_pair_sampler *sampler, int number,
                                                   ps_time time, bool off)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    const bool was_running = channel->running;
    channel->running = false;
    if (number == 0) {
        while (channel->queued)
            emit_word(sampler);
        send_block(sampler);
        sampler->paired = false;
        if (was_running || off)
            sampler->sink->interrupt(sampler->sink->context, time, off);
    }
    channel->period = channel->steady_period = 0;
    channel->unsettled_periods = 0;
    channel->moved = 0;
    memset(channel->last_stray_ps, 0, sizeof channel->last_stray_ps);
}

static void notice_stop(struct ps_pair_sampler *sampler, int number, ps_time now)
{
    const struct ps_sampled_channel *channel = &sampler->channels[number];
    if (channel->running && channel->steady_period &&
        now - channel->rise > STOPPED_PERIODS * channel->steady_period)
        stop_channel(sampler, number, channel->rise + channel->steady_period, true);
}

static void end_period(struct ps_pair_sampler *sampler, int number, ps_time period)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    // Jitter and a coarse time unit change a period by less than the slot that a fault does.
    const bool even = llabs(period - channel->period) * (PS_SLOTS + 1) < period;
    channel->period = period;
    if (even || (!channel->steady_period && ++channel->unsettled_periods > MOST_UNSETTLED_PERIODS))
        channel->steady_period = period;
    else if (!channel->steady_period)
        channel->queued = 0;
    if (channel->queued == PS_CHANNEL_QUEUE)
        drop_oldest(channel);
    struct ps_sampled_word *word =
        &channel->queue[(channel->oldest + channel->queued++) % PS_CHANNEL_QUEUE];
    *word = (struct ps_sampled_word){channel->rise, strobe_period(sampler, number, even), 0};
    if (channel->unknown_at_rise || channel->unknown_edge_count)
        strobe_unknown(channel, word);
    if (number == 0 && channel->queued > SLACK)
        emit_word(sampler);
}

// Kept out of line, so that the far commoner data edges do not pay for its registers.
__attribute__((noinline)) static void take_rise(struct ps_pair_sampler *sampler, int number,
                                                ps_time time)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    notice_stop(sampler, number, time);
    if (channel->running && time > channel->rise)
        end_period(sampler, number, time - channel->rise);
    channel->running = true;
    channel->rise = time;
    channel->levels_at_rise = channel->levels;
    channel->unknown_at_rise = channel->unknown;
    channel->floated = channel->floating;
    channel->edge_count = channel->unknown_edge_count = 0;
}

// A data pair goes to x or z, or comes from there.
__attribute__((noinline)) static void change_unknown(struct ps_sampled_channel *channel, int pair,
                                                     ps_time time, struct ps_value value)
{
    const unsigned bit = 1U << pair, level = value.bits && !value.unknown ? bit : 0,
                   unknown = value.unknown ? bit : 0, floating = value.bits ? unknown : 0;
    if (unknown != (channel->unknown & bit) && channel->unknown_edge_count < PS_PERIOD_EDGES)
        channel->unknown_edges[channel->unknown_edge_count++] =
            (struct ps_unknown_edge){time, pair, level != (channel->levels & bit)};
    channel->levels = (channel->levels & ~bit) | level;
    channel->unknown = (channel->unknown & ~bit) | unknown;
    channel->floating = (channel->floating & ~bit) | floating;
    channel->floated |= floating;
    channel->driven |= bit & ~unknown;
}

// If the dump was paused, the data pairs were x too, and had no edges.
__attribute__((noinline)) static void end_unknown_clock(struct ps_pair_sampler *sampler,
                                                        ps_time time)
{
    const struct ps_sampled_channel *channel = &sampler->channels[0];
    const ps_time from = sampler->clock_unknown_from;
    bool moved = channel->unclocked.to > from && channel->unclocked.edges > PS_DATA_PAIRS;
    for (size_t i = 0; i < channel->edge_count; i++)
        moved |= channel->edges[i].time > from && channel->edges[i].time < time;
    if (from && moved)
        sampler->unknown_clock = (struct ps_window){from, time};
    sampler->clock_unknown_from = 0;
}

void ps_pair_sampler_change(struct ps_pair_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value)
{
    const int number = ps_role_info(role)->channel, pair = ps_role_info(role)->pair;
    struct ps_sampled_channel *channel = &sampler->channels[number];
    const unsigned bit = 1U << pair;
    if (value.unknown && pair == PS_CLOCK_PAIR) {
        if (number == 0 && channel->running && !value.bits)
            sampler->clock_unknown_from = time;
        channel->driven &= ~bit;
        channel->levels &= ~bit;
        stop_channel(sampler, number, time, value.bits);
        return;
    }
    if (value.unknown || channel->unknown & bit) {
        change_unknown(channel, pair, time, value);
        return;
    }
    const bool was_driven = channel->driven & bit, high = value.bits;
    if (!was_driven && role == PS_ROLE_CLK)
        end_unknown_clock(sampler, time);
    channel->driven |= bit;
    if (high == ((channel->levels & bit) != 0))
        return;
    channel->levels ^= bit;
    if (pair == PS_CLOCK_PAIR && high && was_driven) {
        channel->unclocked = (struct ps_unclocked_data){.from = time};
        take_rise(sampler, number, time);
    } else if (channel->edge_count < PS_PERIOD_EDGES) {
        channel->edges[channel->edge_count++] = (struct ps_pair_edge){time, pair};
    } else {
        channel->unclocked.edges++;
        channel->unclocked.to = time;
    }
}

void ps_pair_sampler_flush(struct ps_pair_sampler *sampler, ps_time now)
{
    notice_stop(sampler, 0, now);
    send_block(sampler);
}

void ps_pair_sampler_finish(struct ps_pair_sampler *sampler, ps_time end)
{
    notice_stop(sampler, 0, end);
    stop_channel(sampler, 0, end, false);
}
