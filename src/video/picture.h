// What a source sends. Any line of any frame can be drawn at any time, so nothing sent is stored.
#pragma once

#include "video/frame.h"

#define PS_PATTERN_NAMES "testcard|ramp|lines|squares|noise|black|white"

enum ps_pattern {
    PS_PATTERN_TESTCARD,
    PS_PATTERN_RAMP,
    PS_PATTERN_LINES,
    PS_PATTERN_SQUARES,
    PS_PATTERN_NOISE,
    PS_PATTERN_BLACK,
    PS_PATTERN_WHITE,
};

struct ps_picture {
    enum ps_pattern pattern;
    int width, height, bpc;
    uint64_t seed;
    const struct ps_frame *image; // replaces the pattern; borrowed, and of the picture's size
};

// Writes `width` pixels.
void ps_picture_draw(const struct ps_picture *picture, int64_t frame, int y, ps_pixel *line);
