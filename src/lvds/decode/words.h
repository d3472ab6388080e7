// A block of LVDS words, cut where the clock pair says.
#pragma once

#include "lvds/codec/mapping.h"

struct ps_lvds_words {
    int64_t position; // of the first, in clocks. It rises through a whole capture
    size_t count;
    ps_time time;
    double period_ps;
    const ps_lvds_word *slots[PS_MAX_CHANNELS];   // NULL for a channel without a clock
    const ps_lvds_word *unknown[PS_MAX_CHANNELS]; // as in struct ps_pair_block
};

static inline ps_time ps_words_time(const struct ps_lvds_words *words, int64_t position)
{
    return words->time + (ps_time)((double)(position - words->position) * words->period_ps);
}

// The first word from `at` in which the bits of `mask` are not `level`, or `end`.
static inline size_t ps_end_of_level(const ps_lvds_word *words, size_t at, size_t end,
                                     ps_lvds_word mask, ps_lvds_word level)
{
    enum { STRIDE = 16 }; // words that the compiler can test together
    for (ps_lvds_word other = 0; at + STRIDE <= end; at += STRIDE) {
        for (size_t i = 0; i < STRIDE; i++)
            other |= words[at + i] ^ level;
        if (other & mask)
            break;
    }
    while (at < end && (words[at] & mask) == level)
        at++;
    return at;
}
