#include "lvds/rules/raster_rules.h"

#include <inttypes.h>

// Bounds the memory. Any more are counted with the last.
enum { MOST_CHANGES = 1024 };

// Changes from line to line that follow one another are kept as one.
static void keep_change(struct ps_raster_rules *rules, const struct ps_raster_change *change,
                        bool may_join)
{
    const size_t count = rules->changes.count;
    // Lines have two measures, so the change to join is one of the last two.
    for (size_t back = 1; back <= PS_MIN(count, 2); back++) {
        struct ps_raster_change *known = &rules->changes.items[count - back];
        if (count == MOST_CHANGES || (may_join && known->what == change->what &&
                                      change->measured.from <= known->measured.to)) {
            known->count++;
            known->last_time = change->time;
            known->measured.to = change->measured.to;
            return;
        }
    }
    *PS_PUSH(rules->changes) = *change;
}

// Gives a change with a count of 0 if there is none.
static struct ps_raster_change compare(struct ps_raster_rules *rules,
                                       struct ps_raster_measure *known, const char *what,
                                       int64_t value, ps_time time, struct ps_window on)
{
    const struct ps_raster_measure before = *known;
    *known = (struct ps_raster_measure){value, on.from};
    rules->is_judged |= before.value != 0;
    return (struct ps_raster_change){what,
                                     before.value,
                                     value,
                                     before.value && before.value != value,
                                     time,
                                     time,
                                     .measured = {before.from, on.to}};
}

static void take_line(struct ps_raster_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_lvds_line_event *line = &event->line;
    const ps_time line_before = rules->width.from;
    rules->first_line = rules->lines++ ? rules->first_line : event->time;
    rules->tallest = PS_MAX(rules->tallest, line->y + 1);
    if (rules->short_line.count)
        keep_change(rules, &rules->short_line, true);
    rules->short_line.count = 0;
    const struct ps_raster_change width =
        compare(rules, &rules->width, "line's active length in clocks", line->clocks, event->time,
                (struct ps_window){event->time, event->end});
    rules->is_on_last_line = line->start_seen && line->y + 1 == rules->height.value;
    if (width.count && width.now < width.before)
        rules->short_line = width;
    else if (width.count)
        keep_change(rules, &width, true);
    // A line counts for the usual timing only if it repeats, so that one long one cannot outweigh
    // all.
    if (!width.count)
        ps_tally_add(&rules->widths, line->clocks, line->clocks);
    if (line->pitch == 0)
        return;
    const struct ps_raster_change pitch =
        compare(rules, &rules->pitch, "line's length in clocks", line->pitch, line_before,
                (struct ps_window){line_before, event->end});
    if (pitch.count)
        keep_change(rules, &pitch, true);
    if (!width.count)
        ps_tally_add(&rules->pitches, line->pitch, line->clocks);
}

static void take_frame(struct ps_raster_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_lvds_frame_event *frame = &event->frame;
    rules->whole_frames.from = rules->frames++ ? rules->whole_frames.from : event->time;
    rules->whole_frames.to = event->end;
    // A frame with garbled lines counts only if there is no other.
    const bool is_sound = frame->clocks == ps_tally_usual(&rules->widths).value &&
                          frame->area == frame->clocks * frame->height;
    ps_tally_add(&rules->heights, frame->height, is_sound ? frame->area : 1);
    struct ps_raster_change change =
        compare(rules, &rules->height, "number of active lines", frame->height, event->end,
                (struct ps_window){event->time, event->end});
    change.unseen_for = event->end - event->time;
    if (change.count)
        keep_change(rules, &change, false);
}

