// The LVDS monitor's top layer: finds frames in a series of lines by their spacing alone, measures
// them, and decodes their pixels.
//
// A capture may begin inside a frame, and may not say its mapping. Lines are then held, as words,
// until a whole frame has settled both questions.
#pragma once

#include "lvds/codec/mapping.h"
#include "video/collector.h"
#include "video/timing.h"

// One run of DE. The channels' words alternate, as their pixels do.
struct ps_lvds_line {
    ps_time time;
    int64_t position; // in clocks since the clock started
    int clocks, channels;
    const ps_lvds_word *words;
};

struct ps_held_lvds_line {
    ps_time time;
    size_t offset;
    int count;
};

// Zero-initialise one, and set the fields before the gap.
struct ps_frame_finder {
    struct ps_journal *journal;
    struct ps_collector *frames;
    struct ps_lvds_format format;
    bool mapping_known;
    int expected_height; // 0 if no panel is named

    bool decided; // lines go straight to the collector
    struct ps_lvds_codec codec;
    PS_LIST(ps_lvds_word) held_words;
    PS_LIST(struct ps_held_lvds_line) held_lines;
    size_t doubtful_lines; // at the front of the held ones: a frame whose start was not seen

    struct ps_lvds_line last, frame_start; // without their words
    bool seen_line, in_frame, start_seen, announced;
    int64_t period, line_start_gap;
    int height;
    struct ps_timing timing; // in link clocks and channel widths; no clock
    bool whole_seen;
};

void ps_finder_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line);
// DE has stayed low up to this clock.
void ps_finder_idle(struct ps_frame_finder *finder, int64_t position);
// The clock stops, or is no longer recorded.
void ps_finder_break(struct ps_frame_finder *finder, bool in_line);
void ps_finder_free(struct ps_frame_finder *finder);
