#include "cable/wiring.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

// Returns the wire that is exchanged with this one, or PS_ROLE_COUNT if there is none.
static enum ps_role swapped_with(const struct ps_wiring *wiring, enum ps_role role)
{
    return ps_wires_have(wiring->swapped, role)
               ? ps_wires_any(wiring->swapped & ~ps_role_info(role)->wire)
               : PS_ROLE_COUNT;
}

// Returns the lane that arrives in this lane's place.
static int arriving_lane(const struct ps_wiring *wiring, int lane)
{
    const enum ps_role other = swapped_with(wiring, ps_lane_role(lane));
    if (ps_role_is(other, PS_KIND_LANE))
        return ps_role_info(other)->lane;
    return wiring->reversed && lane < wiring->lanes ? wiring->lanes - 1 - lane : lane;
}

// Returns the pair that arrives in this pair's place, on a link with `pairs` data pairs.
static enum ps_role arriving_pair(const struct ps_wiring *wiring, int channel, int pair, int pairs)
{
    const enum ps_role other = swapped_with(wiring, ps_pair_role(channel, pair));
    if (ps_role_is(other, PS_KIND_PAIR))
        return other;
    return ps_pair_role(channel, wiring->reversed && pair < pairs ? pairs - 1 - pair : pair);
}

static uint32_t strike(const struct ps_wiring *wiring, enum ps_role role, uint32_t bits,
                       uint32_t all)
{
    if (ps_wires_have(wiring->open | wiring->stuck, role))
        return ps_wires_have(wiring->open, role) ? 0 : all;
    return ps_wires_have(wiring->inverted, role) ? bits ^ all : bits;
}

// The number of good bits before the next wrong one.
static size_t next_error(const struct ps_wiring *wiring, enum ps_role role, uint64_t *random)
{
    if (!ps_wires_have(wiring->noisy, role) || wiring->error_rate <= 0)
        return SIZE_MAX / 2;
    return (size_t)fmin(log(ps_random_fraction(random)) / log1p(-wiring->error_rate), 1e15);
}

void ps_wiring_lanes(const struct ps_wiring *wiring, const struct ps_lane_block *block,
                     uint64_t *random)
{
    uint32_t sent[PS_MAX_LANES][PS_BLOCK_WORDS];
    const size_t count = block->span.count;
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        if (lane < block->lanes)
            memcpy(sent[lane], block->words[lane], count * sizeof(uint32_t));
        else
            memset(sent[lane], 0, count * sizeof(uint32_t));
    }
    for (int lane = 0; lane < block->lanes; lane++) {
        const enum ps_role role = ps_lane_role(lane);
        const uint32_t *from = sent[arriving_lane(wiring, lane)];
        for (size_t i = 0; i < count; i++)
            block->words[lane][i] = strike(wiring, role, from[i], PS_LANE_WORD_MASK);
        for (size_t bit = next_error(wiring, role, random); bit < count * PS_LANE_WORD_BITS;
             bit += 1 + next_error(wiring, role, random))
            block->words[lane][bit / PS_LANE_WORD_BITS] ^= 1U << bit % PS_LANE_WORD_BITS;
    }
}

void ps_wiring_pairs(const struct ps_wiring *wiring, const struct ps_pair_block *block,
                     uint64_t *random)
{
    uint64_t sent[PS_MAX_CHANNELS][PS_BLOCK_WORDS] = {{0}};
    const size_t count = block->span.count;
    for (int channel = 0; channel < block->channels; channel++) {
        memcpy(sent[channel ^ wiring->crossed], block->words[channel], count * sizeof(uint64_t));
        memset(block->words[channel], 0, count * sizeof(uint64_t));
    }
    for (int wire = 0; wire < block->channels * PS_PAIRS; wire++) {
        const int channel = wire / PS_PAIRS, pair = wire % PS_PAIRS;
        const enum ps_role role = ps_pair_role(channel, pair);
        const struct ps_role_info *from =
            ps_role_info(arriving_pair(wiring, channel, pair, block->pairs));
        const uint64_t *arriving = sent[from->channel];
        const int shift = 8 * from->pair;
        uint64_t *words = block->words[channel];
        if (pair >= block->pairs && pair != PS_CLOCK_PAIR)
            continue;
        for (size_t i = 0; i < count; i++)
            words[i] |= (uint64_t)strike(wiring, role, arriving[i] >> shift & 0x7F, 0x7F)
                        << 8 * pair;
        for (size_t bit = next_error(wiring, role, random); bit < count * PS_SLOTS;
             bit += 1 + next_error(wiring, role, random))
            words[bit / PS_SLOTS] ^= (uint64_t)1 << (8 * (size_t)pair + bit % PS_SLOTS);
    }
}
