// The trial without a reference picture. Each verdict gives its evidence, and says how sure it is.
#include "lvds/rules/suspect_trial.h"

#include "base/text.h"
#include "video/roughness.h"

#include <math.h>

// How much smoother another reading must be.
#define PROBABLY 1.06
#define VERY_LIKELY 1.2

struct reading {
    size_t regular_specimens, still_lines, lines;
    size_t fitting_specimens; // regular, evenly spaced, and as wide as the panel if there is one
    int width;
    double roughness; // bits for each pixel
    ps_time time;
};

// A colour bit can be high for whole lines too, but skips some. DE skips only between frames.
static bool is_evenly_spaced(const struct ps_specimen_lines *lines)
{
    size_t pitch = SIZE_MAX, skips = 0;
    for (size_t i = 1; i < lines->count; i++)
        pitch = PS_MIN(pitch, lines->lines[i].start - lines->lines[i - 1].start);
    for (size_t i = 1; i < lines->count; i++)
        skips += lines->lines[i].start - lines->lines[i - 1].start > pitch * 3 / 2;
    return skips <= 1;
}

static struct reading read_as(const struct ps_trial *trial, const struct ps_suspect *suspect,
                              struct ps_specimen_lines *lines)
{
    struct ps_lvds_codec codec;
    struct reading reading = {0};
    double pixels = 0;
    ps_lvds_codec_build(&codec, suspect->format);
    for (size_t n = 0; n < trial->count; n++) {
        ps_specimen_read(trial->specimens[n], suspect, &codec, trial->width, lines);
        if (!lines->regular)
            continue;
        reading.time = reading.regular_specimens++ ? reading.time : trial->specimens[n]->time;
        reading.width = lines->lines[0].width;
        reading.fitting_specimens +=
            is_evenly_spaced(lines) && (!trial->width || reading.width == trial->width);
        for (const struct ps_specimen_line *line = lines->lines + 1;
             line < lines->lines + lines->count; line++) {
            unsigned bits = 0;
            for (int x = 1; x < line->width; x++)
                bits += ps_pixel_distance(line->pixels[x], line->pixels[x - 1]) +
                        ps_pixel_distance(line->pixels[x], line[-1].pixels[x]);
            reading.roughness += bits;
            reading.still_lines += line->wire_still;
            reading.lines++;
            pixels += line->width;
        }
    }
    reading.roughness /= pixels + 1;
    // A few specimens fit by chance.
    if (2 * reading.fitting_specimens <= reading.regular_specimens)
        reading.fitting_specimens = 0;
    return reading;
}

// The bits of a wire that are high in every blanking word of its channel, and those that are in
// any.
static void survey_blanking(const struct ps_trial *trial, int channel, ps_lvds_word de,
                            ps_lvds_word *always, ps_lvds_word *ever)
{
    *always = UINT32_MAX;
    *ever = 0;
    for (size_t n = 0; n < trial->count; n++) {
        for (size_t at = 0; at < trial->specimens[n]->count; at++) {
            const ps_lvds_word word = trial->specimens[n]->words[channel][at];
            if (word && !(word & de)) {
                *always &= word;
                *ever |= word;
            }
        }
    }
}

// Most sources send black in blanking, so a lone pair that is all ones there is probably inverted.
static bool idles_high_alone(const struct ps_trial *trial, int wire)
{
    struct ps_lvds_codec codec;
    ps_lvds_word always, ever;
    const ps_lvds_word pair = 0x7FU << 8 * (wire % PS_DATA_PAIRS);
    ps_lvds_codec_build(&codec, trial->format);
    survey_blanking(trial, wire / PS_DATA_PAIRS, codec.de, &always, &ever);
    return (always & pair) == pair && (ever & ~(codec.hs | codec.vs)) == pair;
}

