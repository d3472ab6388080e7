// Decodes words into lines and frames, with DE taken from one slot, and feeds the rules that judge
// those. The monitor has one for the slot that the panel reads. If a fault has moved DE, it
// measures the source's timing with another.
#pragma once

#include "lvds/decode/line_decoder.h"
#include "lvds/rules/channel_rules.h"
#include "lvds/rules/de_rules.h"
#include "lvds/rules/unknown_rules.h"
#include "lvds/search/track.h"

struct ps_video_reader {
    struct ps_journal *journal; // for the timeline; may be NULL
    struct ps_line_decoder lines;
    struct ps_frame_finder frames;
    struct ps_raster_rules raster;
    struct ps_de_rules de;
    struct ps_channel_rules channels;
    struct ps_unknown_rules unknown;
};

// `frames` may be NULL. The heights are as in struct ps_frame_finder.
struct ps_video_reader *ps_video_reader_create(struct ps_lvds_format format,
                                               struct ps_collector *frames,
                                               const int expected_heights[2],
                                               struct ps_journal *journal);
// Feeds it a recording, with DE taken from a track. It is left unbroken at the end.
void ps_video_reader_replay(struct ps_video_reader *reader, const struct ps_recording *recording,
                            struct ps_track_place de);
void ps_video_reader_destroy(struct ps_video_reader *reader);
