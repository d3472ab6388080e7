// Seeded pseudo-random numbers (SplitMix64), the same on every machine.
#pragma once

#include <stdint.h>

static inline uint64_t ps_hash(uint64_t value)
{
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9U;
    value = (value ^ value >> 27) * 0x94D049BB133111EBU;
    return value ^ value >> 31;
}

static inline uint64_t ps_random(uint64_t *state)
{
    return ps_hash(*state += 0x9E3779B97F4A7C15U);
}

static inline int ps_random_below(uint64_t *state, int limit)
{
    return (int)(ps_random(state) % (uint64_t)limit);
}

// Above 0, and at most 1.
static inline double ps_random_fraction(uint64_t *state)
{
    return (double)((ps_random(state) >> 11) + 1) * 0x1p-53;
}
