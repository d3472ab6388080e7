#include "video/picture.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

enum {
    BLACK = 0x000000,
    BLUE = 0x0000FF,
    GREEN = 0x00FF00,
    CYAN = 0x00FFFF,
    RED = 0xFF0000,
    MAGENTA = 0xFF00FF,
    YELLOW = 0xFFFF00,
    WHITE = 0xFFFFFF,
    TILE = 64, // of the DisplayPort patterns
};

static const ps_pixel bars[2][8] = {
    {WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE, BLACK},
    {BLUE, RED, MAGENTA, GREEN, CYAN, YELLOW, WHITE, BLACK},
};
static const ps_pixel ramp_colours[4] = {RED, GREEN, BLUE, WHITE};

static void fill(ps_pixel *line, int from, int to, ps_pixel colour)
{
    for (int x = from; x < to; x++)
        line[x] = colour;
}

static void fill_part(ps_pixel *line, int width, int part, int parts, ps_pixel colour)
{
    fill(line, width * part / parts, width * (part + 1) / parts, colour);
}

static void draw_noise(const struct ps_picture *picture, int64_t frame, int y, ps_pixel *line)
{
    uint64_t state = ps_hash(picture->seed ^ ps_hash((uint64_t)frame << 16 | (uint64_t)y));
    for (int x = 0; x < picture->width; x++)
        line[x] = (ps_pixel)ps_random(&state);
}

// Five decimal digits in a 3x5 font, and a block that moves along beneath them.
static void draw_frame_number(int64_t frame, int row, int width, ps_pixel *line)
{
    static const uint16_t glyphs[10] = {075557, 026227, 071747, 071717, 055711,
                                        074717, 074757, 071111, 075757, 075717};
    enum { COLUMNS = 96, DIGITS = 5, LAST_COLUMN = 57 };
    fill(line, 0, width, 0x303030);
    if (row == 7)
        fill_part(line, width, (int)(frame % 32), 32, WHITE);
    if (row < 1 || row > 5)
        return;
    for (int digit = 0; digit < DIGITS; digit++, frame /= 10) {
        for (int column = 0; column < 3; column++) {
            if (glyphs[frame % 10] >> (3 * (5 - row) + column) & 1)
                fill_part(line, width, LAST_COLUMN - 4 * digit - column, COLUMNS, WHITE);
        }
    }
}

// From the top: colour bars, the frame's number, four ramps, a block for each bit, and noise.
static void draw_test_card(const struct ps_picture *picture, int64_t frame, int y, ps_pixel *line)
{
    const int width = picture->width, band = y * 54 / picture->height;
    if (band < 16) {
        for (int bar = 0; bar < 8; bar++)
            fill_part(line, width, bar, 8, bars[0][bar]);
    } else if (band < 24) {
        draw_frame_number(frame, band - 16, width, line);
    } else if (band < 44) {
        const ps_pixel colour = ramp_colours[(band - 24) / 5],
                       step = (256U << 16) / (ps_pixel)width;
        for (int x = 0; x < width; x++)
            line[x] = ((ps_pixel)x * step >> 16) * 0x010101 & colour;
    } else if (band < 50) {
        for (int bit = 0; bit < 24; bit++)
            fill_part(line, width, bit, 24, (0x800000U >> bit) ^ (band < 47 ? BLACK : WHITE));
    } else {
        draw_noise(picture, frame, y, line);
        return;
    }
    // The two lowest bits are too faint to see. They count columns in red, lines in green and
    // frames in blue, so that no pixel above the noise equals its neighbours, or itself in the
    // frame before.
    const int shift = 8 - picture->bpc;
    const ps_pixel fixed = (ps_pixel)((y & 3) << 8 | (frame & 3));
    for (int x = 0; x < width; x++)
        line[x] = (line[x] & ~(0x030303U << shift)) | (((ps_pixel)x & 3) << 16 | fixed) << shift;
}

static void draw_pattern(const struct ps_picture *picture, int64_t frame, int y, ps_pixel *line)
{
    const int width = picture->width;
    switch (picture->pattern) {
    case PS_PATTERN_TESTCARD:
        draw_test_card(picture, frame, y, line);
        break;
    case PS_PATTERN_RAMP:
        for (int x = 0; x < width; x++)
            line[x] =
                ((ps_pixel)x << (8 - picture->bpc) & 0xFF) * 0x010101 & ramp_colours[y / TILE % 4];
        break;
    case PS_PATTERN_LINES:
        for (int x = 0; x < width; x++)
            line[x] = x % 2 ? BLACK : WHITE;
        break;
    case PS_PATTERN_SQUARES:
        for (int x = 0; x < width; x += TILE)
            fill(line, x, PS_MIN(x + TILE, width), bars[y / TILE % 2][x / TILE % 8]);
        break;
    case PS_PATTERN_NOISE:
        draw_noise(picture, frame, y, line);
        break;
    case PS_PATTERN_BLACK:
    case PS_PATTERN_WHITE:
        fill(line, 0, width, picture->pattern == PS_PATTERN_WHITE ? WHITE : BLACK);
        break;
    }
}

void ps_picture_draw(const struct ps_picture *picture, int64_t frame, int y, ps_pixel *line)
{
    if (picture->image)
        memcpy(line, ps_frame_row(picture->image, y), (size_t)picture->width * sizeof *line);
    else
        draw_pattern(picture, frame, y, line);
    const ps_pixel mask = ps_depth_mask(picture->bpc);
    for (int x = 0, width = picture->width; x < width; x++)
        line[x] &= mask;
}
