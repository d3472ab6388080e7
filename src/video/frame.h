// Pixels and pictures in memory, and as PNG files.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

// 0x00RRGGBB. A 6-bit component is left-aligned, with zeros below it.
typedef uint32_t ps_pixel;

static inline ps_pixel ps_depth_mask(int bpc)
{
    return bpc == 6 ? 0xFCFCFC : 0xFFFFFF;
}

struct ps_frame {
    int width, height, bpc;
    ps_pixel *pixels; // owned; NULL when there is no picture
};

struct ps_frame ps_frame_create(int width, int height, int bpc);
// A copy of another size: the same pixels, centred on black or cropped.
struct ps_frame ps_frame_centred(const struct ps_frame *frame, int width, int height);
void ps_frame_free(struct ps_frame *frame);

static inline ps_pixel *ps_frame_row(const struct ps_frame *frame, int y)
{
    return frame->pixels + (size_t)y * (size_t)frame->width;
}

// Any PNG. Sample values are taken as stored, whatever gamma the file declares; 16-bit samples are
// scaled to 8, and transparent parts are laid over black.
bool ps_frame_read_png(const char *path, struct ps_frame *frame, struct ps_error *error);
// A file's bytes; the caller frees them. None for a frame without pixels.
struct ps_png {
    char *bytes;
    size_t size;
};
// 6-bit values are widened as (v << 2) | (v >> 4).
struct ps_png ps_frame_png(const struct ps_frame *frame);
