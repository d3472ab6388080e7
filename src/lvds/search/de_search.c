// Without a reference: when DE's own slot gives no sound lines, looks for the slot that does, and
// guesses at the fault that would move DE there.
#include "lvds/search/search.h"

#include "lvds/search/appearance.h"
#include "lvds/search/format_guess.h"

struct de_search {
    const struct ps_search *search;
    int channel;
    int64_t width; // in clocks, if known
    struct ps_track_raster home, best;
    size_t equals; // tracks that are as good as the best, with it
    struct ps_line_samples samples;
    bool is_other_sound, is_other_still; // the other channel's DE
};

static bool is_still(const struct ps_track_raster *raster)
{
    return raster->pulses.count <= 1;
}

static bool fits_width(const struct de_search *de, const struct ps_track_raster *raster)
{
    return !de->width || raster->width == de->width;
}

// HS and VS are regular too, and the time before the link starts looks like their blanking. So
// where DE's own slot shows frames, another track must show frames of its own.
static bool may_be_sync(const struct de_search *de, const struct ps_track_raster *raster)
{
    enum { MORE_THAN_BARS = 5 }; // one colour of eight bars has four pulses in a row
    const struct ps_track_raster *home = &de->home;
    const bool has_frames = home->gaps && home->height > 1 &&
                            (raster->pitch == home->pitch ||
                             (home->height >= MORE_THAN_BARS && home->width >= PS_SHORTEST_LINE));
    // One frame that is too long leaves a gap in HS too.
    const size_t gaps_needed = home->is_regular ? 2 : 1;
    return has_frames && raster->gaps < gaps_needed &&
           (!de->search->height || raster->height != (size_t)de->search->height);
}

static int64_t merit(const struct de_search *de, const struct ps_track_raster *raster)
{
    if (!raster->is_regular || !fits_width(de, raster) || may_be_sync(de, raster))
        return 0;
    // In a capture of less than a frame there may be no vertical blanking.
    const bool is_short = raster->height == 0 && raster->lines <= (size_t)de->search->height;
    return is_short ? raster->width : ps_raster_area(raster);
}

static void find_best_track(struct de_search *de, int channel)
{
    // A colour bit may be regular too, but it lies within the lines that DE gives.
    int64_t most = de->equals ? merit(de, &de->best) : ps_raster_area(&de->home) + 1;
    for (int number = 0; number < PS_TRACKS_IN_A_CHANNEL; number++) {
        const struct ps_track_place place = ps_track_numbered(channel, number);
        // Only an exchange of pairs takes DE to the other channel, and that keeps its slot.
        const bool is_plausible =
            channel == de->channel ||
            (place.slot == ps_de_slot(de->search->format.mirror) && !place.inverted);
        if (!is_plausible || ps_is_home_track(place, de->search->format.mirror))
            continue;
        const struct ps_track_raster raster =
            ps_follow_track(de->search->recording, place, 0, false);
        const int64_t own = merit(de, &raster);
        const bool is_best = own > most || (own == most && de->equals == 0);
        de->equals = is_best ? 1 : de->equals + (own == most);
        most = PS_MAX(most, own);
        free(is_best ? de->best.pulses.items : raster.pulses.items);
        if (is_best)
            de->best = raster;
    }
}

static unsigned wires_of_channel(const struct de_search *de)
{
    return ps_data_wires(de->search->format) & 0xFU << PS_DATA_PAIRS * de->channel;
}

// Looks at the other channel's DE, if there is one.
static void survey_other_channel(struct de_search *de)
{
    if (de->search->format.channels == 1)
        return;
    const struct ps_track_raster other = ps_follow_track(
        de->search->recording, ps_home_track(!de->channel, de->search->format.mirror), 0, true);
    de->is_other_sound =
        de->channel == 1 || (other.is_regular && other.height && fits_width(de, &other));
    de->is_other_still = is_still(&other);
    free(other.pulses.items);
}

// DE alone may be inverted, or its pair. In blanking, most sources send black or white on every
// pair, and then the colours on DE's pair agree with the others or do not.
static struct ps_pair_fault guess_inversion(const struct de_search *de)
{
    struct ps_lvds_codec codec;
    ps_lvds_codec_build(&codec, de->search->format);
    const ps_lvds_word colours = ps_lvds_encode(&codec, 0xFFFFFF) & 0xFFFFFF,
                       own = colours & (ps_lvds_word)PS_ALL_SLOTS << 8 * PS_DE_PAIR;
    const unsigned wire = 1U << ps_data_wire(de->channel, PS_DE_PAIR);
    ps_lvds_word high = 0, low = 0;
    for (size_t i = 0; i < de->samples.count; i++) {
        const struct ps_sample_line *line = &de->samples.lines[i];
        high |= line->slots[de->channel][line->clocks] & colours;
        low |= ~line->slots[de->channel][line->clocks] & colours;
    }
    const bool differs =
        (high == own && low == (colours ^ own)) || (low == own && high == (colours ^ own));
    if (differs || de->is_other_sound)
        return (struct ps_pair_fault){PS_FAULT_INVERTED, wire, 0};
    return (struct ps_pair_fault){high ? PS_FAULT_DE_ELSEWHERE : PS_FAULT_DE_INVERTED, wire, 0};
}

