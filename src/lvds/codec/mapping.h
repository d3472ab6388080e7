// Which bit of a pixel travels in which slot of which pair.
#pragma once

#include "base/pins.h"
#include "panel/lvds_format.h"
#include "video/frame.h"

// One channel's four data pairs for one clock: byte n is pair n, and its bit k is slot k.
typedef uint32_t ps_lvds_word;

// The clock pair in the same form. On the wire, first slot first, these are 1100011 and 1000011,
// and both rise at the start of slot 5 (THine THC63LVDM83D; Xilinx's 7:1 transmitter offers both).
enum { PS_CLOCK_4_3 = 0x63, PS_CLOCK_3_4 = 0x61, PS_SLOT_AT_RISE = 5 };
// How long a clock may take to start or stop: twice the 16 words after which the receiver locks.
enum { PS_LVDS_LOCK_CLOCKS = 32 };

// In every mapping DE is on d2, and only the 24-bit ones use d3 (Linux, lvds-data-mapping.yaml).
enum { PS_DE_PAIR = 2, PS_FOURTH_PAIR = 3, PS_ALL_SLOTS = 0x7F };

static inline int ps_de_slot(bool mirror)
{
    return mirror ? PS_SLOTS - 1 : 0;
}

static inline ps_lvds_word ps_slot_bit(int pair, int slot)
{
    return 1U << (8 * pair + slot);
}

static inline unsigned ps_slots_of(ps_lvds_word word, int pair)
{
    return word >> 8 * pair & PS_ALL_SLOTS;
}

// The data pairs of both channels are numbered as wires: d0 to d3, and then d0_b to d3_b.
enum { PS_DATA_WIRES = PS_MAX_CHANNELS * PS_DATA_PAIRS };

static inline int ps_data_wire(int channel, int pair)
{
    return channel * PS_DATA_PAIRS + pair;
}

static inline enum ps_role ps_data_wire_role(int wire)
{
    return ps_pair_role(wire / PS_DATA_PAIRS, wire % PS_DATA_PAIRS);
}

// The set of wires that a format uses, with a bit for each.
static inline unsigned ps_data_wires(struct ps_lvds_format format)
{
    const unsigned first = (1U << ps_mapping_pairs(format.mapping)) - 1;
    return format.channels == 2 ? first | first << PS_DATA_PAIRS : first;
}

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

// How many clocks either way the second channel's DE is looked for: four times what the receiver
// lines up, and under half of the shortest line.
enum { PS_CHANNEL_SEARCH = 12 };

// Finds how many clocks after `*words` DE rises, the nearest first. It reads one word further back
// than it searches.
bool ps_find_de_rise(const ps_lvds_word *words, ps_lvds_word de, int *lag);
