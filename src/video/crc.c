#include "video/crc.h"

#include "base/text.h"

#include <pthread.h>
#include <string.h>

enum { POLYNOMIAL = 0x8005, STRIDE = 8 };

// shifted[n][b] is the byte b, at the top of the register, after n + 1 pixels of zeros;
// shifted_low is the same for the bottom of the register, after 1 and STRIDE pixels.
static uint16_t shifted[STRIDE][256], shifted_low[2][256];

static uint16_t after_pixels(unsigned value, int pixels)
{
    for (int bit = 0; bit < 16 * pixels; bit++)
        value = value << 1 ^ (value & 0x8000 ? POLYNOMIAL : 0);
    return (uint16_t)value;
}

static void build_tables(void)
{
    for (unsigned byte = 0; byte < 256; byte++) {
        for (int n = 0; n < STRIDE; n++)
            shifted[n][byte] = after_pixels(byte << 8, n + 1);
        shifted_low[0][byte] = after_pixels(byte, 1);
        shifted_low[1][byte] = after_pixels(byte, STRIDE);
    }
}

static inline uint16_t add_component(unsigned crc, const ps_pixel *pixels, size_t count, int shift)
{
    for (; count >= STRIDE; count -= STRIDE, pixels += STRIDE) {
        unsigned next = shifted_low[1][crc & 0xFF] ^
                        shifted[STRIDE - 1][(crc >> 8 ^ pixels[0] >> shift) & 0xFF];
        for (int n = 1; n < STRIDE; n++)
            next ^= shifted[STRIDE - 1 - n][pixels[n] >> shift & 0xFF];
        crc = next;
    }
    for (; count; count--, pixels++)
        crc = shifted_low[0][crc & 0xFF] ^ shifted[0][(crc >> 8 ^ *pixels >> shift) & 0xFF];
    return (uint16_t)crc;
}

void ps_crc_add(struct ps_crc *crc, const ps_pixel *pixels, size_t count)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
    crc->rgb[0] = add_component(crc->rgb[0], pixels, count, 16);
    crc->rgb[1] = add_component(crc->rgb[1], pixels, count, 8);
    crc->rgb[2] = add_component(crc->rgb[2], pixels, count, 0);
}

bool ps_crc_equal(struct ps_crc a, struct ps_crc b)
{
    return memcmp(a.rgb, b.rgb, sizeof a.rgb) == 0;
}

struct ps_crc_text ps_crc_show(struct ps_crc crc)
{
    struct ps_crc_text shown;
    PS_FORMAT(shown.text, "%04X %04X %04X", crc.rgb[0], crc.rgb[1], crc.rgb[2]);
    return shown;
}
