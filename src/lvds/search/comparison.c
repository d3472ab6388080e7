#include "lvds/search/comparison.h"

static struct ps_compared_line load_line(const struct ps_comparison *comparison,
                                         const struct ps_recording *recording,
                                         const struct ps_reference *reference,
                                         struct ps_grid_line place)
{
    const struct ps_line_grid *grid = &comparison->grid;
    const size_t length = (size_t)grid->width + 2;
    struct ps_compared_line line = {
        ps_take_sample_line(recording, place.position, (int)grid->width), place,
        .row = ps_allocate((size_t)reference->picture->width, sizeof(ps_pixel))};
    line.expected[0] = ps_allocate(PS_MAX_CHANNELS * length, sizeof(ps_lvds_word));
    line.expected[1] = line.expected[0] + length;
    const double clock_ps = (double)(line.sample.end - line.sample.time) / (double)grid->width;
    const ps_time frame_start =
        line.sample.time - (ps_time)(clock_ps * (double)(grid->pitch * place.y));
    ps_picture_draw(reference->picture,
                    reference->frame_at ? reference->frame_at(reference->context, frame_start) : 0,
                    place.y, line.row);
    return line;
}

static void free_line(struct ps_compared_line *line)
{
    free(line->sample.storage);
    free(line->row);
    free(line->expected[0]);
}

static void encode_line(const struct ps_comparison *comparison, struct ps_compared_line *line)
{
    const int channels = comparison->channels;
    for (int channel = 0; channel < channels; channel++) {
        for (int clock = 0; clock < line->sample.clocks; clock++)
            line->expected[channel][clock + 1] =
                ps_lvds_encode(&comparison->codec, line->row[clock * channels + channel]) |
                comparison->codec.de;
    }
}

void ps_comparison_expect(struct ps_comparison *comparison, struct ps_lvds_format sent)
{
    ps_lvds_codec_build(&comparison->codec, sent);
    comparison->colour_slots = ps_lvds_encode(&comparison->codec, comparison->depth);
    // A source of three pairs leaves the fourth idle.
    if (ps_mapping_pairs(sent.mapping) < PS_DATA_PAIRS)
        comparison->colour_slots |= (ps_lvds_word)PS_ALL_SLOTS << 8 * PS_FOURTH_PAIR;
    for (size_t i = 0; i < comparison->lines.count; i++)
        encode_line(comparison, &comparison->lines.items[i]);
}

// Marks the lines on either side of each change in which wires are wrong, and gives their number.
static size_t mark_changes(struct ps_comparison *comparison, const struct ps_recording *recording,
                           const struct ps_reference *reference, bool *marks)
{
    // The line before, one that is partly spoilt, and two whole ones.
    enum { LINES_AFTER = 2 };
    const struct ps_routing sound = ps_sound_routing();
    const size_t count = comparison->grid.lines.count;
    size_t marked = 0;
    unsigned before = 0;
    for (size_t i = 0; i < count; i++) {
        struct ps_compared_line line =
            load_line(comparison, recording, reference, comparison->grid.lines.items[i]);
        encode_line(comparison, &line);
        if (comparison->channels == 2)
            ps_find_de_rise(line.sample.slots[1], comparison->codec.de, &comparison->offsets[1]);
        const unsigned wrong = ps_wrong_wires(comparison, &line, &sound);
        free_line(&line);
        for (size_t near = i ? i - 1 : 0;
             wrong != before && near <= i + LINES_AFTER && near < count; near++) {
            marked += !marks[near];
            marks[near] = true;
        }
        before = wrong;
    }
    return marked;
}

// Whether the nth of `count` is among `most` that are spread evenly, the first among them.
static bool is_chosen(size_t n, size_t count, size_t most)
{
    return count <= most || n * most % count < most;
}

void ps_comparison_open(struct ps_comparison *comparison, const struct ps_recording *recording,
                        const struct ps_reference *reference, struct ps_lvds_format format,
                        size_t most_lines, bool favours_changes)
{
    comparison->grid = ps_find_line_grid(recording, format, reference);
    comparison->channels = format.channels;
    comparison->depth = ps_depth_mask(reference->picture->bpc);
    ps_comparison_expect(comparison, format);
    const size_t count = comparison->grid.lines.count;
    bool *marks = ps_allocate(count + 1, sizeof *marks);
    const size_t marked = favours_changes && count > most_lines
                              ? mark_changes(comparison, recording, reference, marks)
                              : 0;
    const size_t most_marked = PS_MIN(marked, most_lines / 2);
    for (size_t i = 0, nth_mark = 0; i < count; i++) {
        const bool is_change = marks[i] && is_chosen(nth_mark++, marked, most_marked);
        if (is_change || is_chosen(i, count, most_lines - most_marked))
            *PS_PUSH(comparison->lines) =
                load_line(comparison, recording, reference, comparison->grid.lines.items[i]);
    }
    free(marks);
}

