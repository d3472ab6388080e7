// The DisplayPort test CRC: x^16 + x^15 + x^2 + 1 over each of R, G and B, left-aligned in 16 bits.
#pragma once

#include "video/frame.h"

// Zero at the start of a frame.
struct ps_crc {
    uint16_t rgb[3];
};

void ps_crc_add(struct ps_crc *crc, const ps_pixel *pixels, size_t count);
bool ps_crc_equal(struct ps_crc a, struct ps_crc b);

struct ps_crc_text {
    char text[16];
};
struct ps_crc_text ps_crc_show(struct ps_crc crc);
