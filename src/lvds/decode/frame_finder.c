#include "lvds/decode/frame_finder.h"

#include "video/mode.h"

#include <math.h>
#include <string.h>

// Two frames of 3840x2160, which is more than two channels can carry at 30 Hz.
#define MOST_HELD_WORDS ((size_t)16 << 20)
enum {
    MOST_HELD_LINES = 2 * PS_MAX_ACTIVE,
    // The first line may be cut and a gap may follow it, so the period shows by the fourth.
    LINES_FOR_A_PERIOD = 4,
};

// The period is the pitch of the largest block of evenly spaced lines, so that noise on DE cannot
// change it. Until there is such a block, it is the shortest pitch.
static void learn_period(struct ps_line_period *period, const struct ps_lvds_line *line)
{
    // The start of the first line may have been missed, so its end is what counts.
    const int64_t end = line->position + line->clocks, pitch = end - period->last_position;
    const bool is_first = period->last_position == 0;
    period->last_position = end;
    if (is_first)
        return;
    period->streak_area = pitch == period->pitch ? period->streak_area + line->clocks : 0;
    period->pitch = pitch;
    if (period->streak_area > period->weight) {
        period->weight = period->streak_area;
        period->clocks = pitch;
    } else if (period->weight == 0 && (period->clocks == 0 || pitch < period->clocks)) {
        period->clocks = pitch;
    }
}

static bool is_gap(const struct ps_frame_finder *finder, const struct ps_lvds_line *before,
                   int64_t position)
{
    return ps_is_frame_gap(position - before->position, finder->period.clocks);
}

static void emit_unknown_of_wire(struct ps_frame_finder *finder, const struct ps_lvds_line *line,
                                 int channel, int pair)
{
    const int channels = finder->format.channels;
    const unsigned used =
        ps_slots_of(ps_lvds_encode(&finder->codec, 0xFFFFFF) | finder->codec.de, pair);
    struct ps_lvds_unknown_pixels found = {.wire = ps_data_wire(channel, pair), .throughout = true};
    // Where the second channel has no DE to line it up by, the ends of its line may be blanking.
    const int clocks = line->count / channels;
    const int doubt = channel == 1 && !line->second_has_de
                          ? abs(line->lag) + PS_MIN(PS_CHANNEL_SEARCH, (clocks - 1) / 2)
                          : finder->doubtful_clocks;
    for (int x = doubt * channels + channel; x < line->count - doubt * channels; x += channels) {
        const unsigned slots = ps_slots_of(line->unknown[x], pair) & used;
        found.throughout &= slots == used;
        if (slots && found.pixels++ == 0) {
            found.x = x;
            found.slot = __builtin_ctz(slots);
            found.floating = line->unknown[x] >> 8 * pair & PS_PAIR_FLOATS;
        }
    }
    const ps_time delay = (line->end - line->time) / line->clocks * (found.x / channels);
    if (found.pixels)
        PS_LVDS_EMIT(finder->sink, UNKNOWN_PIXELS, line->time + delay, line->end, .unknown = found);
}

static void deliver_pixels(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    ps_pixel pixels[PS_MAX_ACTIVE], unknown[PS_MAX_ACTIVE];
    for (int x = 0; x < line->count; x++)
        pixels[x] = ps_lvds_decode(&finder->codec, line->slots[x]);
    for (int x = 0; line->unknown && x < line->count; x++)
        unknown[x] = ps_lvds_decode(&finder->codec, line->unknown[x]);
    ps_collector_line_with_unknown(finder->frames, line->time, pixels,
                                   line->unknown ? unknown : NULL, line->count);
}

static void end_frame(struct ps_frame_finder *finder)
{
    finder->whole_frames++;
    finder->known_height = finder->height;
    if (finder->frames)
        ps_collector_end(finder->frames);
    PS_LVDS_EMIT(finder->sink, FRAME, finder->first.time, finder->last.end,
                 .frame = {finder->height, finder->first.clocks, finder->area});
}

