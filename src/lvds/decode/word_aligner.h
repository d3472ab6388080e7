// Cuts each channel's slots into words by its clock pair, and measures the clock.
// It emits the link's start and stop, clock faults, and how far edges strayed.
#pragma once

#include "lvds/decode/events.h"
#include "lvds/decode/words.h"

// Zero-initialise one, and set `sink`.
struct ps_word_aligner {
    struct ps_lvds_sink sink;

    // What it has found
    int driven_channels, driven_pairs;
    double clock_hz; // over the longest run of words
    int64_t longest_run;
    ps_time first_time;

    // The run of words now arriving
    bool on, running, started;
    ps_time run_start, last_word;
    int64_t run_words, position;
    struct ps_aligned_channel {
        uint64_t previous;
        uint32_t previous_unknown;
        int offset;
        int64_t good_words; // in a row
        bool locked, present;
        struct ps_lvds_event fault; // still open if it has words
    } channels[PS_MAX_CHANNELS];
    ps_lvds_word slots[PS_MAX_CHANNELS][PS_BLOCK_WORDS], unknown[PS_MAX_CHANNELS][PS_BLOCK_WORDS];
};

// The result is good until the next call. It leaves out words from before the first clock was
// found, and has 0 for a word whose clock is wrong.
struct ps_lvds_words ps_word_aligner_feed(struct ps_word_aligner *aligner,
                                          const struct ps_pair_block *block);
// The words stop: the pairs are off, or else only not recorded.
void ps_word_aligner_break(struct ps_word_aligner *aligner, ps_time time, bool off);
