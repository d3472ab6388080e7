// Keeps a bounded part of a capture's words, for the search that follows it.
//
// It keeps the opening whole, so that frames can be counted in it however DE was garbled; samples
// spread evenly over the rest; and the words around each alarm. A short capture is kept entirely.
#pragma once

#include "lvds/decode/words.h"

struct ps_recorded_block {
    struct ps_lvds_words words;
    ps_lvds_word *storage;
    int64_t number; // of clocks fed before it
    int run;        // the number of breaks before it
    bool is_pinned; // it is not merely a sample
    bool link_off;  // the link went off after it
};

// Zero-initialise one.
struct ps_recording {
    PS_LIST(struct ps_recorded_block) blocks;
    int run;
    int64_t clocks, opening_clocks;
    bool is_opening_over;
    bool has_gaps;
    int64_t sample_mask, pinned_until;
    size_t sampled_clocks;
    int alarms;
};

// The opening begins with the first block that `is_busy`.
void ps_recording_add(struct ps_recording *recording, const struct ps_lvds_words *words,
                      bool is_busy);
// Something has begun to go wrong in the words that will be added next.
void ps_recording_alarm(struct ps_recording *recording);
void ps_recording_break(struct ps_recording *recording, bool link_off);
void ps_recording_free(struct ps_recording *recording);

// Whether a block carries on from the one before it.
bool ps_recording_continues(const struct ps_recording *recording, size_t index);
// The first block that ends after a position, or the count of blocks.
size_t ps_recording_find(const struct ps_recording *recording, int64_t position);
bool ps_recording_holds(const struct ps_recording *recording, int64_t from, int64_t to);
// The position must be held.
ps_time ps_recording_time(const struct ps_recording *recording, int64_t position);
// The words must be held, and the two arrays must be all 0.
void ps_recording_read(const struct ps_recording *recording, int channel, int64_t from, int64_t to,
                       ps_lvds_word *slots, ps_lvds_word *unknown);

// What a channel's slots did, in all that was kept. An unknown slot counts as low.
struct ps_slot_survey {
    ps_lvds_word ever_high, ever_low, ever_unknown, ever_known;
};
struct ps_slot_survey ps_recording_survey(const struct ps_recording *recording, int channel);