static struct ps_lvds_blanking measure_blanking(const struct ps_frame_finder *finder,
                                                int64_t position)
{
    const struct ps_lvds_line *first = &finder->first, *last = &finder->last;
    const double period = finder->height > 1
                              ? (double)(last->position - first->position) / (finder->height - 1)
                              : (double)PS_MAX(finder->period.clocks, 1);
    const int lines = (int)fmin(round((double)(position - last->position) / period) - 1, 1e9);
    return (struct ps_lvds_blanking){.clocks = position - last->position - last->clocks,
                                     .frame_time = first->time,
                                     .frame_area = finder->area,
                                     .lines = lines,
                                     .frame_lines =
                                         finder->start_seen ? finder->height + lines : 0};
}

static void begin_frame(struct ps_frame_finder *finder, const struct ps_lvds_line *line,
                        bool start_seen)
{
    finder->in_frame = true;
    finder->start_seen = start_seen;
    finder->first = *line;
    finder->height = 0;
    finder->area = 0;
    if (start_seen && finder->frames)
        ps_collector_begin(finder->frames, line->time, 0, ps_mapping_bpc(finder->format.mapping));
}

static void take_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    if (is_gap(finder, &finder->last, line->position) && finder->height) {
        if (finder->start_seen)
            end_frame(finder);
        PS_LVDS_EMIT(finder->sink, BLANKING, finder->last.end, line->time,
                     .blanking = measure_blanking(finder, line->position));
        begin_frame(finder, line, true);
    }
    PS_LVDS_EMIT(finder->sink, LINE, line->time, line->end,
                 .line = {line->position, line->clocks,
                          finder->height ? line->position - finder->last.position : 0,
                          finder->whole_frames, finder->height, finder->start_seen,
                          line->second_has_de, line->lag});
    // Pairs that are switched off in mid-line go to z a little before or after DE does.
    const bool is_cut_off = line->ends_unknown && line->clocks != finder->last.clocks;
    for (int wire = 0; line->unknown && !is_cut_off && wire < PS_DATA_WIRES; wire++) {
        if (ps_data_wires(finder->format) >> wire & 1)
            emit_unknown_of_wire(finder, line, wire / PS_DATA_PAIRS, wire % PS_DATA_PAIRS);
    }
    if (finder->start_seen && finder->frames)
        deliver_pixels(finder, line);
    finder->height += finder->height < INT32_MAX / 2;
    finder->area += line->clocks;
    finder->last = *line;
}

static const struct ps_lvds_line *held(const struct ps_frame_finder *finder, size_t index)
{
    return &finder->held_lines.items[index].line;
}

// The held line after the next gap, or their count.
static size_t next_frame(const struct ps_frame_finder *finder, size_t from)
{
    const size_t count = finder->held_lines.count;
    size_t next = PS_MIN(from + 1, count);
    while (next < count && !is_gap(finder, held(finder, next - 1), held(finder, next)->position))
        next++;
    return next;
}

static bool is_expected_height(const struct ps_frame_finder *finder, int height)
{
    return height == finder->expected_heights[0] || height == finder->expected_heights[1];
}

// Whether the held lines before `second` are a whole frame. Those from there to `third` are the
// next.
static bool is_first_frame_whole(const struct ps_frame_finder *finder, size_t second, size_t third)
{
    const struct ps_lvds_line *first = held(finder, 0);
    // The second channel started late.
    if (!first->second_has_de && held(finder, second - 1)->second_has_de)
        return false;
    size_t next_height = 0;
    for (size_t i = second; i < third; i++)
        next_height += held(finder, i)->clocks == first->clocks;
    if (next_height > second)
        return false;
    return (next_height == second && third < finder->held_lines.count) ||
           is_expected_height(finder, (int)second) ||
           (finder->period.clocks && first->low_before > finder->period.clocks);
}

// The first line may have begun before the capture, or DE may have been high during reset. One that
// follows blanking, and starts in step with the next two, has neither excuse for its length.
static bool is_first_line_cut(const struct ps_frame_finder *finder)
{
    const struct ps_lvds_line *first = held(finder, 0), *second = held(finder, 1);
    const int64_t pitch = second->position - first->position;
    const bool starts_in_step = finder->held_lines.count > 2 && first->low_before > pitch &&
                                held(finder, 2)->position - second->position == pitch;
    return first->clocks != second->clocks && !starts_in_step;
}

