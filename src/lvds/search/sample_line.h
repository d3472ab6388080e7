// The words of one line, taken out of a recording with some on either side.
#pragma once

#include "lvds/search/recording.h"

// The second channel may be PS_CHANNEL_SEARCH clocks away, and each of the faults that are undone
// together may move a pair by up to a clock more.
enum {
    PS_MOST_FAULTS_AT_ONCE = 6,
    PS_SAMPLE_MARGIN = PS_CHANNEL_SEARCH + PS_MOST_FAULTS_AT_ONCE + 6
};

struct ps_sample_line {
    ps_time time, end;
    int clocks;
    // Each points at the line's position. `unknown` is NULL if every slot is known.
    const ps_lvds_word *slots[PS_MAX_CHANNELS], *unknown[PS_MAX_CHANNELS];
    ps_lvds_word *storage;
};

// The recording must hold the line with its margins. Free the result's `storage`.
struct ps_sample_line ps_take_sample_line(const struct ps_recording *recording, int64_t position,
                                          int clocks);
