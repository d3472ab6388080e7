#include "lvds/decode/frame_finder.h"

#include "lvds/decode/mapping_guess.h"
#include "video/mode.h"

#include <math.h>
#include <string.h>

// No horizontal blanking is this long, so the first line after such a gap starts a frame.
enum { SURE_GAP = 4096 };
// Two frames of 2560x1600.
#define MOST_HELD_WORDS ((size_t)8 << 20)
#define LINE_DETAIL (45 * PS_US)

static void deliver_line(struct ps_frame_finder *finder, ps_time time, const ps_lvds_word *words,
                         int count)
{
    ps_pixel pixels[PS_MAX_ACTIVE];
    for (int x = 0; x < count; x++)
        pixels[x] = ps_lvds_decode(&finder->codec, words[x]);
    ps_collector_line(finder->frames, time, pixels, count);
}

static void begin_frame(struct ps_frame_finder *finder, ps_time time)
{
    ps_collector_begin(finder->frames, time, 0, ps_mapping_bpc(finder->format.mapping));
}

static void deliver_held(struct ps_frame_finder *finder, size_t from, size_t to)
{
    const struct ps_held_lvds_line *lines = finder->held_lines.items;
    if (from == to)
        return;
    begin_frame(finder, lines[from].time);
    for (size_t i = from; i < to; i++)
        deliver_line(finder, lines[i].time, finder->held_words.items + lines[i].offset,
                     lines[i].count);
    ps_collector_end(finder->frames);
}

static void drop_held(struct ps_frame_finder *finder)
{
    free(finder->held_words.items);
    memset(&finder->held_words, 0, sizeof finder->held_words);
    finder->held_lines.count = finder->doubtful_lines = 0;
}

// The held lines end with a whole frame. A doubtful one before it was whole if it is as high.
static void decide(struct ps_frame_finder *finder)
{
    const size_t first = finder->doubtful_lines, end = finder->held_lines.count;
    if (!finder->mapping_known && first < end) {
        const struct ps_held_lvds_line *line = &finder->held_lines.items[first];
        const struct ps_word_picture picture = {finder->held_words.items + line->offset,
                                                finder->held_words.count - line->offset,
                                                line->count};
        finder->format.mapping =
            ps_guess_mapping(&picture, finder->format, finder->frames->reference.picture,
                             line->time, finder->journal);
        finder->mapping_known = true;
    }
    ps_lvds_codec_build(&finder->codec, finder->format);
    if (first == end - first)
        deliver_held(finder, 0, first);
    deliver_held(finder, first, end);
    drop_held(finder);
    finder->decided = true;
}

static void hold_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    const size_t offset = finder->held_words.count,
                 count = (size_t)line->clocks * (size_t)line->channels;
    if (offset + count > MOST_HELD_WORDS || finder->held_lines.count == 2 * (size_t)PS_MAX_ACTIVE)
        return;
    memcpy(PS_RESERVE(finder->held_words, offset + count) + offset, line->words,
           count * sizeof *line->words);
    finder->held_words.count += count;
    *PS_PUSH(finder->held_lines) = (struct ps_held_lvds_line){line->time, offset, (int)count};
}

static void end_frame(struct ps_frame_finder *finder)
{
    const bool whole = finder->start_seen ||
                       (finder->period && finder->line_start_gap > finder->period) ||
                       finder->height == finder->expected_height;
    finder->in_frame = false;
    finder->start_seen = whole;
    if (!whole) {
        finder->doubtful_lines = finder->held_lines.count;
        return;
    }
    if (finder->whole_seen)
        ps_judge_steady(finder->journal, finder->last.time, "number of active lines",
                        finder->timing.v_active, finder->height, 0);
    finder->timing.v_active = finder->height;
    finder->whole_seen = true;
    if (finder->decided)
        ps_collector_end(finder->frames);
    else
        decide(finder);
}

void ps_finder_idle(struct ps_frame_finder *finder, int64_t position)
{
    if (finder->in_frame && finder->period &&
        position - finder->last.position > finder->period * 3 / 2) {
        end_frame(finder);
        // After noise on DE has left too short a period, every line looks like a whole frame.
        finder->period = finder->height == 1 ? 0 : finder->period;
    }
}

static void start_frame(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    if (finder->seen_line && finder->start_seen && finder->period) {
        const int64_t first = finder->frame_start.position;
        const double period = finder->height > 1
                                  ? (double)(finder->last.position - first) / (finder->height - 1)
                                  : (double)finder->period;
        const int v_total = (int)fmin(round((double)(line->position - first) / period), 1e9);
        ps_judge_steady(finder->journal, line->time, "number of lines in a frame",
                        finder->timing.v_total, v_total, 0);
        finder->timing.v_total = v_total;
    }
    if (!finder->announced)
        ps_journal_timeline(finder->journal, line->time, LINE_DETAIL, "first pixels");
    finder->announced = finder->in_frame = true;
    finder->start_seen = finder->seen_line || line->position >= SURE_GAP;
    finder->line_start_gap = line->position;
    finder->frame_start = *line;
    finder->height = 0;
    if (finder->start_seen && finder->mapping_known && finder->held_lines.count == 0 &&
        !finder->decided)
        decide(finder);
    if (finder->decided)
        begin_frame(finder, line->time);
}

// The first two lines seen were the last of one frame and the first of the next.
static void start_again_from_last_line(struct ps_frame_finder *finder)
{
    if (!finder->decided && finder->held_lines.count == 2) {
        finder->doubtful_lines = 1;
        finder->frame_start = finder->last;
        finder->start_seen = true;
        finder->height = 1;
    }
}

static void measure_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    const int64_t period = line->position - finder->last.position;
    if (finder->height == 2 && !finder->whole_seen && period * 3 / 2 < finder->period)
        start_again_from_last_line(finder);
    else
        ps_judge_steady(finder->journal, line->time, "line's length in clocks", finder->period,
                        period, 0);
    ps_judge_steady(finder->journal, line->time, "line's active length in clocks",
                    finder->last.clocks, line->clocks, 0);
    finder->period = period;
    // The first whole frame speaks for all, and its first lines for it.
    if (!finder->whole_seen && finder->height <= 2) {
        finder->timing.time = finder->frame_start.time;
        finder->timing.h_active = line->clocks;
        finder->timing.h_total = (int)PS_MIN(period, INT32_MAX / 2);
    }
}

void ps_finder_line(struct ps_frame_finder *finder, const struct ps_lvds_line *line)
{
    ps_finder_idle(finder, line->position);
    if (finder->in_frame)
        measure_line(finder, line);
    else
        start_frame(finder, line);
    if (finder->decided)
        deliver_line(finder, line->time, line->words, line->clocks * line->channels);
    else
        hold_line(finder, line);
    finder->height++;
    finder->seen_line = true;
    finder->last = *line;
}

void ps_finder_break(struct ps_frame_finder *finder, bool in_line)
{
    // A frame may be cut off in its last line's blanking, before the gap that would show its end.
    const int full_height = finder->whole_seen       ? finder->timing.v_active
                            : finder->doubtful_lines ? (int)finder->doubtful_lines
                                                     : finder->expected_height;
    if (finder->in_frame && !in_line && finder->height == full_height)
        end_frame(finder);
    ps_collector_abandon(finder->frames);
    drop_held(finder);
    finder->decided = finder->in_frame = finder->seen_line = finder->start_seen = false;
    finder->period = 0;
}

void ps_finder_free(struct ps_frame_finder *finder)
{
    free(finder->held_words.items);
    free(finder->held_lines.items);
}
