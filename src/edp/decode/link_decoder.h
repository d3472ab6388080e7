// Decodes the main link's lanes a chunk at a time, tells training patterns from a stream, and hands
// a stream to the parser. The result does not depend on how the words were cut into blocks.
#pragma once

#include "edp/decode/lane_decoder.h"
#include "edp/decode/stream_parser.h"

enum { PS_LINK_BUFFER = 8192 };

struct ps_link_decoder {
    const struct ps_edp_sink *sink;
    struct ps_stream_parser parser;
    int announced_lanes; // by DPCD 101, or 0; the owner keeps this

    double symbol_hz; // as last measured
    ps_time last_word;

    // The run of words now arriving
    bool running, captured;
    int lanes;                         // that are decoded; parser.lanes are those in use
    ps_time steady_start, chunk_start; // the former begins the words that came at the present rate
    int64_t steady_words;
    struct ps_lane_activity {
        int64_t still_words; // at the end of those so far
        bool still;
    } activity[PS_MAX_LANES];
    struct ps_lane_decoder decoders[PS_MAX_LANES];
    uint32_t chunk[PS_MAX_LANES][1 + PS_CHUNK_WORDS];
    size_t chunk_words; // with the one in front
    ps_symbol symbols[PS_MAX_LANES][PS_LINK_BUFFER];
    size_t parsed, decoded;
    int64_t position; // of symbols[n][0]
};

// `decoder` is zero-initialised.
void ps_link_decoder_start(struct ps_link_decoder *decoder, const struct ps_edp_sink *sink,
                           struct ps_collector *frames);
void ps_link_decode(struct ps_link_decoder *decoder, const struct ps_lane_block *block);
// The words stop: the lanes are off, or else only not recorded.
void ps_link_decoder_break(struct ps_link_decoder *decoder, ps_time time, bool off);
