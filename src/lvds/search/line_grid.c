#include "lvds/search/line_grid.h"

#include "lvds/search/sample_line.h"
#include "video/mode.h"

struct builder {
    const struct ps_recording *recording;
    const struct ps_track_raster *raster;
    size_t height;
    int64_t frame_clocks; // 0 if unknown
    size_t next_pulse;    // the first line's pulse that is not before the last position asked about
    int64_t last_line;    // the position of the one before that
    struct ps_line_grid grid;
};

static bool is_whole_frame(const struct ps_line_group *group, size_t height)
{
    return group->count == height && (group->gap_before || group->gap_after);
}

// One whole frame outweighs any number of lines. A group that is too tall is a sync, and not DE.
static size_t merit(const struct ps_track_raster *raster, size_t height, bool *has_frame)
{
    size_t lines = 0;
    *has_frame = false;
    for (struct ps_line_group group = {0}; ps_next_line_group(raster, &group);) {
        *has_frame |= is_whole_frame(&group, height);
        lines += group.count <= height ? group.count : 0;
    }
    return lines + (*has_frame ? SIZE_MAX / 2 : 0);
}

static struct ps_track_raster find_best_track(const struct ps_recording *recording,
                                              struct ps_lvds_format format, int64_t width,
                                              size_t height)
{
    struct ps_track_raster best =
        ps_follow_track(recording, ps_home_track(0, format.mirror), width, true);
    bool is_home_good, has_frame;
    size_t best_merit = merit(&best, height, &is_home_good);
    for (int n = 0; n < format.channels * PS_TRACKS_IN_A_CHANNEL && !is_home_good; n++) {
        struct ps_track_raster other = ps_follow_track(
            recording, ps_track_numbered(n / PS_TRACKS_IN_A_CHANNEL, n % PS_TRACKS_IN_A_CHANNEL),
            width, false);
        const size_t other_merit = merit(&other, height, &has_frame);
        free(other_merit > best_merit ? best.pulses.items : other.pulses.items);
        if (other_merit > best_merit) {
            best = other;
            best_merit = other_merit;
        }
    }
    return best;
}

static int64_t start_of(const struct builder *builder, const struct ps_line_group *group)
{
    return builder->raster->pulses.items[group->first].position;
}

static int64_t last_start_of(const struct builder *builder, const struct ps_line_group *group)
{
    return builder->raster->pulses.items[group->first + group->count - 1].position;
}

static bool is_sound_frame(const struct builder *builder, const struct ps_line_group *group)
{
    return is_whole_frame(group, builder->height) && ps_is_evenly_spaced(builder->raster, group);
}

// From a sound frame's first line to the next group's, or likewise back from its last line. Lost
// lines can only make that longer, so the shortest is right.
static int64_t measure_frame(const struct builder *builder)
{
    const struct ps_track_raster *raster = builder->raster;
    int64_t shortest = INT64_MAX;
    struct ps_line_group before = {0};
    for (struct ps_line_group group = {0}; ps_next_line_group(raster, &group); before = group) {
        if (before.count == 0 || raster->pulses.items[group.first].is_first || !before.gap_after ||
            !group.gap_before)
            continue;
        if (is_sound_frame(builder, &before))
            shortest = PS_MIN(shortest, start_of(builder, &group) - start_of(builder, &before));
        if (is_sound_frame(builder, &group))
            shortest =
                PS_MIN(shortest, last_start_of(builder, &group) - last_start_of(builder, &before));
    }
    return shortest == INT64_MAX ? 0 : shortest;
}

static void add_line(struct builder *builder, int64_t position, size_t y)
{
    const struct ps_track_raster *raster = builder->raster;
    const struct ps_pulse *pulses = raster->pulses.items;
    for (; builder->next_pulse < raster->pulses.count; builder->next_pulse++) {
        if (pulses[builder->next_pulse].clocks != raster->width)
            continue;
        if (pulses[builder->next_pulse].position >= position)
            break;
        builder->last_line = pulses[builder->next_pulse].position;
    }
    if (!ps_recording_holds(builder->recording, position - PS_SAMPLE_MARGIN,
                            position + raster->width + PS_SAMPLE_MARGIN))
        return;
    const int64_t next = builder->next_pulse < raster->pulses.count
                             ? pulses[builder->next_pulse].position
                             : INT64_MAX;
    *PS_PUSH(builder->grid.lines) = (struct ps_grid_line){
        position, (int)y, next == position,
        next != position && next - builder->last_line > 2 * builder->frame_clocks};
}

static void add_group(struct builder *builder, const struct ps_line_group *group, size_t first_y)
{
    for (size_t i = 0; i < group->count; i++)
        add_line(builder, builder->raster->pulses.items[group->first + i].position, first_y + i);
}

// Adds the lines between two positions, of the frames that keep step with one that starts at
// `start`.
static void add_predicted(struct builder *builder, int64_t start, int64_t from, int64_t to)
{
    const struct ps_recording *recording = builder->recording;
    const int64_t frame = builder->frame_clocks, pitch = builder->raster->pitch;
    for (int64_t at = from; frame && at < to;) {
        const size_t index = ps_recording_find(recording, at);
        if (index == recording->blocks.count)
            return;
        at = PS_MAX(at, recording->blocks.items[index].words.position);
        const int64_t frame_start = at - ((at - start) % frame + frame) % frame;
        for (size_t y = 0; y < builder->height; y++) {
            const int64_t position = frame_start + (int64_t)y * pitch;
            if (position >= at && position + pitch <= to)
                add_line(builder, position, y);
        }
        at = frame_start + frame;
    }
}

