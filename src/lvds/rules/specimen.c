#include "lvds/rules/specimen.h"

#include <string.h>

enum { MARGIN = PS_CHANNEL_SEARCH + 2 };

size_t ps_list_suspects(struct ps_lvds_format format, int driven_pairs,
                        struct ps_suspect suspects[PS_MOST_SUSPECTS])
{
    struct ps_suspect *next = suspects;
    const int pairs = ps_mapping_pairs(format.mapping), wires = format.channels * PS_DATA_PAIRS;
    const unsigned all = ((1U << pairs) - 1) * (format.channels == 2 ? 0x11 : 1);
    *next++ = (struct ps_suspect){PS_SUSPECT_NOTHING, .format = format};
    for (int mirror = 0; mirror < 2; mirror++) {
        // The mapping with more bits goes first: jeida-18 fits whatever jeida-24 does.
        for (int step = 0; step <= PS_MAPPING_COUNT; step++) {
            const enum ps_mapping mapping =
                step ? (enum ps_mapping)(PS_MAPPING_COUNT - step) : format.mapping;
            const bool same_picture =
                !mirror && format.mapping == PS_JEIDA_24 && mapping == PS_JEIDA_18;
            if (!same_picture && (step ? mapping != format.mapping : mirror) &&
                (!step || ps_mapping_pairs(mapping) <= driven_pairs))
                *next++ = (struct ps_suspect){
                    PS_SUSPECT_FORMAT,
                    .format = {mapping, format.mirror != mirror, format.channels}};
        }
    }
    if (format.channels == 2)
        *next++ = (struct ps_suspect){PS_SUSPECT_CROSSED, .format = format};
    // An inverted clock pair rises where it should fall, so the receiver cuts its words that much
    // later.
    for (unsigned channels = 1; channels < 1U << format.channels; channels++) {
        for (int high = 4; high >= 3; high--)
            *next++ = (struct ps_suspect){PS_SUSPECT_CLOCK_INVERTED, format, .other = high,
                                          .wires = channels};
    }
    *next++ = (struct ps_suspect){PS_SUSPECT_INVERTED, format, .wires = all};
    for (int wire = 0; wire < wires; wire++) {
        if (!(all >> wire & 1))
            continue;
        *next++ = (struct ps_suspect){PS_SUSPECT_INVERTED, format, .wires = 1U << wire};
        for (int other = wire + 1; other < wires; other++) {
            if (all >> other & 1)
                *next++ = (struct ps_suspect){PS_SUSPECT_SWAPPED, format, wire, .other = other};
        }
        for (int late = -2; late <= 2; late++)
            *next++ = (struct ps_suspect){late ? PS_SUSPECT_LATE : PS_SUSPECT_STUCK, format, wire,
                                          .other = late};
    }
    *next++ = (struct ps_suspect){PS_SUSPECT_REVERSED, .format = format};
    *next++ = (struct ps_suspect){PS_SUSPECT_DE_INVERTED, .format = format};
    for (int late = -2; late <= 2; late += late == -1 ? 2 : 1)
        *next++ = (struct ps_suspect){PS_SUSPECT_CLOCK_LATE, format, .other = late};
    for (int high = 4; high >= 3; high--)
        *next++ = (struct ps_suspect){PS_SUSPECT_ALL_INVERTED, format, .other = high, .wires = all};
    return (size_t)(next - suspects);
}

// Where the slots that were meant for a wire are to be found, and how many slots late.
static int find_wire(const struct ps_suspect *suspect, int wire, int *late)
{
    const int channel = wire / PS_DATA_PAIRS, pair = wire % PS_DATA_PAIRS,
              pairs = ps_mapping_pairs(suspect->format.mapping);
    *late = suspect->kind == PS_SUSPECT_LATE && wire == suspect->wire ? suspect->other
            : suspect->kind == PS_SUSPECT_CLOCK_LATE || suspect->kind == PS_SUSPECT_ALL_INVERTED ||
                    (suspect->kind == PS_SUSPECT_CLOCK_INVERTED && suspect->wires >> channel & 1)
                ? -suspect->other
                : 0;
    if (suspect->kind == PS_SUSPECT_CROSSED)
        return wire ^ PS_DATA_PAIRS;
    if (suspect->kind == PS_SUSPECT_SWAPPED && (wire == suspect->wire || wire == suspect->other))
        return suspect->wire + suspect->other - wire;
    return suspect->kind == PS_SUSPECT_REVERSED && pair < pairs ? wire + pairs - 1 - 2 * pair
                                                                : wire;
}