static bool try_colours(const struct ps_trial *trial, const struct ps_suspect *suspect,
                        struct reading plain, struct ps_specimen_lines *lines)
{
    const bool recolours =
        suspect->kind == PS_SUSPECT_FORMAT && suspect->format.mirror == trial->format.mirror &&
        trial->width &&
        (suspect->format.mapping == PS_VESA_24 ||
         (trial->format.mapping == PS_VESA_24 && suspect->format.mapping == PS_JEIDA_24));
    if (suspect->kind == PS_SUSPECT_STUCK && suspect->wire % PS_DATA_PAIRS != 3) {
        const struct reading reading = plain.roughness > 1 ? read_as(trial, suspect, lines) : plain;
        if (plain.roughness <= 1 || reading.still_lines < reading.lines ||
            reading.lines < PS_SPECIMEN_LINES)
            return false;
        ps_convict(
            trial, suspect, PS_WARNING, plain.time,
            "That is probable, unless the picture lacks those colours: the other pairs are busy");
        return true;
    }
    if (suspect->kind == PS_SUSPECT_INVERTED && !(suspect->wires & (suspect->wires - 1))) {
        const int wire = __builtin_ctz(suspect->wires);
        const struct ps_suspect stuck = {PS_SUSPECT_STUCK, trial->format, .wire = wire};
        if (!idles_high_alone(trial, wire))
            return false;
        const struct reading reading = read_as(trial, &stuck, lines);
        ps_convict(trial, reading.still_lines == reading.lines ? &stuck : suspect, PS_WARNING,
                   plain.time, "That is probable: it alone is all ones during blanking");
        return true;
    }
    if (!recolours && suspect->kind != PS_SUSPECT_CROSSED)
        return false;
    const struct reading reading = read_as(trial, suspect, lines);
    const double ratio = plain.roughness / reading.roughness;
    char evidence[200];
    PS_FORMAT(evidence,
              "That is %s: read so, a pixel differs from its neighbours by %.2f bits, and not by "
              "%.2f. --expect would make sure",
              ratio > VERY_LIKELY ? "very likely" : "probable", reading.roughness, plain.roughness);
    if (recolours && fabs(reading.roughness - plain.roughness) <= (PROBABLY - 1) * plain.roughness)
        ps_journal_skip(trial->journal, PS_RULE_LVDS_MAPPING,
                        "the picture is as smooth in either mapping; --expect would tell");
    if (!(ratio > PROBABLY))
        return false;
    ps_convict(trial, suspect, ratio > VERY_LIKELY ? PS_ERROR : PS_WARNING, plain.time, evidence);
    return true;
}

static bool try_idle_fourth_pair(const struct ps_trial *trial, struct reading plain)
{
    if (!trial->width || trial->format.mapping != PS_VESA_24)
        return false;
    ps_lvds_word seen = 0;
    for (size_t n = 0; n < trial->count; n++) {
        for (size_t at = 0; at < trial->specimens[n]->count; at++)
            seen |= trial->specimens[n]->words[0][at];
    }
    const bool undriven = trial->driven_pairs < PS_DATA_PAIRS;
    if (seen >> 24 || (!undriven && (seen & 0x7F7F) != 0x7F7F))
        return false;
    const struct ps_suspect suspect = {
        PS_SUSPECT_FORMAT, .format = {PS_JEIDA_18, trial->format.mirror, trial->format.channels}};
    ps_convict(trial, &suspect, undriven ? PS_ERROR : PS_WARNING, plain.time,
               undriven ? "That is certain, if the capture has every pair: d3 is not driven"
                        : "That is probable, unless the picture is very dark or d3 is open");
    return true;
}

static bool is_de_still(const struct ps_trial *trial)
{
    struct ps_lvds_codec codec;
    ps_lvds_codec_build(&codec, trial->format);
    for (size_t n = 0; n < trial->count; n++) {
        const ps_lvds_word *words = trial->specimens[n]->words[0];
        // The first words may be from before the clock was found.
        for (size_t at = PS_LVDS_LOCK_CLOCKS; at + 1 < trial->specimens[n]->count; at++) {
            if ((words[at] ^ words[at + 1]) & codec.de)
                return false;
        }
    }
    return true;
}

