// Pixels to each lane's bytes and back. Pixel x travels on lane x mod L, as R, G, B, each MSB
// first.
#pragma once

#include "video/frame.h"
#include "video/mode.h"

// Room for one lane's share of any line, and for the last group of pixels to overhang it.
enum { PS_LANE_LINE_BYTES = 3 * PS_MAX_ACTIVE + 16 };

struct ps_packing {
    int width, lanes, bpc;
};

// The same on every lane; those with a pixel fewer are padded with zeros.
size_t ps_packed_bytes(struct ps_packing packing);
void ps_pack_lane(struct ps_packing packing, int lane, const ps_pixel *line,
                  uint8_t bytes[PS_LANE_LINE_BYTES]);
void ps_unpack_lane(struct ps_packing packing, int lane, const uint8_t *bytes, ps_pixel *line);
