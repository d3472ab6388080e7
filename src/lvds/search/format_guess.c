#include "lvds/search/format_guess.h"

#include "video/mode.h"

void ps_list_shifted_readings(struct ps_lvds_format format, int channel, int in_word, int late,
                              struct ps_way_of_reading ways[2])
{
    format.channels = 1;
    ways[0] = ways[1] = (struct ps_way_of_reading){format, .channel = channel};
    for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
        ways[0].late[pair] = pair == PS_DE_PAIR ? in_word : in_word - late;
        ways[1].late[pair] = in_word;
    }
}

// How long the lines of one frame last.
static int64_t frame_span(const struct ps_track_raster *raster)
{
    return raster->pitch * (int64_t)raster->height;
}

// Regular pulses with no gap are the lines of a capture of less than a frame; or else a blue that
// runs on through the blanking, whose pulses may be whole frames.
static bool are_lines_without_gaps(const struct ps_track_raster *raster,
                                   const struct ps_track_raster *other)
{
    enum { FEW_FRAMES = 16 }; // a simulation's; a useful capture has more lines than that
    if (other->pitch == raster->pitch || other->gaps == 0)
        return other->pitch > raster->pitch || other->width <= raster->width;
    // Along one line, colour bars turn blue on four times, and a ramp for 30 pixels at most.
    const bool may_be_blue = other->height <= 4 || other->width <= 30;
    const bool may_be_frames =
        raster->width > PS_MAX_ACTIVE || (raster->lines < FEW_FRAMES && !may_be_blue);
    return other->pitch > raster->pitch || (frame_span(other) <= raster->pitch && !may_be_frames);
}

// The wrong one of DE's two places has a bit of blue. That may be regular too, but it is high for
// only a part of each line, or for only some lines, or for several lines at a time.
static bool has_mirrored_de(const struct ps_track_raster *plain,
                            const struct ps_track_raster *mirrored)
{
    if (plain->is_regular && !mirrored->is_regular)
        return false;
    // A flat blue may match DE exactly, but DE is never x in blanking.
    if (plain->width == mirrored->width && plain->lines == mirrored->lines)
        return plain->unknown_clocks > mirrored->unknown_clocks + plain->lines;
    if (plain->is_regular && plain->gaps == 0)
        return !are_lines_without_gaps(plain, mirrored);
    if (mirrored->is_regular && plain->height == 0)
        return true;
    const int64_t longer = frame_span(mirrored) - frame_span(plain);
    if (llabs(longer) >= PS_MAX(plain->pitch, mirrored->pitch))
        return longer > 0 && (mirrored->is_regular || mirrored->height > plain->height);
    return mirrored->height != plain->height ? mirrored->height > plain->height
                                             : mirrored->height && mirrored->width > plain->width;
}

// A clock that is one slot late puts DE in the last slot too.
static bool looks_shifted(const struct ps_line_samples *samples, int driven_pairs)
{
    static const enum ps_mapping mappings[] = {PS_JEIDA_18, PS_VESA_24};
    for (size_t i = 0; i < (driven_pairs == PS_DATA_PAIRS ? PS_COUNT(mappings) : 1); i++) {
        const struct ps_way_of_reading mirrored = {.format = {mappings[i], true, 1}};
        struct ps_way_of_reading shifted[2];
        ps_list_shifted_readings((struct ps_lvds_format){mappings[i], false, 1}, 0,
                                 ps_de_slot(true), -1, shifted);
        if (ps_compare_by_jumps(samples, &shifted[1], &mirrored) == PS_FIRST_IS_RIGHT ||
            ps_compare_by_jumps(samples, &shifted[0], &mirrored) == PS_FIRST_IS_RIGHT)
            return true;
    }
    return false;
}

