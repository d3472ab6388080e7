// Finds the most common of many values in a fixed space, as for the usual length of a line.
#pragma once

#include <stdint.h>

// Zero-initialise one. A new value takes the place of the lightest, so a value that comes in runs,
// as those of steady video do, outlasts any amount of noise.
struct ps_tally {
    struct ps_tally_entry {
        int64_t value, weight;
    } entries[8];
    int64_t total;
};

void ps_tally_add(struct ps_tally *tally, int64_t value, int64_t weight);
// The heaviest, and of equals the smallest. All 0 if nothing was added.
struct ps_tally_entry ps_tally_usual(const struct ps_tally *tally);
