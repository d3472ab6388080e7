// Finds each run of DE in the words, lines the second channel up with the first, and hands the line
// to the frame finder. It emits each level that DE keeps.
#pragma once

#include "lvds/decode/frame_finder.h"
#include "lvds/decode/words.h"
#include "video/mode.h"

enum { PS_LINE_BUFFER = 2 * (PS_CHANNEL_SEARCH + 1) + PS_BLOCK_WORDS };

// Zero-initialise one, and set the fields before the gap.
struct ps_line_decoder {
    struct ps_lvds_sink sink;
    struct ps_frame_finder *finder;
    int channels;
    ps_lvds_word de;

    // The words in hand. Some stay on either side, since the second channel may be early or late.
    bool running, has_unknown;
    size_t held;
    int64_t position;           // of the first after those that stay in front
    struct ps_lvds_words block; // the latest, for its times
    ps_lvds_word slots[PS_MAX_CHANNELS][PS_LINE_BUFFER], unknown[PS_MAX_CHANNELS][PS_LINE_BUFFER];

    struct ps_lvds_event level; // the one that DE has now
    int64_t low_clocks;         // of the level before, if that was low
    int usual_lag;
    struct ps_lvds_line line;
    ps_lvds_word line_slots[PS_MAX_ACTIVE], line_unknown[PS_MAX_ACTIVE];
};

void ps_line_decoder_feed(struct ps_line_decoder *decoder, const struct ps_lvds_words *words);
void ps_line_decoder_break(struct ps_line_decoder *decoder, bool link_off);