static void release_held_lines(struct ps_frame_finder *finder)
{
    const size_t count = finder->held_lines.count;
    const size_t skipped = count == 1 || (count && is_first_line_cut(finder));
    if (count > skipped) {
        const size_t second = next_frame(finder, 0), third = next_frame(finder, second);
        const bool gap_follows = held(finder, 1)->low_before > finder->period.clocks;
        const bool whole = skipped ? gap_follows : is_first_frame_whole(finder, second, third);
        if (!whole && second < count && !finder->known_height)
            finder->known_height = (int)second;
        begin_frame(finder, held(finder, skipped), whole);
    }
    for (size_t i = skipped; i < count; i++) {
        struct ps_lvds_line line = *held(finder, i);
        line.slots = finder->held_words.items + finder->held_lines.items[i].offset;
        line.unknown = line.unknown ? line.slots + line.count : NULL;
        take_line(finder, &line);
    }
    free(finder->held_words.items);
    memset(&finder->held_words, 0, sizeof finder->held_words);
    finder->held_lines.count = 0;
    finder->settled = true;
}

static void hold_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    const size_t offset = finder->held_words.count, count = (size_t)line->count;
    const size_t end = offset + (line->unknown ? 2 * count : count);
    ps_lvds_word *words = PS_RESERVE(finder->held_words, end) + offset;
    memcpy(words, line->slots, count * sizeof *words);
    if (line->unknown)
        memcpy(words + count, line->unknown, count * sizeof *words);
    finder->held_words.count = end;
    *PS_PUSH(finder->held_lines) = (struct ps_held_line){*line, offset};
}

static bool holds_enough(const struct ps_frame_finder *finder)
{
    const size_t count = finder->held_lines.count;
    if (count == MOST_HELD_LINES || finder->held_words.count + 2 * PS_MAX_ACTIVE > MOST_HELD_WORDS)
        return true;
    return count >= LINES_FOR_A_PERIOD &&
           is_gap(finder, held(finder, count - 2), held(finder, count - 1)->position) &&
           next_frame(finder, next_frame(finder, 0)) < count;
}

void ps_frame_finder_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    if (!finder->announced)
        PS_LVDS_EMIT(finder->sink, FIRST_PIXELS, .time = line->time);
    finder->announced = true;
    learn_period(&finder->period, line);
    if (finder->settled) {
        take_line(finder, line);
        return;
    }
    hold_line(finder, line);
    if (holds_enough(finder))
        release_held_lines(finder);
}

static bool is_last_frame_whole(const struct ps_frame_finder *finder,
                                const struct ps_words_end *end)
{
    if (!finder->start_seen || finder->last.clocks != finder->first.clocks)
        return false;
    if (is_gap(finder, &finder->last, end->position))
        return finder->height >= finder->known_height;
    // The words may end in the last line's blanking, before the gap that would show the frame's
    // end.
    return !end->in_line && (finder->whole_frames ? finder->height == finder->known_height
                                                  : is_expected_height(finder, finder->height));
}

void ps_frame_finder_break(struct ps_frame_finder *finder, const struct ps_words_end *end)
{
    if (!finder->settled)
        release_held_lines(finder);
    if (finder->in_frame) {
        if (is_last_frame_whole(finder, end))
            end_frame(finder);
        struct ps_lvds_blanking blanking = measure_blanking(finder, end->position);
        blanking.is_last = !end->in_line;
        blanking.link_off = end->link_off;
        if (is_gap(finder, &finder->last, end->position))
            PS_LVDS_EMIT(finder->sink, BLANKING, finder->last.end, end->time, .blanking = blanking);
    }
    if (finder->frames)
        ps_collector_abandon(finder->frames);
    PS_LVDS_EMIT(finder->sink, WORDS_END, end->time, end->time, .link_off = end->link_off);
    finder->settled = finder->in_frame = false;
    finder->period = (struct ps_line_period){0};
}

void ps_frame_finder_free(struct ps_frame_finder *finder)
{
    free(finder->held_words.items);
    free(finder->held_lines.items);
}
