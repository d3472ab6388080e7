#include "panel/edid.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

// Places and codes in the base block, from VESA E-EDID 1.4.
enum {
    VERSION = 0x12,
    VIDEO_INPUT = 0x14,
    DESCRIPTORS = 0x36,
    DESCRIPTOR_BYTES = 18,
    DESCRIPTOR_COUNT = 4,
    TAG_BRIGHTNESS = 0x02,
    TAG_DUMMY = 0x10,
    TAG_NAME = 0xFC,
    TAG_RANGES = 0xFD,
    TAG_COMMENT = 0xFE,
    INTERFACE_DISPLAYPORT = 5,
    EXTENSION_CTA = 0x02,
    EXTENSION_DISPLAYID = 0x70,
};

static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

uint8_t ps_edid_block_sum(const uint8_t *block)
{
    unsigned sum = 0;
    for (int i = 0; i < PS_EDID_BLOCK; i++)
        sum += block[i];
    return (uint8_t)sum;
}

static struct ps_mode read_timing(const uint8_t *d)
{
    struct ps_mode mode = {
        .clock_hz = (d[0] | d[1] << 8) * 1e4,
        .h = {.active = d[2] | (d[4] >> 4) << 8,
              .front = d[8] | (d[11] >> 6) << 8,
              .sync = d[9] | (d[11] >> 4 & 3) << 8,
              .sync_high = (d[17] & 0x12) == 0x12},
        .v = {.active = d[5] | (d[7] >> 4) << 8,
              .front = d[10] >> 4 | (d[11] >> 2 & 3) << 4,
              .sync = (d[10] & 15) | (d[11] & 3) << 4,
              .sync_high = (d[17] & 0x1C) == 0x1C},
    };
    mode.h.back = (d[3] | (d[4] & 15) << 8) - mode.h.front - mode.h.sync;
    mode.v.back = (d[6] | (d[7] & 15) << 8) - mode.v.front - mode.v.sync;
    return mode;
}

static void read_text(const uint8_t *descriptor, struct ps_edid_info *info)
{
    char text[14] = "";
    for (int i = 0; i < 13 && descriptor[5 + i] >= ' ' && descriptor[5 + i] <= '~'; i++)
        text[i] = (char)descriptor[5 + i];
    const char *trimmed = ps_trim(text);
    PS_APPEND(info->text, "%s%s", *info->text && *trimmed ? " " : "", trimmed);
}

// Bytes 5 to 8 are the least and most frame rate, and the least and most line rate. Bits 0 to 3 of
// byte 4 add 255 to them. Byte 9 is the highest clock, in tens of MHz.
static void read_ranges(const uint8_t *descriptor, struct ps_edid_info *info)
{
    int rates[4];
    for (int i = 0; i < 4; i++)
        rates[i] = descriptor[5 + i] + 255 * (descriptor[4] >> i & 1);
    info->ranges =
        (struct ps_edid_ranges){true, rates[0], rates[1], rates[2], rates[3], descriptor[9] * 1e7};
}

// The two highest brightnesses are stored halved. No datasheet says so, but only then do they rise
// with the duty and reach the luminance that the datasheets give.
static void read_brightness(const uint8_t *descriptor, struct ps_edid_info *info)
{
    const double duties[] = {0, descriptor[5], descriptor[6], descriptor[7], 255};
    const double nits[] = {descriptor[8], descriptor[9], 2 * descriptor[10], 2 * descriptor[14]};
    info->has_brightness = true;
    for (int i = 0; i < PS_BRIGHTNESS_POINTS; i++) {
        info->duty_percent[i] = duties[i + 1] * 100 / 255;
        info->nits[i] = nits[i];
        info->has_brightness &= duties[i + 1] >= duties[i] + (i < 3) && nits[i] > 0;
    }
}

