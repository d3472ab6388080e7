#include "edp/codec/packing.h"

#include <string.h>

size_t ps_packed_bytes(struct ps_packing packing)
{
    const int pixels = (packing.width + packing.lanes - 1) / packing.lanes;
    return (size_t)(pixels * 3 * packing.bpc + 7) / 8;
}

void ps_pack_lane(struct ps_packing packing, int lane, const ps_pixel *line,
                  uint8_t bytes[PS_LANE_LINE_BYTES])
{
    uint8_t *out = bytes;
    if (packing.bpc == 8) {
        for (int x = lane; x < packing.width; x += packing.lanes) {
            const ps_pixel pixel = line[x];
            *out++ = (uint8_t)(pixel >> 16);
            *out++ = (uint8_t)(pixel >> 8);
            *out++ = (uint8_t)pixel;
        }
    } else {
        uint32_t bits = 0;
        int held = 0;
        for (int x = lane; x < packing.width; x += packing.lanes) {
            const ps_pixel pixel = line[x];
            bits = bits << 18 | (pixel >> 6 & 0x3F000) | (pixel >> 4 & 0xFC0) | (pixel >> 2 & 0x3F);
            for (held += 18; held >= 8; held -= 8)
                *out++ = (uint8_t)(bits >> (held - 8));
        }
        if (held)
            *out++ = (uint8_t)(bits << (8 - held));
    }
    memset(out, 0, ps_packed_bytes(packing) - (size_t)(out - bytes));
}

void ps_unpack_lane(struct ps_packing packing, int lane, const uint8_t *bytes, ps_pixel *line)
{
    if (packing.bpc == 8) {
        for (int x = lane; x < packing.width; x += packing.lanes, bytes += 3)
            line[x] = (ps_pixel)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
        return;
    }
    uint32_t bits = 0;
    int held = 0;
    for (int x = lane; x < packing.width; x += packing.lanes) {
        for (; held < 18; held += 8)
            bits = bits << 8 | *bytes++;
        held -= 18;
        const uint32_t pixel = bits >> held;
        line[x] = (pixel << 6 & 0xFC0000) | (pixel << 4 & 0xFC00) | (pixel << 2 & 0xFC);
    }
}
