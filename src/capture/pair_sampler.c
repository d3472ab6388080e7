#include "capture/pair_sampler.h"
#include "lvds/codec/mapping.h"

#include <math.h>

// Words wait this long in their channel's queue, so that the order of two clocks' edges cannot
// matter.
enum { SLACK = 3, STOPPED_PERIODS = 4 };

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
    *block = (struct ps_pair_block){0};
}

static uint64_t take_oldest(struct ps_sampled_channel *channel)
{
    const uint64_t word = channel->words[0];
    channel->queued--;
    for (size_t i = 0; i < channel->queued; i++) {
        channel->words[i] = channel->words[i + 1];
        channel->times[i] = channel->times[i + 1];
    }
    return word;
}

static void emit_word(struct ps_pair_sampler *sampler)
{
    struct ps_sampled_channel *first = &sampler->channels[0], *second = &sampler->channels[1];
    const ps_time time = first->times[0];
    while (!sampler->paired && second->queued && second->times[0] < time - first->period / 2)
        take_oldest(second);
    sampler->paired =
        second->queued && (sampler->paired || second->times[0] <= time + first->period / 2);

    const int channels = sampler->paired ? 2 : 1;
    if (channels != sampler->block.channels)
        send_block(sampler);
    const size_t at = sampler->block.span.count++;
    sampler->block.channels = channels;
    sampler->block.pairs = first->driven & 1U << (PS_DATA_PAIRS - 1)
                               ? PS_DATA_PAIRS
                               : PS_MAX(sampler->block.pairs, PS_DATA_PAIRS - 1);
    sampler->times[at] = time;
    sampler->words[0][at] = take_oldest(first);
    if (sampler->paired)
        sampler->words[1][at] = take_oldest(second);
    if (at + 1 == PS_BLOCK_WORDS)
        send_block(sampler);
}

// Each edge inverts its pair from the first strobe after it. Bit 0 of a word is the slot at the
// rise.
static uint64_t strobe_period(struct ps_pair_sampler *sampler, int number, ps_time period)
{
    static const uint64_t spread = 0x0010204081U, bytes = 0x0101010101U;
    const struct ps_sampled_channel *channel = &sampler->channels[number];
    const double slot_ps = (double)period / PS_SLOTS, slots_per_ps = 1 / slot_ps;
    uint64_t word = (channel->levels_at_rise * spread & bytes) * 0x7F;
    for (const struct ps_pair_edge *edge = channel->edges;
         edge < channel->edges + channel->edge_count; edge++) {
        const double since = (double)(edge->time - channel->rise);
        int slot = (int)(since * slots_per_ps + 0.5);
        const double stray = since - slot * slot_ps;
        if (edge->pair != PS_CLOCK_PAIR &&
            fabs(stray) > fabs(sampler->block.stray_ps[number][edge->pair]))
            sampler->block.stray_ps[number][edge->pair] = stray;
        if (2 * fabs(stray) + sampler->strobe_window_ps >= slot_ps) {
            const int near = stray > 0 ? slot : slot - 1;
            const double strobe =
                (near + 0.5) * slot_ps +
                ps_strobe_offset((near + PS_SLOT_AT_RISE) % PS_SLOTS) * sampler->strobe_window_ps;
            slot = since > strobe ? near + 1 : near;
        }
        word ^= (uint64_t)(0x7F << slot & 0x7F) << 8 * edge->pair;
    }
    return word;
}

static void stop_channel(struct ps_pair_sampler *sampler, int number, ps_time time, bool off)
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
    channel->period = 0;
}

static void notice_stop(struct ps_pair_sampler *sampler, int number, ps_time now)
{
    const struct ps_sampled_channel *channel = &sampler->channels[number];
    if (channel->running && channel->period &&
        now - channel->rise > STOPPED_PERIODS * channel->period)
        stop_channel(sampler, number, channel->rise + channel->period, true);
}

static void take_rise(struct ps_pair_sampler *sampler, int number, ps_time time)
{
    struct ps_sampled_channel *channel = &sampler->channels[number];
    notice_stop(sampler, number, time);
    if (channel->running && time > channel->rise) {
        channel->period = time - channel->rise;
        if (channel->queued == PS_CHANNEL_QUEUE)
            take_oldest(channel);
        channel->words[channel->queued] = strobe_period(sampler, number, channel->period);
        channel->times[channel->queued++] = channel->rise;
        if (number == 0 && channel->queued > SLACK)
            emit_word(sampler);
    }
    channel->running = true;
    channel->rise = time;
    channel->levels_at_rise = channel->levels;
    channel->edge_count = 0;
}

void ps_pair_sampler_change(struct ps_pair_sampler *sampler, enum ps_role role, ps_time time,
                            struct ps_value value)
{
    const int number = (int)(role - PS_ROLE_D0) / PS_PAIRS,
              pair = (int)(role - PS_ROLE_D0) % PS_PAIRS;
    struct ps_sampled_channel *channel = &sampler->channels[number];
    const unsigned bit = 1U << pair;
    const bool was_driven = channel->driven & bit, high = value.bits && !value.unknown;
    if (value.unknown && pair == PS_CLOCK_PAIR)
        stop_channel(sampler, number, time, value.bits);
    // Only the clock forgets that it was driven: a data pair may go to x just before its clock
    // does.
    if (!value.unknown)
        channel->driven |= bit;
    else if (pair == PS_CLOCK_PAIR)
        channel->driven &= ~bit;
    if (high == ((channel->levels & bit) != 0))
        return;
    channel->levels ^= bit;
    if (pair == PS_CLOCK_PAIR && high && was_driven)
        take_rise(sampler, number, time);
    else if (channel->edge_count < PS_PERIOD_EDGES)
        channel->edges[channel->edge_count++] = (struct ps_pair_edge){time, pair};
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
