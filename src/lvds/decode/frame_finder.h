// Finds frames in a series of lines by their spacing alone, as a DE-only panel does, and decodes
// their pixels. It emits lines, their unknown pixels, whole frames and vertical blanking.
//
// A capture may begin anywhere, and so may a source's counters. So the first lines are held until
// the frame after them shows whether they were a whole frame. Video may end anywhere too, so a
// frame that is cut short counts only if another follows.
#pragma once

#include "lvds/decode/events.h"
#include "video/collector.h"

// One run of DE. The channels' words alternate, as their pixels do.
struct ps_lvds_line {
    ps_time time, end;
    int64_t position, clocks;
    int64_t low_before;                  // clocks for which DE was seen low before it
    int count;                           // of words
    const ps_lvds_word *slots, *unknown; // the latter may be NULL
    int lag;
    bool second_has_de;
    bool ends_unknown; // DE did not fall, but went to x or z
};

// Where the words stop, or else where the line that they stop in began.
struct ps_words_end {
    ps_time time;
    int64_t position;
    bool in_line, link_off;
};

// Zero-initialise one, and set the fields before the gap.
struct ps_frame_finder {
    struct ps_lvds_sink sink;
    struct ps_collector *frames; // NULL if the pixels are not wanted
    struct ps_lvds_format format;
    struct ps_lvds_codec codec;
    int expected_heights[2]; // the panel's and the reference picture's, or 0
    int doubtful_clocks;     // at each end of a line, whose slots may belong to the blanking

    bool announced;
    int64_t whole_frames;
    int known_height; // of the last whole frame, or the least that one has

    // The run of lines now arriving
    bool settled; // lines are no longer held
    PS_LIST(struct ps_held_line {
        struct ps_lvds_line line;
        size_t offset;
    })
    held_lines;
    PS_LIST(ps_lvds_word) held_words;
    struct ps_line_period {
        int64_t clocks, weight;     // the best so far
        int64_t pitch, streak_area; // of the latest lines that are evenly spaced
        int64_t last_position;
    } period;
    bool in_frame, start_seen;
    struct ps_lvds_line first, last; // of the frame, without their words
    int height;
    int64_t area;
};

void ps_frame_finder_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line);
void ps_frame_finder_break(struct ps_frame_finder *finder, const struct ps_words_end *end);
void ps_frame_finder_free(struct ps_frame_finder *finder);

// Whether lines that start this far apart are in different frames. The receiver RTL has the same
// rule.
static inline bool ps_is_frame_gap(int64_t distance, int64_t period)
{
    return period && distance > period * 3 / 2;
}
