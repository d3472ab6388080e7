#include "lvds/search/track.h"

#include "lvds/decode/frame_finder.h"
#include "lvds/decode/tally.h"

enum {
    // Allows for some frames of noise in a small mode, and bounds the memory.
    SPARE_PULSES = 8192,
    MOST_PULSES = 1 << 18,
};

struct scan {
    struct ps_track_raster *raster;
    bool high, start_seen, has_pulse;
    int64_t since, low_clocks;
};

static void end_level(struct scan *scan, int64_t position, bool is_cut)
{
    struct ps_track_raster *raster = scan->raster;
    struct ps_pulse *last =
        scan->has_pulse ? &raster->pulses.items[raster->pulses.count - 1] : NULL;
    const int64_t clocks = position - scan->since;
    if (last && is_cut)
        last->is_last = true;
    if (!scan->high) {
        scan->low_clocks = clocks;
        if (last)
            last->low_after = clocks;
    } else if (scan->start_seen && !is_cut) {
        *PS_PUSH(raster->pulses) =
            (struct ps_pulse){scan->since, clocks, scan->low_clocks, .is_first = !last};
        scan->has_pulse = true;
    }
    scan->high = !scan->high;
    scan->start_seen = true;
    scan->since = position;
}

static void find_pulses(const struct ps_recording *recording, struct ps_track_raster *raster,
                        bool is_patient)
{
    const struct ps_track_place place = raster->place;
    const ps_lvds_word bit = ps_slot_bit(place.pair, place.slot);
    struct scan scan = {0};
    size_t clocks = 0;
    for (size_t i = 0; i < recording->blocks.count && raster->pulses.count < MOST_PULSES; i++) {
        const struct ps_lvds_words *words = &recording->blocks.items[i].words;
        const ps_lvds_word *slots = words->slots[place.channel];
        if (!slots)
            continue;
        if (!scan.raster)
            scan = (struct scan){raster, ((slots[0] & bit) != 0) != place.inverted,
                                 .since = words->position};
        for (size_t at = 0;
             (at = ps_end_of_level(slots, at, words->count, bit,
                                   scan.high != place.inverted ? bit : 0)) < words->count;)
            end_level(&scan, words->position + (int64_t)at, false);
        if (!ps_recording_continues(recording, i + 1) ||
            !recording->blocks.items[i + 1].words.slots[place.channel]) {
            end_level(&scan, words->position + (int64_t)words->count, true);
            scan.raster = NULL;
        }
        for (size_t at = 0; words->unknown[place.channel] && at < words->count; at++)
            raster->unknown_clocks += (words->unknown[place.channel][at] & bit) != 0;
        clocks += words->count;
        if (!is_patient && raster->pulses.count > SPARE_PULSES + clocks / PS_SHORTEST_LINE) {
            raster->pulses.count = 0;
            return;
        }
    }
}

// Only pulses that repeat count, so that one long one cannot outweigh the lines.
static void measure_lines(struct ps_track_raster *raster)
{
    const struct ps_pulse *pulses = raster->pulses.items;
    struct ps_tally widths = {0}, pitches = {0};
    for (size_t i = 1; i < raster->pulses.count && !raster->width; i++) {
        if (pulses[i].clocks == pulses[i - 1].clocks)
            ps_tally_add(&widths, pulses[i].clocks, pulses[i].clocks);
    }
    raster->width = raster->width ? raster->width : ps_tally_usual(&widths).value;
    for (size_t i = 0; i < raster->pulses.count; i++) {
        if (pulses[i].clocks != raster->width)
            continue;
        raster->lines++;
        if (!pulses[i].is_first && pulses[i - 1].clocks == raster->width)
            ps_tally_add(&pitches, pulses[i].position - pulses[i - 1].position, 1);
    }
    raster->pitch = ps_tally_usual(&pitches).value;
}

static bool is_gap(const struct ps_track_raster *raster, int64_t low_clocks)
{
    return ps_is_frame_gap(raster->width + low_clocks, raster->pitch);
}

bool ps_next_line_group(const struct ps_track_raster *raster, struct ps_line_group *group)
{
    const struct ps_pulse *pulses = raster->pulses.items;
    size_t first = group->first + group->count;
    while (first < raster->pulses.count && pulses[first].clocks != raster->width)
        first++;
    if (first == raster->pulses.count)
        return false;
    size_t end = first + 1;
    while (end < raster->pulses.count && pulses[end].clocks == raster->width &&
           !pulses[end].is_first && !is_gap(raster, pulses[end].low_before))
        end++;
    *group = (struct ps_line_group){first, end - first, is_gap(raster, pulses[first].low_before),
                                    is_gap(raster, pulses[end - 1].low_after)};
    return true;
}

bool ps_is_evenly_spaced(const struct ps_track_raster *raster, const struct ps_line_group *group)
{
    const struct ps_pulse *pulses = raster->pulses.items + group->first;
    for (size_t i = 1; i < group->count; i++) {
        if (pulses[i].position - pulses[i - 1].position != raster->pitch)
            return false;
    }
    return true;
}

struct ps_track_raster ps_follow_track(const struct ps_recording *recording,
                                       struct ps_track_place place, int64_t width, bool is_patient)
{
    struct ps_track_raster raster = {place, .width = width};
    find_pulses(recording, &raster, is_patient);
    measure_lines(&raster);
    raster.is_regular = raster.lines >= 3 && raster.pitch >= PS_SHORTEST_LINE;
    // Video may begin and end in mid-line.
    for (size_t i = 0; i < raster.pulses.count; i++) {
        const struct ps_pulse *pulse = &raster.pulses.items[i];
        raster.is_regular &= pulse->clocks == raster.width ||
                             (pulse->clocks < raster.width && (pulse->is_first || pulse->is_last));
    }
    for (struct ps_line_group group = {0}; ps_next_line_group(&raster, &group);) {
        raster.gaps += group.gap_before && !raster.pulses.items[group.first].is_first;
        if (!ps_is_evenly_spaced(&raster, &group))
            raster.is_regular = false;
        else if ((group.gap_before || group.gap_after) && raster.pitch >= PS_SHORTEST_LINE)
            raster.height = PS_MAX(raster.height, group.count);
    }
    return raster;
}
