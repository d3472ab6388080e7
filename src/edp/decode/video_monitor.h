// The monitor's top layer for the main link: descrambled lines and MSAs in; frames and timing out.
#pragma once

#include "edp/codec/msa.h"
#include "edp/codec/packing.h"
#include "video/collector.h"
#include "video/timing.h"

// One active line, as each lane carried it.
struct ps_packed_line {
    ps_time time;
    int lanes;
    size_t length; // of each lane's bytes
    const uint8_t *bytes[PS_MAX_LANES];
};

// A line seen before any MSA had said how to read it.
struct ps_held_line {
    ps_time time;
    size_t offset, length;
};

// Zero-initialise one, and set the first three fields.
struct ps_video_monitor {
    struct ps_journal *journal;
    struct ps_collector *frames;
    int most_bpc; // 0 if no panel is named

    bool msa_valid; // for the present stream
    bool msa_seen;
    struct ps_msa msa, last_msa;
    ps_time msa_time;

    bool after_gap, in_frame;
    int active_lines;
    int64_t line; // counts BS
    // Where the first whole frame of this stream began, and where the latest began.
    struct ps_line_mark {
        bool set;
        int64_t line, position;
        ps_time time;
    } run_start, frame_start, last_line;
    int64_t line_symbols; // of the last line; 0 if unknown

    struct ps_measured {
        ps_time time;
        double line_seconds, line_symbols;
        int v_active, v_total;
    } measured;

    PS_LIST(uint8_t) held_bytes;
    PS_LIST(struct ps_held_line) held_lines;
    int held_lanes;
    bool held_whole;
};

// Each BS, after the line that it ends. `position` counts symbols.
void ps_video_blanking(struct ps_video_monitor *monitor, ps_time time, int64_t position,
                       bool vertical);
void ps_video_line(struct ps_video_monitor *monitor, const struct ps_packed_line *line);
void ps_video_msa(struct ps_video_monitor *monitor, ps_time time, const struct ps_msa *msa,
                  int lanes, double symbol_hz);
// The stream has ended or was lost.
void ps_video_interrupt(struct ps_video_monitor *monitor);

struct ps_timing ps_video_timing(const struct ps_video_monitor *monitor, double symbol_hz);
void ps_video_monitor_free(struct ps_video_monitor *monitor);
