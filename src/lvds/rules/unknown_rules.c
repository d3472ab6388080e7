#include "lvds/rules/unknown_rules.h"

#include "base/text.h"

#include <inttypes.h>

static void extend(struct ps_unknown_place *place, struct ps_unknown_place found)
{
    if (place->count == 0) {
        *place = found;
        return;
    }
    place->when.to = found.when.to;
    place->count += found.count;
}

static void take_de(struct ps_unknown_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_lvds_de_level *de = &event->de;
    rules->has_line_in_run &= !de->is_first;
    rules->has_left_reset &= !de->is_first;
    // DE may be high during reset, so video has begun only when a line has both of its edges.
    rules->has_line_in_run |= de->level == PS_HIGH && !de->is_first;
    if (de->level == PS_LOW || de->level == PS_HIGH)
        return;
    const struct ps_unknown_place found = {{event->time, event->end},
                                           (uint64_t)de->clocks,
                                           rules->line,
                                           .floating = de->level == PS_UNDRIVEN};
    if (!rules->has_line_in_run) {
        // The first stretch of x or z that comes to an end was the design's reset.
        if (rules->has_left_reset || de->is_last)
            extend(&rules->de_before_video, found);
        rules->has_left_reset = true;
        return;
    }
    // The data pairs may be switched off before the clock is.
    if (de->is_last && (found.floating || de->clocks <= PS_LVDS_LOCK_CLOCKS))
        return;
    rules->de_position =
        rules->de.count || rules->de_at_end.count ? rules->de_position : de->position;
    extend(de->is_last ? &rules->de_at_end : &rules->de, found);
}

void ps_unknown_rules_take(struct ps_unknown_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind == PS_LVDS_DE_LEVEL) {
        take_de(rules, event);
    } else if (event->kind == PS_LVDS_LINE) {
        rules->lines++;
        rules->line = event->line;
        // Lines may be held back, and so come after the DE that followed them.
        if (event->line.position < rules->de_position)
            rules->de.line = rules->de_at_end.line = event->line;
    } else if (event->kind == PS_LVDS_UNKNOWN_PIXELS) {
        const struct ps_lvds_unknown_pixels *pixels = &event->unknown;
        rules->floating_lines[pixels->wire] += pixels->floating && pixels->throughout;
        extend(&rules->pixels[pixels->wire], (struct ps_unknown_place){{event->time, event->end},
                                                                       (uint64_t)pixels->pixels,
                                                                       rules->line,
                                                                       pixels->x,
                                                                       pixels->slot,
                                                                       pixels->floating});
    }
}

bool ps_has_unknown_bits(const struct ps_unknown_rules *rules, unsigned ignored_wires)
{
    bool found = rules->de.count || rules->de_at_end.count;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++)
        found |= rules->pixels[wire].count > 0 && !(ignored_wires >> wire & 1);
    return found;
}

// With no line at all, the design may never have left reset, or the capture may be too short to
// tell.
static bool is_de_never_known(const struct ps_unknown_rules *rules,
                              const struct ps_lvds_context *context, bool others_move)
{
    const double frame_clocks = ps_seconds(context->frame_time) * context->clock_hz;
    const double clocks = (double)rules->de_before_video.count;
    return rules->lines == 0 && clocks > (others_move ? PS_LVDS_LOCK_CLOCKS : frame_clocks);
}

unsigned ps_open_wires(const struct ps_unknown_rules *rules, const struct ps_lvds_context *context,
                       bool others_move)
{
    unsigned wires = 0;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++)
        wires |= rules->lines && rules->floating_lines[wire] == rules->lines ? 1U << wire : 0;
    const bool de_floats =
        rules->de_before_video.floating && is_de_never_known(rules, context, others_move);
    return wires | (de_floats ? 1U << PS_DE_PAIR : 0);
}

// `extent` ends the message.
static void raise_unknown(const struct ps_unknown_place *place, int wire, unsigned wires,
                          const char *where, const char *extent, unsigned damage,
                          const struct ps_lvds_context *context)
{
    ps_journal_add(
        context->journal,
        PS_FINDING(PICTURE_UNKNOWN, PS_ERROR, place->when.from, .last_time = place->when.to,
                   .cause = PS_CAUSE_UNKNOWN_BITS, .damage = damage,
                   .unseen_for = context->line_time, .wires = ps_finding_wires(wires),
                   .until = place->line.clocks ? ps_end_of_effects(context, place->when.to) : 0),
        "%s is %c %s, in slot %d of the pair %s. %s",
        ps_lvds_slot_name(context->format, wire % PS_DATA_PAIRS, place->slot),
        place->floating ? 'z' : 'x', where, place->slot, ps_role_name(ps_data_wire_role(wire)),
        extent);
}

