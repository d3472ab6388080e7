// The monitor's link layer: lines the lanes up, descrambles them, and takes the stream apart.
// It finds the skew, framing and scrambler state for itself, from any point in a stream.
#pragma once

#include "edp/decode/lane_doctor.h"
#include "edp/rules/stream_rules.h"

// How many symbols before and after the range being parsed must be readable.
enum { PS_PARSER_HISTORY = 32, PS_PARSER_LOOKAHEAD = 192 };

struct ps_symbol_view {
    int lanes;
    const ps_symbol *symbols[PS_MAX_LANES];
    int64_t position; // of symbols[n][0], since the lanes started
    ps_time time;     // likewise
    double period_ps;
};

// Zero-initialise one, and set up the first three fields.
struct ps_stream_parser {
    struct ps_video_monitor video;
    struct ps_stream_rules rules;
    struct ps_lane_doctor doctor;
    bool unscrambled; // as DPCD 102 says

    enum ps_edp_signal signal; // idle or video; anything else while no stream is being followed
    int skew[PS_MAX_LANES];    // behind lane 0
    bool keyed;
    int64_t key_origin; // a position at place 0 of the key stream
    bool in_line, in_fill;
    ps_time line_time;
    int64_t line_start, fill_end, shortest_unit; // the positions of BE and of the last FE
    unsigned blankings;
    size_t line_length;
    uint8_t line[PS_MAX_LANES][PS_LANE_LINE_BYTES];

    // What it has learnt
    bool sr_seen, late_sr_seen; // the latter came when a receiver had had time to lock
    int64_t lines, muted_lines; // the latter began under the no-video flag
    int seed;                   // 0 until known
    ps_time seed_time;
    int enhanced_votes; // above 0 when most recent lines had enhanced framing, below 0 when not

    // Told when the stream turns to idle or video.
    void (*on_signal)(void *context, enum ps_edp_signal signal, ps_time time);
    void *context;
};

// Parses from view->symbols[0][0], and gives how many symbols it took: `count`, or a few more.
size_t ps_stream_parse(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                       size_t count);
// The lanes carry something else now, or were not recorded.
void ps_stream_lost(struct ps_stream_parser *parser);
