// An LVDS source: a timing generator and its 7:1 serializers, as blocks of words.
#pragma once

#include "lvds/codec/mapping.h"
#include "video/mode.h"
#include "video/picture.h"
#include "video/sent.h"

// What the source allows the panel's PLL, before the first frame.
#define PS_LVDS_TIME_TO_LOCK (300 * PS_US)

struct ps_lvds_video {
    struct ps_lvds_format format;
    struct ps_mode mode; // on two channels, its active width and its total are even
    const struct ps_picture *picture;
    struct ps_sent_frames *sent;
    bool syncs;               // without them HS and VS stay low
    bool short_clock;         // high for three slots, not four
    double spread, spread_hz; // centred; a fraction either way
    int line_wobble; // every second line is this many clocks longer, and the others as much shorter
};

// Zero-initialise one.
struct ps_serializer {
    struct ps_lvds_video video;
    struct ps_lvds_codec codec;
    struct ps_clock clock;
    int64_t position, end; // in clocks; it is on while they differ
    int64_t lead_in, line_number;
    size_t line_length, line_sent;
    ps_lvds_word line[PS_MAX_CHANNELS][2 * PS_MAX_TOTAL];
};

// The clock starts at `now`, and runs with DE low for a while so that the panel's PLL can lock.
void ps_serializer_start(struct ps_serializer *serializer, ps_time now,
                         const struct ps_lvds_video *video);
// Turns off at the first end of a frame from `earliest` on, after at least `frames`. Gives that
// time.
ps_time ps_serializer_stop(struct ps_serializer *serializer, ps_time earliest, int frames);
ps_time ps_serializer_first_pixel(const struct ps_serializer *serializer);
// The latest time that one block can reach.
ps_time ps_serializer_horizon(const struct ps_serializer *serializer);
// Gives the words that begin before `until`, aligned to their slots. Set block->words beforehand.
void ps_serializer_run(struct ps_serializer *serializer, ps_time until,
                       struct ps_pair_block *block);