static void take_blanking(struct ps_raster_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_lvds_blanking *blanking = &event->blanking;
    // Video may be cut off anywhere, but hardly in just a frame's last line, with the clock running
    // on.
    if (blanking->is_last && !blanking->link_off && rules->is_on_last_line &&
        rules->short_line.count)
        keep_change(rules, &rules->short_line, true);
    if (blanking->is_last)
        return;
    // Each blanking after two lines or more counts alike, whether or not its frame was whole.
    ps_tally_add(&rules->blank_lines, blanking->lines,
                 PS_MIN(blanking->frame_area, 2 * ps_tally_usual(&rules->widths).value));
    if (!blanking->frame_lines)
        return;
    const struct ps_raster_change change = compare(
                                      rules, &rules->frame_lines, "number of lines in a frame",
                                      blanking->frame_lines, event->end,
                                      (struct ps_window){blanking->frame_time, event->end}),
                                  // A part of a line is lost when the lines are counted.
        part = compare(rules, &rules->blank_clocks, "vertical blanking's length in clocks",
                       blanking->clocks, event->end,
                       (struct ps_window){blanking->frame_time, event->end});
    const bool is_known =
        rules->changes.count &&
        rules->changes.items[rules->changes.count - 1].measured.to >= part.measured.from;
    if (change.count || (part.count && !is_known && !rules->short_line.count))
        keep_change(rules, change.count ? &change : &part, false);
}

void ps_raster_rules_take(struct ps_raster_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind == PS_LVDS_LINE) {
        take_line(rules, event);
    } else if (event->kind == PS_LVDS_FRAME) {
        take_frame(rules, event);
    } else if (event->kind == PS_LVDS_BLANKING) {
        take_blanking(rules, event);
    } else if (event->kind == PS_LVDS_WORDS_END) {
        // Video may end in mid-line. After a restart the blanking may differ, but not the picture.
        rules->width.value =
            rules->short_line.count ? rules->short_line.before : rules->width.value;
        rules->short_line.count = 0;
        if (event->link_off)
            rules->pitch.value = rules->frame_lines.value = rules->blank_clocks.value = 0;
    }
}

struct ps_timing ps_raster_timing(const struct ps_raster_rules *rules)
{
    const int64_t most = INT32_MAX / 4;
    const int64_t height = ps_tally_usual(&rules->heights).value;
    const struct ps_tally_entry blank = ps_tally_usual(&rules->blank_lines);
    return (struct ps_timing){
        .time = rules->first_line,
        .h_active = (int)PS_MIN(ps_tally_usual(&rules->widths).value, most),
        .h_total = (int)PS_MIN(ps_tally_usual(&rules->pitches).value, most),
        .v_active = (int)height,
        .v_total = height && blank.weight ? (int)PS_MIN(height + blank.value, most) : 0};
}

// A change while DE was disturbed may follow from that. Any other is the timing generator's own.
static void raise_change(const struct ps_raster_change *change,
                         const struct ps_lvds_context *context)
{
    const struct ps_window *disturbance = ps_disturbance_in(context, change->measured);
    struct ps_finding finding = PS_FINDING(
        TIMING_UNSTABLE, PS_ERROR, change->time, .last_time = change->last_time,
        .count = change->count, .unseen_for = change->unseen_for,
        .until = change->measured.to + context->frame_time,
        PS_MEASURED((double)change->now, (double)change->before, (double)change->before));
    if (disturbance) {
        finding.subject = 1 + (int)(disturbance - context->disturbances.items);
        finding.time = PS_MAX(PS_MIN(finding.time, disturbance->to), disturbance->from);
        finding.last_time = PS_MIN(finding.last_time, disturbance->to);
    } else {
        finding.cause = PS_CAUSE_UNSTABLE_TIMING;
    }
    ps_journal_add(context->journal, finding, "the %s changes from %" PRId64 " to %" PRId64,
                   change->what, change->before, change->now);
}

void ps_raster_rules_finish(const struct ps_raster_rules *rules,
                            const struct ps_lvds_context *context)
{
    if (rules->is_judged)
        ps_journal_judged(context->journal, PS_RULE_TIMING_UNSTABLE);
    for (size_t i = 0; i < rules->changes.count; i++)
        raise_change(&rules->changes.items[i], context);
}
