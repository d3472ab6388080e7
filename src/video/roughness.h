// How unlike two pixels are, for telling a natural picture from a scrambled one.
#pragma once

#include "video/frame.h"

// The bits that the three differences need. Unlike their sum, it lets no few sharp edges outweigh
// a picture's many gentle slopes.
static inline unsigned ps_pixel_distance(ps_pixel a, ps_pixel b)
{
    unsigned bits = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const int difference = (int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF);
        bits += 31 - (unsigned)__builtin_clz(
                         2U * (unsigned)(difference < 0 ? -difference : difference) + 1);
    }
    return bits;
}
