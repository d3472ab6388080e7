// The link layer's decoder: lines the lanes up, descrambles them, and takes the stream apart.
// It finds the skew, the framing and the scrambler's state for itself, from any point in a stream.
#pragma once

#include "edp/decode/descrambler.h"
#include "edp/decode/frame_decoder.h"
#include "edp/decode/wiring_decoder.h"

// How many symbols before and after the range being parsed must be readable.
enum { PS_PARSER_HISTORY = 32, PS_PARSER_LOOKAHEAD = 192 };

struct ps_symbol_view {
    int lanes; // that can be read
    const ps_symbol *symbols[PS_MAX_LANES];
    int64_t position; // of symbols[n][0], since the lanes started
    ps_time time;     // likewise
    double period_ps;
};

struct ps_stream_parser {
    const struct ps_edp_sink *sink;
    struct ps_frame_decoder frames;
    struct ps_wiring_decoder wiring;
    struct ps_descrambler descrambler;

    // The owner keeps these.
    int lanes;            // in use. An MSA sets them, unless they are announced.
    bool lanes_announced; // in DPCD 101
    int64_t last_bad;     // the position of the latest bad symbol decoded, which may lie ahead

    enum ps_edp_signal signal; // what the lanes were last seen to carry
    bool following;            // a stream
    int msa_lanes;             // that this stream's MSA is laid out for; 0 until one has come
    int64_t last_tps4;         // its position
    int skew[PS_MAX_LANES];    // behind lane 0
    bool skew_is_new;
    unsigned blankings;
    int64_t last_blanking; // its position

    bool in_line, in_fill;
    ps_time line_time;
    int64_t line_start, fill_start, fill_end; // the positions of BE and of the last FS and FE
    int64_t last_unit, last_fill;             // not yet counted, since a BS may cut it short
    struct ps_stream_line line;
    uint8_t bytes[PS_MAX_LANES][PS_LANE_LINE_BYTES];
};

void ps_stream_parser_start(struct ps_stream_parser *parser, const struct ps_edp_sink *sink,
                            struct ps_collector *frames);
// Parses from view->symbols[0][0], and gives how many symbols it took: `count`, or a few more.
size_t ps_stream_parse(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                       size_t count);
// Any stream ends here: the lanes carry something else, or were not recorded.
void ps_stream_lost(struct ps_stream_parser *parser, ps_time time);
// Emits the change, if it is one.
void ps_stream_set_signal(struct ps_stream_parser *parser, ps_time time, enum ps_edp_signal signal);
