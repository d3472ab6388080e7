#include "lvds/codec/mapping.h"

#include <string.h>

// As in Linux's lvds-data-mapping binding, slot 0 first.
static const char slots[PS_MAPPING_COUNT][PS_DATA_PAIRS][PS_SLOTS][3] = {
    [PS_JEIDA_18] = {{"G0", "R5", "R4", "R3", "R2", "R1", "R0"},
                     {"B1", "B0", "G5", "G4", "G3", "G2", "G1"},
                     {"DE", "VS", "HS", "B5", "B4", "B3", "B2"},
                     {"x", "x", "x", "x", "x", "x", "x"}},
    [PS_JEIDA_24] = {{"G2", "R7", "R6", "R5", "R4", "R3", "R2"},
                     {"B3", "B2", "G7", "G6", "G5", "G4", "G3"},
                     {"DE", "VS", "HS", "B7", "B6", "B5", "B4"},
                     {"x", "B1", "B0", "G1", "G0", "R1", "R0"}},
    [PS_VESA_24] = {{"G0", "R5", "R4", "R3", "R2", "R1", "R0"},
                    {"B1", "B0", "G5", "G4", "G3", "G2", "G1"},
                    {"DE", "VS", "HS", "B5", "B4", "B3", "B2"},
                    {"x", "B7", "B6", "G7", "G6", "R7", "R6"}},
};

const char *ps_lvds_slot_name(struct ps_lvds_format format, int pair, int slot)
{
    return slots[format.mapping][pair][format.mirror ? PS_SLOTS - 1 - slot : slot];
}

static void place_colour_bit(struct ps_lvds_codec *codec, int component, int bit, int pair,
                             int slot)
{
    for (unsigned value = 0; value < 256; value++) {
        codec->components[component][value] |= (value >> bit & 1) << (8 * pair + slot);
        codec->pairs[pair][value % 128] |= (value >> slot & 1) << (8 * (2 - component) + bit);
    }
}

void ps_lvds_codec_build(struct ps_lvds_codec *codec, struct ps_lvds_format format)
{
    static const char colours[] = "RGB";
    memset(codec, 0, sizeof *codec);
    for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
        for (int slot = 0; slot < PS_SLOTS; slot++) {
            const char *name = ps_lvds_slot_name(format, pair, slot),
                       *colour = strchr(colours, *name);
            if (colour)
                place_colour_bit(codec, (int)(colour - colours),
                                 name[1] - '0' + 8 - ps_mapping_bpc(format.mapping), pair, slot);
            else if (*name != 'x')
                *(*name == 'D'   ? &codec->de
                  : *name == 'H' ? &codec->hs
                                 : &codec->vs) = 1U << (8 * pair + slot);
        }
    }
}

bool ps_find_de_rise(const ps_lvds_word *words, ps_lvds_word de, int *lag)
{
    for (int step = 0; step <= 2 * PS_CHANNEL_SEARCH; step++) {
        const int at = (step % 2 ? step + 1 : -step) / 2;
        if (words[at] & de && !(words[at - 1] & de)) {
            *lag = at;
            return true;
        }
    }
    return false;
}