// DE is in another slot of its own pair.
static struct ps_pair_fault guess_shift(const struct de_search *de)
{
    const struct ps_lvds_format format = de->search->format;
    const struct ps_track_place place = de->best.place;
    const unsigned wire = 1U << ps_data_wire(de->channel, PS_DE_PAIR);
    const int in_word = place.slot - ps_de_slot(format.mirror);
    // The nearer way round: a whole word early or late looks the same.
    const int late = (in_word + PS_SLOTS + PS_SLOTS / 2) % PS_SLOTS - PS_SLOTS / 2;
    if (ps_is_clock_inversion(-late))
        return (struct ps_pair_fault){place.inverted ? PS_FAULT_ALL_INVERTED : PS_FAULT_CLOCK_LATE,
                                      wires_of_channel(de), -late};
    if (place.inverted)
        return (struct ps_pair_fault){PS_FAULT_DE_ELSEWHERE, wire, 0};

    struct ps_way_of_reading ways[2];
    ps_list_shifted_readings(format, de->channel, in_word, late, ways);
    const bool is_clock =
        ps_roughness(&de->samples, &ways[1]) < ps_roughness(&de->samples, &ways[0]);
    const struct ps_pair_fault shift =
        is_clock ? (struct ps_pair_fault){PS_FAULT_CLOCK_LATE, wires_of_channel(de), -late}
                 : (struct ps_pair_fault){PS_FAULT_LATE, wire, late};
    if (place.slot != ps_de_slot(!format.mirror))
        return shift;
    const struct ps_way_of_reading mirrored = {{format.mapping, !format.mirror, 1},
                                               .channel = de->channel};
    const enum ps_preference preference =
        ps_compare_by_jumps(&de->samples, &ways[is_clock], &mirrored);
    if (preference == PS_FIRST_IS_RIGHT)
        return shift;
    return (struct ps_pair_fault){
        preference == PS_SECOND_IS_RIGHT ? PS_FAULT_MIRROR : PS_FAULT_DE_ELSEWHERE, wire, 0};
}

static struct ps_pair_fault guess_fault(const struct de_search *de)
{
    const struct ps_track_place place = de->best.place;
    const unsigned wire = 1U << ps_data_wire(de->channel, PS_DE_PAIR),
                   found = 1U << ps_data_wire(place.channel, place.pair);
    const bool is_in_its_slot = place.slot == ps_de_slot(de->search->format.mirror);
    if (de->equals == 1 && found == wire)
        return is_in_its_slot ? guess_inversion(de) : guess_shift(de);
    if (de->equals == 1 && is_in_its_slot && !place.inverted)
        return (struct ps_pair_fault){PS_FAULT_SWAPPED, wire | found, 0};
    return (struct ps_pair_fault){PS_FAULT_DE_ELSEWHERE, wire, 0};
}

static void add_guess(const struct de_search *de, struct ps_pair_fault fault,
                      enum ps_search_evidence evidence, struct ps_search_result *result)
{
    const struct ps_recording *recording = de->search->recording;
    const ps_time time =
        de->samples.count ? de->samples.lines[0].time : recording->blocks.items[0].words.time;
    result->faults[result->count++] =
        (struct ps_found_fault){fault, evidence, 0, {time, time}, {-PS_NEVER, PS_NEVER}};
    result->sent.mirror ^= fault.kind == PS_FAULT_MIRROR;
}

// Whether all of DE's pair stands still at one level. The first words may be from before it was
// driven.
static bool is_pair_dead(const struct de_search *de, bool *high)
{
    const struct ps_recording *recording = de->search->recording;
    const ps_lvds_word pair = (ps_lvds_word)PS_ALL_SLOTS << 8 * PS_DE_PAIR;
    ps_lvds_word others_high = 0, others_low = 0;
    *high = false;
    for (size_t i = 0; i < recording->blocks.count; i++) {
        const struct ps_lvds_words *words = &recording->blocks.items[i].words;
        const ps_lvds_word *slots = words->slots[de->channel];
        bool has_started = *high && ps_recording_continues(recording, i);
        for (size_t at = 0; slots && at < words->count; at++) {
            if (has_started && (slots[at] & pair) != pair)
                return false;
            if (slots[at] & pair && (slots[at] & pair) != pair && at + 1 < words->count &&
                (slots[at + 1] & pair) != pair)
                return false;
            has_started |= (slots[at] & pair) == pair;
            *high |= has_started;
            others_high |= slots[at] & ~pair;
            others_low |= ~slots[at] & ~pair;
        }
    }
    return *high || de->channel == 1 || others_high & others_low;
}

