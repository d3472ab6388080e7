// Monitors the main link: decodes the lanes a chunk at a time, tells training patterns from a
// stream, and hands a stream to the parser. The result does not depend on how the words were cut
// into blocks.
#pragma once

#include "edp/decode/lane_decoder.h"
#include "edp/decode/stream_doctor.h"
#include "edp/decode/stream_parser.h"

enum { PS_LINK_BUFFER = 8192 };

// Zero-initialise one, and call ps_link_monitor_start.
struct ps_link_monitor {
    struct ps_journal *journal;
    struct ps_stream_parser parser;
    struct ps_stream_doctor doctor;

    // What it has found
    enum ps_edp_signal signal;
    int lanes;        // of the latest run
    double symbol_hz; // likewise

    struct ps_lane_errors {
        uint64_t count;
        ps_time first;
    } errors[PS_MAX_LANES]; // whoever judges them clears them

    // The run of words now arriving
    bool running, training, clean; // the last two of the latest chunk
    ps_time run_start, last_word;
    int64_t run_words;
    struct ps_lane_decoder decoders[PS_MAX_LANES];
    uint32_t chunk[PS_MAX_LANES][1 + PS_CHUNK_WORDS];
    size_t chunk_words; // with the one in front
    ps_symbol symbols[PS_MAX_LANES][PS_LINK_BUFFER];
    size_t parsed, decoded;
    int64_t position; // of symbols[n][0]
};

void ps_link_monitor_start(struct ps_link_monitor *monitor, struct ps_journal *journal,
                           struct ps_collector *frames);
void ps_link_monitor_feed(struct ps_link_monitor *monitor, const struct ps_lane_block *block);
// The words stop: the lanes are off, or else only not recorded.
void ps_link_monitor_break(struct ps_link_monitor *monitor, ps_time time, bool off);
// The standard rate that was measured, or the measurement if it is near none; 0 if there were no
// words.
int ps_link_monitor_rate(const struct ps_link_monitor *monitor);
