// The top decoder of the main link: descrambled lines and MSAs in; frames and their timing out.
#pragma once

#include "edp/codec/packing.h"
#include "edp/decode/events.h"
#include "video/collector.h"
#include "video/timing.h"

// A line seen before any MSA had said how to read it.
struct ps_held_line {
    ps_time time, end;
    size_t offset, length;
    int lanes;
    bool damaged;
};

// A BS that ended an active line.
struct ps_line_mark {
    bool set;
    int64_t number, position; // in BS, and in symbols
    ps_time time;
};

struct ps_frame_decoder {
    const struct ps_edp_sink *sink;
    struct ps_collector *frames;
    bool muted; // the pixels are coded in a way that is not modelled, so no frame is collected

    bool msa_valid; // for the present stream
    bool msa_seen;
    struct ps_msa msa, last_msa;
    ps_time msa_time;

    int64_t blankings;
    bool in_frame, start_seen, after_gap;
    bool damaged_gap;   // since the last frame ended
    int blank_lines;    // before this frame; -1 if unknown
    int previous_lines; // of the last frame, if it was whole
    int fitting_lines;  // of this frame
    struct ps_stream_frame frame;
    struct ps_line_mark last_line;
    struct ps_line_mark span_start, run_start; // of the steady lines: in this frame, and over all
    int64_t period;                            // of the last line, in symbols; 0 if unknown

    // The best that has been measured
    struct ps_measured_video {
        bool over_frames; // `line_seconds` was measured across blanking too
        double line_seconds, line_symbols, span_symbols;
        int v_active, v_total;
    } measured;

    PS_LIST(uint8_t) held_bytes;
    PS_LIST(struct ps_held_line) held_lines;
    struct ps_stream_frame held_frame; // if `lines` is not 0
};

// The line that the BS at `position` ends. It fills in the line's place and period, and emits it.
void ps_frames_line(struct ps_frame_decoder *decoder, ps_time time, int64_t position,
                    struct ps_stream_line *line);
// Each BS, after any line that it ends.
void ps_frames_blanking(struct ps_frame_decoder *decoder, ps_time time,
                        const struct ps_blanking *blanking);
void ps_frames_msa(struct ps_frame_decoder *decoder, ps_time time, struct ps_msa_arrival arrival);
// The stream has ended or was lost.
void ps_frames_interrupt(struct ps_frame_decoder *decoder, ps_time time);

struct ps_timing ps_frames_timing(const struct ps_frame_decoder *decoder, double symbol_hz);
void ps_frame_decoder_free(struct ps_frame_decoder *decoder);