// Inverting DE, its pair or every pair leaves a picture just as smooth, so the blanking decides:
// most sources send black in it.
static struct ps_suspect which_inversion(const struct ps_trial *trial, struct ps_suspect suspect)
{
    struct ps_lvds_codec codec;
    ps_lvds_word high = UINT32_MAX;
    ps_lvds_codec_build(&codec, trial->format);
    const struct ps_specimen *specimen = trial->specimens[trial->count / 2];
    for (size_t at = specimen->count / 8; at < specimen->count; at++)
        high &= specimen->words[0][at] & codec.de ? specimen->words[0][at] : UINT32_MAX;
    const ps_lvds_word colours_of_d2 = 0x7F0000 & ~(codec.de | codec.hs | codec.vs);
    suspect.kind =
        (high & colours_of_d2) == colours_of_d2 ? PS_SUSPECT_INVERTED : PS_SUSPECT_DE_INVERTED;
    suspect.wires = (high & 0x7F7F) == 0x7F7F ? 0xF : 1U << 2;
    return suspect;
}

static bool is_better(struct reading reading, struct reading best)
{
    if (4 * reading.fitting_specimens < 3 * best.fitting_specimens)
        return reading.width < best.width && 2 * reading.fitting_specimens > best.fitting_specimens;
    // A sync pulse lies within the blanking, so HS taken for DE gives the wider lines.
    if (reading.width != best.width && 2 * best.fitting_specimens > reading.fitting_specimens)
        return reading.width < best.width;
    return 3 * reading.fitting_specimens > 4 * best.fitting_specimens ||
           reading.roughness * 1.02 < best.roughness;
}

// Of the suspects that bring DE back, the one that gives the smoothest picture.
static void try_structure(const struct ps_trial *trial, const struct ps_suspect *suspects,
                          size_t count, struct reading plain, struct ps_specimen_lines *lines)
{
    struct reading best = {0};
    const struct ps_suspect *chosen = NULL;
    // A shift that takes HS for DE gives regular lines too, and that is all it shows if the source
    // sends no DE.
    const bool still = is_de_still(trial), doubt_shifts = !trial->width && (trial->steady || still);
    for (const struct ps_suspect *suspect = suspects + 1; suspect < suspects + count; suspect++) {
        if (doubt_shifts &&
            (suspect->kind == PS_SUSPECT_LATE || suspect->kind == PS_SUSPECT_CLOCK_LATE ||
             suspect->kind == PS_SUSPECT_CLOCK_INVERTED ||
             suspect->kind == PS_SUSPECT_ALL_INVERTED))
            continue;
        const struct reading reading = read_as(trial, suspect, lines);
        if (reading.fitting_specimens > 2 * plain.fitting_specimens &&
            (!chosen || is_better(reading, best))) {
            best = reading;
            chosen = suspect;
        }
    }
    struct ps_suspect inversion;
    if (chosen && (chosen->kind == PS_SUSPECT_INVERTED || chosen->kind == PS_SUSPECT_DE_INVERTED)) {
        inversion = which_inversion(trial, *chosen);
        chosen = &inversion;
    }
    if (chosen)
        ps_convict(
            trial, chosen, PS_ERROR, best.time,
            still ? "That is probable, or else the source sends no DE: its slot never changes, and "
                    "allowing for this gives regular lines"
                  : "That is very likely: DE is not where it belongs, and allowing for this gives "
                    "regular lines and the smoothest picture");
    else
        ps_try_dead_de(trial);
}

void ps_try_suspects_blind(const struct ps_trial *trial)
{
    struct ps_suspect suspects[PS_MOST_SUSPECTS];
    struct ps_specimen_lines *lines = PS_NEW(struct ps_specimen_lines);
    const size_t count = ps_list_suspects(trial->format, trial->driven_pairs, suspects);
    const struct reading plain = read_as(trial, &suspects[0], lines);
    if (trial->count &&
        4 * (trial->steady ? plain.regular_specimens : plain.fitting_specimens) < trial->count)
        try_structure(trial, suspects, count, plain, lines);
    bool convicted = !plain.lines || ps_journal_find(trial->journal, PS_RULE_LVDS_WIRING) ||
                     try_idle_fourth_pair(trial, plain);
    for (size_t number = 1; number < count && !convicted; number++)
        convicted = try_colours(trial, &suspects[number], plain, lines);
    free(lines);
}