double ps_edid_nits(const struct ps_edid_info *info, double duty_percent)
{
    if (!info->has_brightness)
        return NAN;
    int above = 0;
    while (above < PS_BRIGHTNESS_POINTS - 1 && !(duty_percent <= info->duty_percent[above]))
        above++;
    const double from_duty = above ? info->duty_percent[above - 1] : 0,
                 from_nits = above ? info->nits[above - 1] : 0;
    return from_nits + (info->nits[above] - from_nits) * (duty_percent - from_duty) /
                           (info->duty_percent[above] - from_duty);
}

static void add_mode(struct ps_edid_info *info, struct ps_mode mode)
{
    if (info->mode_count < PS_COUNT(info->modes))
        info->modes[info->mode_count++] = mode;
}

static void read_cta(const uint8_t *block, struct ps_edid_info *info)
{
    for (size_t at = block[2];
         at >= 4 && at + DESCRIPTOR_BYTES < PS_EDID_BLOCK && (block[at] || block[at + 1]);
         at += DESCRIPTOR_BYTES)
        add_mode(info, read_timing(block + at));
}

// Active, blanking, front porch with the polarity on top, and sync: each a word, less one.
static struct ps_axis read_displayid_axis(const uint8_t *d)
{
    struct ps_axis axis = {(d[0] | d[1] << 8) + 1, (d[4] | (d[5] & 0x7F) << 8) + 1,
                           (d[6] | d[7] << 8) + 1, .sync_high = d[5] >> 7};
    axis.back = (d[2] | d[3] << 8) + 1 - axis.front - axis.sync;
    return axis;
}

static void read_displayid(const uint8_t *block, struct ps_edid_info *info)
{
    enum { FIRST = 5, HEAD = 3, TIMING_BYTES = 20, TYPE_1 = 0x03, TYPE_7 = 0x22 };
    const size_t end = PS_MIN(FIRST + (size_t)block[2], PS_EDID_BLOCK - 2);
    for (size_t at = FIRST; at + HEAD <= end && at + HEAD + block[at + 2] <= end;
         at += HEAD + block[at + 2]) {
        for (size_t used = 0;
             (block[at] == TYPE_1 || block[at] == TYPE_7) && used + TIMING_BYTES <= block[at + 2];
             used += TIMING_BYTES) {
            const uint8_t *d = block + at + HEAD + used;
            add_mode(info,
                     (struct ps_mode){((d[0] | d[1] << 8 | d[2] << 16) + 1) *
                                          (block[at] == TYPE_1 ? 1e4 : 1e3),
                                      read_displayid_axis(d + 4), read_displayid_axis(d + 12)});
        }
    }
}

bool ps_edid_has_header(const uint8_t *bytes, size_t size)
{
    return size >= sizeof header && memcmp(bytes, header, sizeof header) == 0;
}

bool ps_edid_parse(const uint8_t *bytes, size_t size, struct ps_edid_info *info,
                   struct ps_error *error)
{
    if (size < PS_EDID_BLOCK)
        return ps_fail(error, "too short: an EDID has at least %d bytes, and this has %zu",
                       PS_EDID_BLOCK, size);
    if (!ps_edid_has_header(bytes, size))
        return ps_fail(error, "an EDID starts 00 FF FF FF FF FF FF 00, and this does not");

