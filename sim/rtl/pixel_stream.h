// What a receiver's pixel port gave during one block of link clocks.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    PS_STREAM_CLOCKS = 4096,
    PS_STREAM_WIDTH = 4, // the most pixels in a clock
    PS_BEAT_COUNT = 0x07,
    PS_BEAT_SOF = 0x08,
    PS_BEAT_EOL = 0x10,
    PS_BEAT_EOF = 0x20,
};

// A clock with a start or end of frame, or an end of line.
struct ps_stream_mark {
    uint32_t clock, first_pixel;
};

struct ps_pixel_stream {
    size_t pixel_count, mark_count;
    uint8_t beats[PS_STREAM_CLOCKS]; // for each clock, its pixel count and marks
    struct ps_stream_mark marks[PS_STREAM_CLOCKS];
    uint32_t pixels[PS_STREAM_WIDTH * (PS_STREAM_CLOCKS + 1)];
};