// However a timing generator stumbles, some of its lines are as long as lines are.
static bool looks_like_colour(const struct ps_track_raster *raster)
{
    return raster->pulses.count > PS_SHORTEST_LINE && !raster->is_regular &&
           raster->width < PS_SHORTEST_LINE;
}

// Without a vertical blanking to go by, any regular lines of the right width are taken as DE's.
static bool is_home_sound(const struct de_search *de)
{
    const struct ps_track_raster *home = &de->home;
    const int height = de->search->height;
    return home->is_regular && fits_width(de, home) &&
           (home->height == 0 ||
            (!de->search->is_unsteady && (!height || home->height == (size_t)height)));
}

// With no panel to say whether the slots are mirrored, DE may be stuck in either of its places.
static bool may_be_missing(const struct de_search *de)
{
    const struct ps_track_raster other = ps_follow_track(
        de->search->recording, ps_home_track(de->channel, !de->search->format.mirror), 0, true);
    free(other.pulses.items);
    return is_still(&de->home) || (de->search->choice == PS_FORMAT_IS_SETTLED && is_still(&other));
}

static void search_channel(struct de_search *de, struct ps_search_result *result)
{
    const unsigned wire = 1U << ps_data_wire(de->channel, PS_DE_PAIR);
    survey_other_channel(de);
    find_best_track(de, de->channel);
    // An exchange of pairs may have taken DE to the other channel, and leaves that one's own DE
    // sound. A track that is high in blanking is no colour's, so it needs no second look.
    if (de->is_other_sound && (de->equals == 0 || !de->best.place.inverted))
        find_best_track(de, !de->channel);
    de->samples = ps_take_line_samples(de->search->recording, &de->best);
    const struct ps_pair_fault unexplained = {PS_FAULT_DE_ELSEWHERE, wire, 0},
                               fault = de->samples.count ? guess_fault(de) : unexplained;
    // If DE's slot never moves, the source may send no DE, and the track may be a colour's.
    const size_t height = (size_t)de->search->height;
    const bool is_too_low = de->best.gaps && de->best.height < height;
    const bool is_de =
        de->samples.count && (!is_still(&de->home) || (de->equals == 1 && !is_too_low));
    const bool is_clear =
        is_de && fault.kind != PS_FAULT_DE_ELSEWHERE && (de->width || !may_be_missing(de));
    bool high;
    // That both channels' pairs are dead is less likely than that the source sends no DE.
    if (!is_clear && is_still(&de->home) && !de->is_other_still && is_pair_dead(de, &high)) {
        add_guess(de, (struct ps_pair_fault){PS_FAULT_STUCK, wire, high}, PS_BY_DEAD_PAIR, result);
    } else if (is_de || de->channel == 1 || looks_like_colour(&de->home)) {
        add_guess(de, is_clear ? fault : unexplained, PS_BY_DE_TRACK, result);
        result->de = de->best.place;
        result->is_de_moved = is_clear && de->channel == 0;
    }
    ps_line_samples_free(&de->samples);
    free(de->best.pulses.items);
}

struct ps_search_result ps_search_for_de(const struct ps_search *search)
{
    const struct ps_lvds_format format = search->format;
    struct ps_search_result result = {.sent = format};
    if (search->recording->blocks.count == 0)
        return result;
    struct de_search first = {
        search, 0, search->width / format.channels,
        .home = ps_follow_track(search->recording, ps_home_track(0, format.mirror), 0, true)};
    if (!is_home_sound(&first) && !(search->known_bad >> PS_DE_PAIR & 1))
        search_channel(&first, &result);
    const unsigned second_wire = 1U << ps_data_wire(1, PS_DE_PAIR);
    if (result.count == 0 && first.home.height && search->second_lacks_de &&
        !(search->known_bad & second_wire)) {
        struct de_search second = {
            search, 1, first.home.width,
            .home = ps_follow_track(search->recording, ps_home_track(1, format.mirror), 0, true)};
        if (second.home.height && fits_width(&second, &second.home) &&
            2 * second.home.lines > first.home.lines)
            add_guess(&second, (struct ps_pair_fault){PS_FAULT_CHANNELS_APART, second_wire, 0},
                      PS_BY_DE_TRACK, &result);
        else
            search_channel(&second, &result);
        free(second.home.pulses.items);
    }
    free(first.home.pulses.items);
    return result;
}
