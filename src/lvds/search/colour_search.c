// Without a reference, and with DE in its place: guesses at faults from the look of the picture.
// Each test is one that no ordinary picture passes, so most pictures allow no guess at all.
#include "lvds/search/search.h"

#include "lvds/search/appearance.h"

#include <string.h>

static void add_guess(struct ps_search_result *result, const struct ps_line_samples *samples,
                      struct ps_pair_fault fault, enum ps_search_evidence evidence)
{
    result->faults[result->count++] =
        (struct ps_found_fault){fault,
                                evidence,
                                0,
                                {samples->lines[0].time, samples->lines[samples->count - 1].end},
                                {-PS_NEVER, PS_NEVER}};
}

// What one channel sends in the clock after each line, and in the lines themselves.
struct blanking_survey {
    ps_lvds_word ever_high, ever_low, high_in_lines, low_in_lines;
    bool is_held; // it is always the last pixel's colour
};

static struct blanking_survey survey_blanking(const struct ps_line_samples *samples, int channel,
                                              const struct ps_lvds_codec *codec)
{
    const ps_lvds_word colours = ps_lvds_encode(codec, 0xFFFFFF);
    struct blanking_survey survey = {.is_held = true};
    for (size_t i = 0; i < samples->count; i++) {
        const struct ps_sample_line *line = &samples->lines[i];
        const ps_lvds_word *slots = line->slots[channel];
        int lag = 0;
        ps_find_de_rise(slots, codec->de, &lag);
        slots += lag;
        survey.ever_high |= slots[-1] | slots[line->clocks];
        survey.ever_low |= ~slots[-1] | ~slots[line->clocks];
        survey.is_held &= !((slots[line->clocks] ^ slots[line->clocks - 1]) & colours);
        for (int clock = 0; clock < line->clocks; clock++) {
            survey.high_in_lines |= slots[clock];
            survey.low_in_lines |= ~slots[clock];
        }
    }
    return survey;
}

// A design that blanks its colours makes them black. No one chooses the colour that has all seven
// slots of a pair high and every other bit low, but an inverted pair gives it. Three such pairs
// would be a pale colour, which is less odd.
static void guess_from_blanking(const struct ps_search *search,
                                const struct ps_line_samples *samples,
                                struct ps_search_result *result)
{
    struct ps_lvds_codec codec;
    ps_lvds_codec_build(&codec, search->format);
    for (int channel = 0; channel < search->format.channels; channel++) {
        const struct blanking_survey survey = survey_blanking(samples, channel, &codec);
        ps_lvds_word lit = survey.ever_high & ps_lvds_encode(&codec, 0xFFFFFF);
        unsigned high_pairs = 0;
        for (int pair = 0; pair < ps_mapping_pairs(search->format.mapping); pair++) {
            if (ps_slots_of(survey.ever_low, pair) == 0) {
                high_pairs |= 1U << pair;
                lit &= ~((ps_lvds_word)PS_ALL_SLOTS << 8 * pair);
            }
        }
        if (lit || __builtin_popcount(high_pairs) > 2 ||
            (survey.is_held && !(survey.high_in_lines & survey.low_in_lines)))
            continue;
        for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
            const bool moves = ps_slots_of(survey.low_in_lines, pair);
            if (high_pairs >> pair & 1 && (!survey.is_held || moves))
                add_guess(result, samples,
                          (struct ps_pair_fault){moves ? PS_FAULT_INVERTED : PS_FAULT_STUCK,
                                                 1U << ps_data_wire(channel, pair), !moves},
                          PS_BY_BLANKING);
        }
    }
}

