#include "video/frame.h"

#include "base/memory.h"
#include "video/mode.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

struct ps_frame ps_frame_create(int width, int height, int bpc)
{
    return (struct ps_frame){width, height, bpc,
                             ps_allocate((size_t)width * (size_t)height, sizeof(ps_pixel))};
}

struct ps_frame ps_frame_centred(const struct ps_frame *frame, int width, int height)
{
    const struct ps_frame copy = ps_frame_create(width, height, frame->bpc);
    const int columns = PS_MIN(width, frame->width), rows = PS_MIN(height, frame->height);
    for (int y = 0; y < rows; y++)
        memcpy(ps_frame_row(&copy, (height - rows) / 2 + y) + (width - columns) / 2,
               ps_frame_row(frame, (frame->height - rows) / 2 + y) + (frame->width - columns) / 2,
               (size_t)columns * sizeof(ps_pixel));
    return copy;
}

void ps_frame_free(struct ps_frame *frame)
{
    free(frame->pixels);
    *frame = (struct ps_frame){0};
}

static void on_png_error(png_structp png, png_const_charp message)
{
    ps_error_set(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void ignore_png_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

// Leaves R, G, B, A bytes in each pixel.
static bool decode_png(png_structp png, png_infop info, struct ps_frame *frame,
                       struct ps_error *error)
{
    if (setjmp(png_jmpbuf(png)))
        return ps_fail_at(error, "not a readable PNG");
    png_read_info(png, info);
    const png_uint_32 width = png_get_image_width(png, info),
                      height = png_get_image_height(png, info);
    if (width > PS_MAX_ACTIVE || height > PS_MAX_ACTIVE)
        return ps_fail(error, "%ux%u is larger than the limit of %d a side", width, height,
                       PS_MAX_ACTIVE);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    *frame = ps_frame_create((int)width, (int)height, 8);
    for (int pass = 0; pass < passes; pass++) {
        for (int y = 0; y < frame->height; y++)
            png_read_row(png, (png_bytep)ps_frame_row(frame, y), NULL);
    }
    return true;
}

bool ps_frame_read_png(const char *path, struct ps_frame *frame, struct ps_error *error)
{
    *frame = (struct ps_frame){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return ps_fail(error, "%s: %s", path, strerror(errno));
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_png_error, ignore_png_warning);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    const bool decoded =
        info ? decode_png(png, info, frame, error) : ps_fail(error, "out of memory");
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    if (!decoded) {
        ps_frame_free(frame);
        return ps_fail_at(error, "%s", path);
    }
    for (ps_pixel *pixel = frame->pixels; pixel < ps_frame_row(frame, frame->height); pixel++) {
        const uint8_t *rgba = (const uint8_t *)pixel;
        ps_pixel flat = 0;
        for (int i = 0; i < 3; i++)
            flat = flat << 8 | ((ps_pixel)rgba[i] * rgba[3] + 127) / 255;
        *pixel = flat;
    }
    return true;
}

static bool encode_png(png_structp png, png_infop info, const struct ps_frame *frame)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, (png_uint_32)frame->width, (png_uint_32)frame->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    // The default effort would take as long as simulating the frame.
    png_set_compression_level(png, 1);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_write_info(png, info);
    for (int y = 0; y < frame->height; y++) {
        uint8_t row[3 * PS_MAX_ACTIVE], *out = row;
        for (int x = 0; x < frame->width; x++) {
            ps_pixel pixel = ps_frame_row(frame, y)[x];
            if (frame->bpc == 6)
                pixel |= pixel >> 6 & 0x030303;
            *out++ = (uint8_t)(pixel >> 16);
            *out++ = (uint8_t)(pixel >> 8);
            *out++ = (uint8_t)pixel;
        }
        png_write_row(png, row);
    }
    png_write_end(png, info);
    return true;
}

struct ps_png ps_frame_png(const struct ps_frame *frame)
{
    struct ps_png file = {0};
    struct ps_error error;
    if (!frame->pixels)
        return file;
    FILE *stream = ps_required(open_memstream(&file.bytes, &file.size));
    png_structp png = ps_required(
        png_create_write_struct(PNG_LIBPNG_VER_STRING, &error, on_png_error, ignore_png_warning));
    png_infop info = ps_required(png_create_info_struct(png));
    png_init_io(png, stream);
    const bool encoded = encode_png(png, info, frame);
    png_destroy_write_struct(&png, &info);
    ps_required(fclose(stream) == 0 && encoded ? file.bytes : NULL);
    return file;
}