struct place_text {
    char text[120];
};

static struct place_text describe_place(const struct ps_lvds_line_event *line, int64_t x)
{
    struct place_text place;
    if (line->start_seen)
        PS_FORMAT(place.text, "at x=%" PRId64 " y=%d of frame %" PRId64, x, line->y, line->frame);
    else
        PS_FORMAT(place.text, "at x=%" PRId64 ", %d lines into a frame whose start was not seen", x,
                  line->y);
    return place;
}

// Counts on from the last line before it, as if the timing had held.
static struct place_text describe_de_place(const struct ps_unknown_rules *rules,
                                           const struct ps_unknown_place *place,
                                           const struct ps_timing *timing, int channels)
{
    struct ps_lvds_line_event line = place->line;
    if (line.clocks == 0 || timing->h_total == 0)
        return (struct place_text){"after the first line"};
    const int64_t clocks = rules->de_position - line.position,
                  y = line.y + clocks / timing->h_total;
    const bool wraps = line.start_seen && timing->v_total;
    line.frame += wraps ? y / timing->v_total : 0;
    line.y = (int)PS_MIN(wraps ? y % timing->v_total : y, INT32_MAX);
    return describe_place(&line, clocks % timing->h_total * channels);
}

static void judge_de(const struct ps_unknown_rules *rules, const struct ps_raster_rules *raster,
                     bool others_move, struct ps_lvds_context *context)
{
    struct ps_unknown_place de = rules->de;
    // A source whose power goes before its clock's is x from then on.
    if (rules->de_at_end.count && !ps_spans_at(&context->shut_down, rules->de_at_end.when.from))
        extend(&de, rules->de_at_end);
    const struct ps_timing timing = ps_raster_timing(raster);
    struct place_text where = describe_de_place(rules, &de, &timing, context->format.channels);
    if (de.count == 0 && is_de_never_known(rules, context, others_move)) {
        de = rules->de_before_video;
        where = (struct place_text){"and no line ever begins"};
    }
    if (de.count == 0)
        return;
    de.slot = ps_de_slot(context->format.mirror);
    ps_add_disturbance(context, (struct ps_window){de.when.from - context->line_time, de.when.to});
    char extent[80];
    PS_FORMAT(extent, "It is x or z for %" PRIu64 " clocks in all", de.count);
    raise_unknown(&de, PS_DE_PAIR, 1U << PS_DE_PAIR, where.text, extent, PS_SYMPTOMS_OF_DE,
                  context);
}

// One finding has the first unknown pixel, and the count for each pair.
static void judge_pixels(const struct ps_unknown_rules *rules, unsigned open_wires,
                         const struct ps_lvds_context *context)
{
    char extent[300] = "Active pixels with x or z:";
    struct ps_unknown_place first = {0};
    ps_time last = 0;
    int first_wire = 0;
    unsigned wires = 0;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        const struct ps_unknown_place *place = &rules->pixels[wire];
        if (place->count == 0 || open_wires >> wire & 1)
            continue;
        if (!wires || place->when.from < first.when.from) {
            first = *place;
            first_wire = wire;
        }
        last = wires ? PS_MAX(last, place->when.to) : place->when.to;
        PS_APPEND(extent, "%s %" PRIu64 " on %s", wires ? "," : "", place->count,
                  ps_role_name(ps_data_wire_role(wire)));
        wires |= 1U << wire;
    }
    first.when.to = last;
    if (wires)
        raise_unknown(&first, first_wire, wires, describe_place(&first.line, first.x).text, extent,
                      0, context);
}

void ps_unknown_rules_finish(const struct ps_unknown_rules *rules,
                             const struct ps_raster_rules *raster, unsigned open_wires,
                             bool others_move, struct ps_lvds_context *context)
{
    if (rules->lines && open_wires)
        ps_journal_skip(context->journal, PS_RULE_PICTURE_UNKNOWN, "a pair is not driven at all");
    else if (rules->lines)
        ps_journal_judged(context->journal, PS_RULE_PICTURE_UNKNOWN);
    if (!(open_wires >> PS_DE_PAIR & 1))
        judge_de(rules, raster, others_move, context);
    judge_pixels(rules, open_wires, context);
}