static void undo(const struct ps_specimen *specimen, const struct ps_suspect *suspect,
                 ps_lvds_word words[PS_MAX_CHANNELS][PS_SPECIMEN_CLOCKS])
{
    for (int wire = 0; wire < suspect->format.channels * PS_DATA_PAIRS; wire++) {
        int late;
        const int found = find_wire(suspect, wire, &late), from = 8 * (found % PS_DATA_PAIRS),
                  to = 8 * (wire % PS_DATA_PAIRS);
        const unsigned flip =
            (suspect->kind == PS_SUSPECT_INVERTED || suspect->kind == PS_SUSPECT_ALL_INVERTED) &&
                    suspect->wires >> wire & 1
                ? 0x7F
                : 0;
        const ps_lvds_word *in = specimen->words[found / PS_DATA_PAIRS];
        ps_lvds_word *restrict out = words[wire / PS_DATA_PAIRS];
        for (size_t i = 1; i + 1 < specimen->count; i++) {
            const unsigned slots = (in[i - 1] >> from & 0x7F) | (in[i] >> from & 0x7F) << 7 |
                                   (in[i + 1] >> from & 0x7F) << 14;
            out[i] |= ((slots >> (PS_SLOTS + late) & 0x7F) ^ flip) << to;
        }
    }
}

static void read_line(ps_lvds_word words[PS_MAX_CHANNELS][PS_SPECIMEN_CLOCKS],
                      const struct ps_suspect *suspect, const struct ps_lvds_codec *codec,
                      struct ps_specimen_line *line)
{
    const int channels = suspect->format.channels;
    const ps_lvds_word *starts[PS_MAX_CHANNELS] = {words[0] + line->start, words[1] + line->start};
    int lag;
    if (channels == 2 && ps_find_de_rise(starts[1], codec->de, &lag))
        starts[1] += lag;
    const ps_lvds_word *watched = starts[suspect->wire / PS_DATA_PAIRS];
    const int shift = 8 * (suspect->wire % PS_DATA_PAIRS);
    const unsigned level = watched[-1] >> shift & 0x7F;
    line->wire_still = level == 0 || level == 0x7F;
    for (int x = 0; x < line->width; x++) {
        line->pixels[x] = ps_lvds_decode(codec, starts[x % channels][x / channels]);
        line->wire_still &= (watched[x / channels] >> shift & 0x7F) == level;
    }
}

void ps_specimen_read(const struct ps_specimen *specimen, const struct ps_suspect *suspect,
                      const struct ps_lvds_codec *codec, int expected_width,
                      struct ps_specimen_lines *lines)
{
    ps_lvds_word words[PS_MAX_CHANNELS][PS_SPECIMEN_CLOCKS] = {{0}};
    size_t shortest_gap = SIZE_MAX, start = 0, end = 0;
    lines->count = 0;
    lines->regular = true;
    undo(specimen, suspect, words);
    for (size_t at = 0; suspect->kind == PS_SUSPECT_DE_INVERTED && at < specimen->count; at++) {
        words[0][at] ^= codec->de;
        words[1][at] ^= codec->de;
    }
    for (size_t at = MARGIN; at + MARGIN < specimen->count && lines->count < PS_SPECIMEN_LINES;
         at++) {
        const bool de = words[0][at] & codec->de;
        if (de == ((words[0][at - 1] & codec->de) != 0))
            continue;
        if (de && end)
            shortest_gap = PS_MIN(shortest_gap, at - end);
        *(de ? &start : &end) = at;
        if (de || !start)
            continue;
        struct ps_specimen_line *line = &lines->lines[lines->count++];
        line->start = start;
        line->width =
            (int)PS_MIN((end - start) * (size_t)suspect->format.channels, PS_SPECIMEN_CLOCKS);
        lines->regular &= line->width == lines->lines[0].width;
        read_line(words, suspect, codec, line);
    }
    const int width = lines->count ? lines->lines[0].width : 0;
    lines->regular &=
        lines->count > 1 && (width == expected_width ||
                             (size_t)width > shortest_gap * (size_t)suspect->format.channels);
}