// Says whether the fourth pair is in use, which leaves the mapping open.
static bool guess_depth(const struct ps_recording *recording, int driven_pairs,
                        struct ps_format_guess *guess)
{
    ps_lvds_word ever_high = 0;
    for (int channel = 0; channel < guess->format.channels; channel++)
        ever_high |= ps_recording_survey(recording, channel).ever_high;
    const bool is_deep = driven_pairs == PS_DATA_PAIRS && ps_slots_of(ever_high, PS_FOURTH_PAIR);
    guess->format.mapping = is_deep ? PS_VESA_24 : PS_JEIDA_18;
    guess->basis = driven_pairs < PS_DATA_PAIRS ? PS_BASIS_THREE_PAIRS : PS_BASIS_IDLE_FOURTH_PAIR;
    return is_deep;
}

static void guess_by_look(const struct ps_line_samples *samples, struct ps_format_guess *guess)
{
    struct ps_way_of_reading vesa = {.format = guess->format}, jeida = vesa;
    vesa.format.mapping = PS_VESA_24;
    jeida.format.mapping = PS_JEIDA_24;
    const enum ps_preference preference = ps_compare_by_jumps(samples, &vesa, &jeida);
    const bool is_jeida = preference == PS_CANNOT_TELL
                              ? ps_roughness(samples, &jeida) < ps_roughness(samples, &vesa)
                              : preference == PS_SECOND_IS_RIGHT;
    guess->format = is_jeida ? jeida.format : vesa.format;
    guess->basis = preference == PS_CANNOT_TELL ? PS_BASIS_SMOOTHNESS : PS_BASIS_SLOPES;
}

// Says whether some format gives the reference.
static bool guess_by_reference(const struct ps_search *search, const struct ps_reference *reference,
                               struct ps_format_guess *guess)
{
    const struct ps_search_result result = ps_search_with_reference(search, reference);
    if (!result.is_mapping_confirmed)
        return false;
    guess->format = result.sent;
    if (search->format.mapping != PS_JEIDA_18 || result.sent.mapping != PS_JEIDA_18)
        guess->basis = PS_BASIS_REFERENCE;
    return true;
}

// Gives samples of the lines that DE marks.
static struct ps_line_samples guess_mirroring(const struct ps_recording *recording,
                                              int driven_pairs, struct ps_lvds_format *format)
{
    const struct ps_track_raster plain =
                                     ps_follow_track(recording, ps_home_track(0, false), 0, true),
                                 mirrored = ps_follow_track(recording, ps_home_track(0, true), 0,
                                                            format->mirror);
    const bool may_be_mirrored = format->mirror || has_mirrored_de(&plain, &mirrored);
    const struct ps_line_samples samples =
        ps_take_line_samples(recording, may_be_mirrored ? &mirrored : &plain);
    format->mirror |= may_be_mirrored && !looks_shifted(&samples, driven_pairs);
    free(plain.pulses.items);
    free(mirrored.pulses.items);
    return samples;
}

struct ps_format_guess ps_guess_format(const struct ps_recording *recording,
                                       struct ps_lvds_format stated, int driven_pairs,
                                       const struct ps_reference *reference)
{
    struct ps_format_guess guess = {.format = stated};
    if (!stated.channels)
        guess.format.channels = ps_recording_survey(recording, 1).ever_high ? 2 : 1;
    if (stated.mapping != PS_MAPPING_COUNT)
        return guess;
    struct ps_line_samples samples = guess_mirroring(recording, driven_pairs, &guess.format);
    guess.has_lines = samples.count;
    guess.time = samples.count ? samples.lines[0].time : 0;
    const bool is_deep = guess_depth(recording, driven_pairs, &guess);
    const struct ps_search search = {recording, guess.format,
                                     stated.mirror ? PS_MAPPING_IS_OPEN : PS_FORMAT_IS_OPEN,
                                     .driven_pairs = driven_pairs};
    const bool is_matched = reference->picture && guess_by_reference(&search, reference, &guess);
    if (!is_matched && is_deep)
        guess_by_look(&samples, &guess);
    ps_line_samples_free(&samples);
    return guess;
}