void ps_comparison_close(struct ps_comparison *comparison)
{
    for (size_t i = 0; i < comparison->lines.count; i++)
        free_line(&comparison->lines.items[i]);
    free(comparison->lines.items);
    free(comparison->grid.lines.items);
}

// What is needed to compare one wire of one line.
struct wire_view {
    const ps_lvds_word *slots, *unknown, *expected; // each at the line's first clock
    int pair, expected_pair, late, clocks;
    unsigned flip, keep, force; // turn the expected slots into those that should arrive
    unsigned in_line, outside;  // the slots that matter
};

static struct wire_view view_wire(const struct ps_comparison *comparison,
                                  const struct ps_compared_line *line, int wire,
                                  const struct ps_route *route)
{
    const int channel = route->wire / PS_DATA_PAIRS, offset = comparison->offsets[channel];
    const int pair = wire % PS_DATA_PAIRS;
    const unsigned de = ps_slots_of(comparison->codec.de, pair);
    const ps_lvds_word *unknown = line->sample.unknown[channel];
    struct wire_view view = {line->sample.slots[channel] + offset,
                             unknown ? unknown + offset : NULL,
                             line->expected[wire / PS_DATA_PAIRS] + 1,
                             route->wire % PS_DATA_PAIRS,
                             pair,
                             route->late,
                             line->sample.clocks,
                             (route->inverted ? PS_ALL_SLOTS : 0) ^ (route->de_inverted ? de : 0),
                             route->de_stuck ? ~de : PS_ALL_SLOTS,
                             route->de_stuck == PS_FORCED_HIGH ? de : 0,
                             ps_slots_of(comparison->colour_slots, pair) | de,
                             de};
    if (route->stuck) {
        view.flip = view.keep = 0;
        view.force = route->stuck == PS_FORCED_HIGH ? PS_ALL_SLOTS : 0;
        view.in_line = view.outside = PS_ALL_SLOTS;
    }
    return view;
}

static inline unsigned slots_that_matter(const struct wire_view *view, int clock)
{
    return clock < 0 || clock == view->clocks ? view->outside : view->in_line;
}

static inline unsigned differing_slots(const struct wire_view *view, int clock)
{
    const unsigned sent = ps_slots_of(view->expected[clock], view->expected_pair);
    return ps_late_slots(view->slots + clock, view->pair, view->late) ^
           (((sent & view->keep) | view->force) ^ view->flip);
}

static inline unsigned unknown_slots(const struct wire_view *view, int clock)
{
    return view->unknown ? ps_late_slots(view->unknown + clock, view->pair, view->late) : 0;
}

static unsigned wrong_slots(const struct wire_view *view, int clock)
{
    return differing_slots(view, clock) & ~unknown_slots(view, clock) &
           slots_that_matter(view, clock);
}

bool ps_is_wire_right(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                      int wire, const struct ps_route *route)
{
    if (comparison->known_bad >> route->wire & 1)
        return true;
    const struct wire_view view = view_wire(comparison, line, wire, route);
    for (int clock = -1; clock <= view.clocks; clock++) {
        if ((differing_slots(&view, clock) | unknown_slots(&view, clock)) &
            slots_that_matter(&view, clock))
            return false;
    }
    return true;
}

unsigned ps_wrong_wires(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                        const struct ps_routing *routing)
{
    unsigned wrong = 0;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        if (comparison->wires >> wire & 1 &&
            !ps_is_wire_right(comparison, line, wire, &routing->routes[wire]))
            wrong |= 1U << wire;
    }
    return wrong;
}

unsigned ps_wrong_slots(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                        int wire, const struct ps_route *route, int clock)
{
    const struct wire_view view = view_wire(comparison, line, wire, route);
    return wrong_slots(&view, clock);
}

size_t ps_count_wrong_bits(const struct ps_comparison *comparison,
                           const struct ps_compared_line *line, int wire,
                           const struct ps_route *route)
{
    if (!(comparison->wires >> wire & 1) || comparison->known_bad >> route->wire & 1)
        return 0;
    const struct wire_view view = view_wire(comparison, line, wire, route);
    size_t count = 0;
    for (int clock = -1; clock <= view.clocks; clock++)
        count += (size_t)__builtin_popcount(wrong_slots(&view, clock));
    return count;
}
