#include "cable/pair_cable.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

// The output is this many words late, so that an early pair or channel has something to be early
// from.
enum { LATENCY = PS_CABLE_HISTORY / 2 };

static double jitter_of(const struct ps_pair_cable *cable, int channel, int pair, int64_t slot)
{
    const uint64_t hash = ps_hash(cable->seed * 0x9E3779B97F4A7C15U + (uint64_t)slot * 8 +
                                  (uint64_t)(channel * PS_DATA_PAIRS + pair));
    return cable->jitter_ps * ((double)(hash >> 11) * 0x1p-52 - 1);
}

double ps_pair_edge_offset(const struct ps_pair_cable *cable, int channel, int pair, int64_t slot)
{
    const double own = pair == PS_CLOCK_PAIR
                           ? 0
                           : cable->skew_ps[channel][pair] + jitter_of(cable, channel, pair, slot);
    return own + (channel ? cable->channel_skew_ps : 0);
}

// `stream` is a channel's history and block; `first_slot` is the number of its first slot.
static void strobe_pair(const struct ps_pair_cable *cable, int channel, int pair,
                        const uint64_t *stream, int64_t first_slot, size_t count, double slot_ps,
                        uint64_t *strobed)
{
    for (size_t word = 1; word + 1 < count; word++) {
        strobed[word] &= ~((uint64_t)0x7F << 8 * pair);
        for (int slot = 0; slot < PS_SLOTS; slot++) {
            const double place =
                slot + 0.5 +
                (ps_strobe_offset(slot) * cable->strobe_window_ps - cable->skew_ps[channel][pair]) /
                    slot_ps;
            const double into_ps = (place - floor(place)) * slot_ps;
            int64_t taken = (int64_t)word * PS_SLOTS + (int64_t)floor(place);
            if (into_ps < jitter_of(cable, channel, pair, first_slot + taken))
                taken--;
            else if (into_ps - slot_ps >= jitter_of(cable, channel, pair, first_slot + taken + 1))
                taken++;
            strobed[word] |= (stream[taken / PS_SLOTS] >> (8 * pair + taken % PS_SLOTS) & 1)
                             << (8 * pair + slot);
        }
    }
}

static double shortest_period(const struct ps_clock *clock)
{
    return clock->period_ps * (1 - clock->spread / 2);
}

static void carry_channel(struct ps_pair_cable *cable, const struct ps_pair_block *sent,
                          int channel, struct ps_pair_block *sampled)
{
    const size_t count = sent->span.count, length = PS_CABLE_HISTORY + count;
    const double slot_ps = sampled->shortest_period_ps / PS_SLOTS;
    uint64_t stream[PS_CABLE_HISTORY + PS_BLOCK_WORDS], copy[PS_CABLE_HISTORY + PS_BLOCK_WORDS];
    const uint64_t *strobed = stream;
    if (sent->span.first == 0)
        memset(cable->earlier[channel], 0, sizeof cable->earlier[channel]);
    memcpy(stream, cable->earlier[channel], sizeof cable->earlier[channel]);
    memcpy(stream + PS_CABLE_HISTORY, sent->words[channel], count * sizeof *stream);
    memcpy(cable->earlier[channel], stream + count, sizeof cable->earlier[channel]);

    for (int pair = 0; pair < sent->pairs; pair++) {
        const double skew = cable->skew_ps[channel][pair];
        // A probe cannot tell which slot an edge was meant for, only how far it is from the
        // nearest.
        const double nearest = remainder(skew, slot_ps);
        sampled->stray_ps[channel][pair] = nearest + copysign(cable->jitter_ps, nearest);
        if (fabs(skew) + cable->jitter_ps < (slot_ps - cable->strobe_window_ps) / 2)
            continue;
        if (strobed == stream)
            strobed = memcpy(copy, stream, length * sizeof *stream);
        strobe_pair(cable, channel, pair, stream, (sent->span.first - PS_CABLE_HISTORY) * PS_SLOTS,
                    length, slot_ps, copy);
    }

    const long late_slots = LATENCY * PS_SLOTS - cable->phase +
                            (channel ? lround(cable->channel_skew_ps / slot_ps) : 0);
    const long start = PS_CABLE_HISTORY * PS_SLOTS - late_slots;
    const uint64_t *from = strobed + start / PS_SLOTS;
    uint64_t *restrict words = sampled->words[channel];
    for (size_t i = 0; i < count; i++)
        words[i] = ps_pairs_cut(from[i], from[i + 1], (int)(start % PS_SLOTS));
}

void ps_pair_cable_carry(struct ps_pair_cable *cable, const struct ps_pair_block *sent,
                         struct ps_pair_block *sampled)
{
    sampled->span = sent->span;
    sampled->channels = sent->channels;
    sampled->pairs = sent->pairs;
    sampled->shortest_period_ps = shortest_period(&sent->span.clock);
    for (int channel = 0; channel < sent->channels; channel++)
        carry_channel(cable, sent, channel, sampled);
}
