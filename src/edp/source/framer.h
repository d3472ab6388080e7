// The source's link layer: idle and video as lines of plain symbols, each from one BS to the next.
#pragma once

#include "base/mistakes.h"
#include "base/pins.h"
#include "edp/codec/msa.h"
#include "edp/codec/packing.h"
#include "edp/codec/symbols.h"
#include "panel/edp_bandwidth.h"
#include "video/picture.h"
#include "video/sent.h"

struct ps_edp_link {
    int lanes, rate_mbps;
    bool enhanced, assr, downspread;
};

struct ps_edp_video {
    struct ps_mode mode;
    const struct ps_picture *picture;
    struct ps_sent_frames *sent;
    int tu_symbols;
    bool synchronous;
    bool packets;    // put a secondary packet in each blanking that has room
    int line_wobble; // every second line is this many pixels longer, and the others as much shorter
};

struct ps_symbol_line {
    PS_LIST(ps_symbol) lanes[PS_MAX_LANES];
    size_t length;
    size_t reset_at; // the symbol that uses the seed, after an SR; or 0
};

// Gives every lane room for `length` symbols, all dummies.
void ps_symbol_line_clear(struct ps_symbol_line *line, int lanes, size_t length);

struct ps_framer {
    int mistakes; // that the whole source is making just now
    struct ps_edp_link link;
    struct ps_clock clock; // of symbols
    int64_t position;      // of the next line
    int64_t lines;         // since the stream began

    struct ps_edp_video video;
    int64_t video_start, video_line,
        video_lines; // the last two in lines; video runs while they differ
    struct ps_msa msa;
    ps_pixel pixels[PS_MAX_ACTIVE];
    uint8_t bytes[PS_MAX_LANES][PS_LANE_LINE_BYTES];
};

// Begins with the idle pattern, and an SR.
void ps_framer_start(struct ps_framer *framer, struct ps_edp_link link, struct ps_clock clock,
                     int64_t position);
// The first end of an idle pattern from `earliest` on.
ps_time ps_framer_idle_ends(const struct ps_framer *framer, ps_time earliest);
// Video begins with the next line, in vertical blanking. Gives that time.
ps_time ps_framer_start_video(struct ps_framer *framer, const struct ps_edp_video *video);
// Goes back to idle at the first end of a frame from `earliest` on. Gives that time.
ps_time ps_framer_stop_video(struct ps_framer *framer, ps_time earliest);
// A line whose pixels do not fit is cut short, as when a transmitter's FIFO overflows.
enum ps_edp_signal ps_framer_next_line(struct ps_framer *framer, struct ps_symbol_line *line);
