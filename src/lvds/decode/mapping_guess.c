#include "lvds/decode/mapping_guess.h"

#include "video/mode.h"
#include "video/roughness.h"

// One picture must be this much rougher than the other for the choice to be more than a default.
#define CLEARLY 1.05

// The mean difference from the reference, or else from the pixels to the left and above.
static double roughness(const struct ps_word_picture *picture, struct ps_lvds_format format,
                        const struct ps_picture *reference)
{
    struct ps_lvds_codec codec;
    ps_pixel other[PS_MAX_ACTIVE] = {0};
    uint64_t sum = 0;
    const size_t width = (size_t)picture->width, height = picture->count / width;
    ps_lvds_codec_build(&codec, format);
    for (size_t y = 0; y < height; y++) {
        if (reference && y < (size_t)reference->height)
            ps_picture_draw(reference, 0, (int)y, other);
        for (size_t x = 0; x < width; x++) {
            const ps_pixel pixel = ps_lvds_decode(&codec, picture->words[y * width + x]);
            sum += (reference || y ? ps_pixel_distance(pixel, other[x]) : 0) +
                   (!reference && x ? ps_pixel_distance(pixel, other[x - 1]) : 0);
            other[x] = pixel;
        }
    }
    return (double)sum / (double)picture->count;
}

static bool uses_fourth_pair(const struct ps_word_picture *picture)
{
    ps_lvds_word changing = 0;
    for (size_t i = 0; i < picture->count; i++)
        changing |= picture->words[i];
    return changing >> 24;
}

enum ps_mapping ps_guess_mapping(const struct ps_word_picture *picture,
                                 struct ps_lvds_format format, const struct ps_picture *reference,
                                 ps_time time, struct ps_journal *journal)
{
    if (format.mapping == PS_JEIDA_18)
        return PS_JEIDA_18;
    format.mapping = PS_VESA_24;
    const double vesa = roughness(picture, format, reference);
    if (!uses_fourth_pair(picture) && !(reference && vesa == 0)) {
        PS_RAISE(journal, LVDS_MAPPING, PS_NOTE, time,
                 "the fourth pair is idle, so the picture is read as jeida-18");
        return PS_JEIDA_18;
    }
    format.mapping = PS_JEIDA_24;
    const double jeida = roughness(picture, format, reference);
    const enum ps_mapping best = jeida < vesa ? PS_JEIDA_24 : PS_VESA_24;
    const bool clear = PS_MAX(jeida, vesa) > CLEARLY * PS_MIN(jeida, vesa);
    PS_RAISE(journal, LVDS_MAPPING, clear || reference ? PS_NOTE : PS_WARNING, time,
             "the picture is read as %s%s: a pixel differs from %s by %.2f bits as vesa-24, and by "
             "%.2f as jeida-24. --set link.mapping or --panel overrides this",
             ps_mapping_name(best), clear ? "" : ", but it hardly tells",
             reference ? "the reference" : "its neighbours", vesa, jeida);
    return best;
}
