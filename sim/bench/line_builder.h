// Turns a receiver's pixel stream into the lines and frames of a collector.
#pragma once

#include "rtl/pixel_stream.h"
#include "video/collector.h"
#include "video/mode.h"

// Zero-initialise one, and set `frames`.
struct ps_line_builder {
    struct ps_collector *frames;
    // The receiver's idea of the picture. A height of 0 leaves frames open until their end is
    // marked.
    int width, height, bpc;

    uint64_t pixels_seen;
    unsigned marks_seen;
    int count;
    ps_pixel line[PS_MAX_ACTIVE];
};

// `span` gives the time of each clock.
void ps_line_builder_feed(struct ps_line_builder *builder, const struct ps_pixel_stream *stream,
                          const struct ps_span *span);
// Names an output that a user's receiver never raised.
void ps_line_builder_judge(const struct ps_line_builder *builder, struct ps_journal *journal);
