// The source's duties in a stream, that a picture does not depend on: SR, VB-ID, Mvid and fill, and
// an MSA that is true.
#pragma once

#include "edp/codec/symbols.h"
#include "edp/decode/video_monitor.h"

// Zero-initialise one, and set `video`.
struct ps_stream_rules {
    const struct ps_video_monitor *video;

    bool sr_seen, in_frame;
    int blankings; // since the last SR, or since the stream was found
    int last_byte; // of Mvid
    // The byte that came nearest to the MSA's in this frame, and by how much it missed.
    int mvid_byte, mvid_miss;
    int frames_without_msa;
};

// After the video monitor has had the BS. `triples` is the four copies of VB-ID, Mvid and Maud.
void ps_stream_rules_blanking(struct ps_stream_rules *rules, ps_time time, bool reset,
                              const uint8_t triples[3 * PS_VBID_COPIES]);
// An active line: its bytes on each lane, the symbols from BE to BS, and the least from one FE to
// the next.
void ps_stream_rules_line(struct ps_stream_rules *rules, ps_time time, int lanes, size_t bytes,
                          int64_t symbols, int64_t unit);
void ps_stream_rules_msa(struct ps_stream_rules *rules, int mvid);
void ps_stream_rules_restart(struct ps_stream_rules *rules);