// A mapping is wrong on every channel and in every frame, which a pair's fault need not be. So the
// first and the last frame's worth of each channel must all agree.
static enum ps_preference compare_mappings(const struct ps_line_samples *samples,
                                           const struct ps_track_raster *raster,
                                           struct ps_lvds_format read, enum ps_mapping other)
{
    const size_t count = samples->count, in_frame = raster->height ? raster->height : raster->lines;
    struct ps_line_samples part = {.count = PS_MAX(count * in_frame / raster->lines, count / 3)};
    const int ends = part.count < count ? 2 : 1;
    enum ps_preference agreed = PS_CANNOT_TELL;
    for (int n = 0; n < ends * read.channels; n++) {
        memcpy(part.lines, samples->lines + (n % ends ? count - part.count : 0),
               part.count * sizeof *part.lines);
        const struct ps_way_of_reading first = {{read.mapping, read.mirror, 1},
                                                .channel = n / ends},
                                       second = {{other, read.mirror, 1}, .channel = n / ends};
        const enum ps_preference preference = ps_compare_by_jumps(&part, &first, &second);
        if (preference == PS_CANNOT_TELL || (n > 0 && preference != agreed))
            return PS_CANNOT_TELL;
        agreed = preference;
    }
    return agreed;
}

// Two pairs that are exchanged put high bits in low places too.
static bool is_smoother_with_a_swap(const struct ps_line_samples *samples,
                                    struct ps_lvds_format read, enum ps_mapping other)
{
    static const unsigned colour_pairs[] = {0x3, 0x9, 0xA};
    const double roughness = ps_roughness(
        samples, &(struct ps_way_of_reading){.format = {other, read.mirror, read.channels}});
    for (size_t i = 0; i < PS_COUNT(colour_pairs); i++) {
        if (ps_roughness(samples, &(struct ps_way_of_reading){read, .swapped = colour_pairs[i]}) <
            roughness)
            return true;
    }
    return false;
}

static void guess_mapping(const struct ps_search *search, const struct ps_line_samples *samples,
                          const struct ps_track_raster *raster, struct ps_search_result *result)
{
    const struct ps_pair_fault fault = {PS_FAULT_MAPPING, ps_data_wires(search->format), 0};
    const struct ps_lvds_format read = search->format;
    if (search->driven_pairs < PS_DATA_PAIRS) {
        // A jeida-24 panel shows the top six bits of a source of three pairs, which is right.
        if (read.mapping == PS_VESA_24) {
            result->sent.mapping = PS_JEIDA_18;
            add_guess(result, samples, fault, PS_BY_UNDRIVEN_PAIR);
        }
        return;
    }
    const enum ps_mapping other = read.mapping == PS_VESA_24 ? PS_JEIDA_24 : PS_VESA_24;
    const enum ps_preference preference = compare_mappings(samples, raster, read, other);
    result->is_mapping_confirmed = preference == PS_FIRST_IS_RIGHT;
    if (preference == PS_SECOND_IS_RIGHT && !is_smoother_with_a_swap(samples, read, other)) {
        result->sent.mapping = other;
        add_guess(result, samples, fault, PS_BY_SLOPES);
    }
}

static void guess_crossing(const struct ps_search *search, const struct ps_line_samples *samples,
                           struct ps_search_result *result)
{
    const struct ps_way_of_reading straight = {.format = result->sent},
                                   crossed = {result->sent, .crossed = true};
    if (ps_compare_by_zigzags(samples, &straight, &crossed) == PS_SECOND_IS_RIGHT)
        add_guess(result, samples,
                  (struct ps_pair_fault){PS_FAULT_CROSSED, ps_data_wires(search->format), 0},
                  PS_BY_SLOPES);
}

struct ps_search_result ps_search_by_colours(const struct ps_search *search)
{
    struct ps_search_result result = {.sent = search->format};
    const struct ps_track_raster raster =
        ps_follow_track(search->recording, ps_home_track(0, search->format.mirror), 0, true);
    struct ps_line_samples samples = ps_take_line_samples(search->recording, &raster);
    if (samples.count >= 2) {
        guess_from_blanking(search, &samples, &result);
        // A pair that is at fault spoils the slopes.
        const bool has_bad_pair = result.count > 0;
        if (!has_bad_pair && search->choice == PS_FORMAT_IS_REQUIRED)
            guess_mapping(search, &samples, &raster, &result);
        if (!has_bad_pair && !search->known_bad && search->format.channels == 2)
            guess_crossing(search, &samples, &result);
    }
    ps_line_samples_free(&samples);
    free(raster.pulses.items);
    return result;
}