// The positions of the run of words that holds one.
static void find_run(const struct ps_recording *recording, int64_t position, int64_t *from,
                     int64_t *to)
{
    const struct ps_recorded_block *blocks = recording->blocks.items;
    size_t first = ps_recording_find(recording, position), last = first;
    while (first > 0 && blocks[first - 1].run == blocks[last].run)
        first--;
    while (last + 1 < recording->blocks.count && blocks[last + 1].run == blocks[first].run)
        last++;
    *from = blocks[first].words.position;
    *to = blocks[last].words.position + (int64_t)blocks[last].words.count;
}

static void add_around_whole_frames(struct builder *builder)
{
    int64_t start = 0, done = 0, run_end = 0;
    for (struct ps_line_group group = {0}; ps_next_line_group(builder->raster, &group);) {
        if (!is_whole_frame(&group, builder->height))
            continue;
        const int64_t next = start_of(builder, &group);
        // What is left over between two frames is a longer blanking, and not the start of a third.
        const int64_t spare = builder->frame_clocks ? (next - start) % builder->frame_clocks : 0;
        add_predicted(builder, start, done, next < run_end ? next - spare : run_end);
        if (next >= run_end) {
            find_run(builder->recording, next, &done, &run_end);
            add_predicted(builder, next, done, next);
        }
        add_group(builder, &group, 0);
        start = next;
        done = last_start_of(builder, &group) + builder->raster->pitch;
    }
    add_predicted(builder, start, done, run_end);
}

// How many bits change from one clock to the next is the same whether pairs are inverted or
// exchanged, and whatever the mapping. So this is small for the right row, whatever the fault.
static int64_t difference_in_changes(const ps_lvds_word *words, const ps_pixel *row, int64_t clocks,
                                     struct ps_lvds_format format)
{
    const ps_pixel depth = ps_depth_mask(ps_mapping_bpc(format.mapping));
    int64_t sum = 0;
    for (int64_t i = 1; i < clocks; i++) {
        const ps_pixel change = row[i * format.channels] ^ row[(i - 1) * format.channels];
        sum +=
            abs(__builtin_popcount(words[i] ^ words[i - 1]) - __builtin_popcount(change & depth));
    }
    return sum;
}

static size_t find_first_row(const struct builder *builder, const struct ps_line_group *group,
                             struct ps_lvds_format format, const struct ps_reference *reference)
{
    const int64_t start = start_of(builder, group), clocks = builder->raster->width;
    const int64_t frame =
        reference->frame_at
            ? reference->frame_at(reference->context, ps_recording_time(builder->recording, start))
            : 0;
    ps_lvds_word words[2][PS_MAX_ACTIVE] = {{0}}, unknown[PS_MAX_ACTIVE] = {0};
    const int64_t ends[2] = {start, last_start_of(builder, group)};
    for (int end = 0; end < 2; end++)
        ps_recording_read(builder->recording, 0, ends[end], ends[end] + clocks, words[end],
                          unknown);
    size_t best = 0;
    int64_t least = INT64_MAX;
    for (size_t y = 0; y + group->count <= builder->height; y++) {
        int64_t sum = 0;
        for (size_t end = 0; end < 2; end++) {
            ps_pixel row[PS_MAX_ACTIVE];
            ps_picture_draw(reference->picture, frame, (int)(y + end * (group->count - 1)), row);
            sum += difference_in_changes(words[end], row, clocks, format);
        }
        best = sum < least ? y : best;
        least = PS_MIN(least, sum);
    }
    return best;
}

// For a capture with no whole frame.
static void add_loose_groups(struct builder *builder, struct ps_lvds_format format,
                             const struct ps_reference *reference)
{
    enum { MOST_GROUPS = 4 }; // each costs two passes over the picture
    int groups = 0;
    for (struct ps_line_group group = {0};
         groups < MOST_GROUPS && ps_next_line_group(builder->raster, &group);) {
        if (group.count < 2 || group.count > builder->height)
            continue;
        add_group(builder, &group, find_first_row(builder, &group, format, reference));
        groups++;
    }
}

struct ps_line_grid ps_find_line_grid(const struct ps_recording *recording,
                                      struct ps_lvds_format format,
                                      const struct ps_reference *reference)
{
    const struct ps_picture *picture = reference->picture;
    if (picture->width % format.channels || picture->width > PS_MAX_ACTIVE)
        return (struct ps_line_grid){0};
    const struct ps_track_raster raster = find_best_track(
        recording, format, picture->width / format.channels, (size_t)picture->height);
    struct builder builder = {recording, &raster, (size_t)picture->height,
                              .grid = {raster.place, raster.width, raster.pitch}};
    builder.frame_clocks = measure_frame(&builder);
    add_around_whole_frames(&builder);
    if (builder.grid.lines.count == 0) {
        builder.next_pulse = 0;
        add_loose_groups(&builder, format, reference);
    }
    free(raster.pulses.items);
    return builder.grid;
}