    *info = (struct ps_edid_info){.product = (unsigned)(bytes[10] | bytes[11] << 8),
                                  .year = 1990 + bytes[17],
                                  .version = bytes[VERSION],
                                  .revision = bytes[VERSION + 1],
                                  .width_mm = 10 * bytes[0x15],
                                  .height_mm = 10 * bytes[0x16]};
    for (int i = 0; i < 3; i++) {
        const int letter = (bytes[8] << 8 | bytes[9]) >> (10 - 5 * i) & 31;
        info->maker[i] = (char)(letter >= 1 && letter <= 26 ? '@' + letter : '?');
    }
    // These bits are reserved before version 1.4, but panels that claim 1.3 fill them in too.
    const int input = bytes[VIDEO_INPUT], depth = input >> 4 & 7;
    if (input & 0x80) {
        info->bpc = depth >= 1 && depth <= 6 ? 4 + 2 * depth : 0;
        info->displayport = (input & 15) == INTERFACE_DISPLAYPORT;
    }
    for (size_t i = 0; i < DESCRIPTOR_COUNT; i++) {
        const uint8_t *descriptor = bytes + DESCRIPTORS + i * DESCRIPTOR_BYTES;
        if (descriptor[0] || descriptor[1])
            add_mode(info, read_timing(descriptor));
        else if (descriptor[3] == TAG_NAME || descriptor[3] == TAG_COMMENT)
            read_text(descriptor, info);
        else if (descriptor[3] == TAG_RANGES)
            read_ranges(descriptor, info);
        else if (descriptor[3] == TAG_BRIGHTNESS)
            read_brightness(descriptor, info);
    }
    for (size_t n = 1; n <= bytes[PS_EDID_EXTENSION_COUNT] && (n + 1) * PS_EDID_BLOCK <= size;
         n++) {
        const uint8_t *block = bytes + n * PS_EDID_BLOCK;
        if (*block == EXTENSION_CTA)
            read_cta(block, info);
        else if (*block == EXTENSION_DISPLAYID)
            read_displayid(block, info);
    }
    return true;
}

void ps_edid_start(uint8_t *block, int bpc, bool displayport)
{
    enum { STANDARD_TIMINGS = 0x26, UNUSED_TIMING = 0x01 };
    memset(block, 0, PS_EDID_BLOCK);
    memcpy(block, header, sizeof header);
    block[VERSION] = 1;
    block[VERSION + 1] = 4;
    block[VIDEO_INPUT] =
        (uint8_t)(0x80 | (bpc - 4) / 2 << 4 | (displayport ? INTERFACE_DISPLAYPORT : 0));
    memset(block + STANDARD_TIMINGS, UNUSED_TIMING, DESCRIPTORS - STANDARD_TIMINGS);
    for (int i = 0; i < DESCRIPTOR_COUNT; i++)
        block[DESCRIPTORS + i * DESCRIPTOR_BYTES + 3] = TAG_DUMMY;
}

bool ps_edid_set_mode(uint8_t *block, const struct ps_mode *mode, struct ps_error *error)
{
    const struct ps_axis *h = &mode->h, *v = &mode->v;
    const int clock = (int)lround(mode->clock_hz / 1e4);
    const int h_blank = ps_axis_total(h) - h->active, v_blank = ps_axis_total(v) - v->active;
    if (clock > 0xFFFF || (h->active | h_blank | v->active | v_blank) > 0xFFF ||
        (h->front | h->sync) > 0x3FF || (v->front | v->sync) > 0x3F)
        return ps_fail(error, "an EDID timing holds at most 655.35 MHz, sizes of 4095, and front "
                              "porches and syncs of 1023 pixels or 63 lines");
    const int fields[] = {
        clock,
        clock >> 8,
        h->active,
        h_blank,
        h->active >> 8 << 4 | h_blank >> 8,
        v->active,
        v_blank,
        v->active >> 8 << 4 | v_blank >> 8,
        h->front,
        h->sync,
        (v->front & 15) << 4 | (v->sync & 15),
        h->front >> 8 << 6 | h->sync >> 8 << 4 | v->front >> 4 << 2 | v->sync >> 4,
        0,
        0,
        0,
        0,
        0,
        0x18 | v->sync_high << 2 | h->sync_high << 1,
    };
    for (size_t i = 0; i < PS_COUNT(fields); i++)
        block[DESCRIPTORS + i] = (uint8_t)fields[i];
    for (size_t i = 1; i < DESCRIPTOR_COUNT; i++) {
        uint8_t *descriptor = block + DESCRIPTORS + i * DESCRIPTOR_BYTES;
        if (descriptor[0] || descriptor[1]) {
            memset(descriptor, 0, DESCRIPTOR_BYTES);
            descriptor[3] = TAG_DUMMY;
        }
    }
    block[PS_EDID_BLOCK - 1] = (uint8_t)(block[PS_EDID_BLOCK - 1] - ps_edid_block_sum(block));
    return true;
}
