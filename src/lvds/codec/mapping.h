// Which bit of a pixel travels in which slot of which pair.
#pragma once

#include "base/pins.h"
#include "panel/lvds_format.h"
#include "video/frame.h"

// One channel's four data pairs for one clock: byte n is pair n, and its bit k is slot k.
typedef uint32_t ps_lvds_word;

// The clock pair in the same form: high for two slots, low for three, high for two.
enum { PS_CLOCK_4_3 = 0x63, PS_CLOCK_3_4 = 0x61, PS_SLOT_AT_RISE = 5 };
// How long a monitor may take to find that pattern, after the pairs start.
enum { PS_LVDS_LOCK_CLOCKS = 32 };

// Built once for a format, so that a pixel takes three or four look-ups.
struct ps_lvds_codec {
    ps_lvds_word components[3][256]; // red, green, blue
    ps_lvds_word de, hs, vs;
    ps_pixel pairs[PS_DATA_PAIRS][128];
};

void ps_lvds_codec_build(struct ps_lvds_codec *codec, struct ps_lvds_format format);
// "G0", "DE", "x" and so on. Bit 0 is the lowest at the mapping's own depth.
const char *ps_lvds_slot_name(struct ps_lvds_format format, int pair, int slot);

static inline ps_lvds_word ps_lvds_encode(const struct ps_lvds_codec *codec, ps_pixel pixel)
{
    return codec->components[0][pixel >> 16 & 0xFF] | codec->components[1][pixel >> 8 & 0xFF] |
           codec->components[2][pixel & 0xFF];
}

static inline ps_pixel ps_lvds_decode(const struct ps_lvds_codec *codec, ps_lvds_word word)
{
    return codec->pairs[0][word & 0x7F] | codec->pairs[1][word >> 8 & 0x7F] |
           codec->pairs[2][word >> 16 & 0x7F] | codec->pairs[3][word >> 24 & 0x7F];
}

enum { PS_CHANNEL_SEARCH = 8 }; // clocks either way

// Finds how many clocks after `*words` DE rises, the nearest first. It reads one word further back
// than it searches.
bool ps_find_de_rise(const ps_lvds_word *words, ps_lvds_word de, int *lag);
