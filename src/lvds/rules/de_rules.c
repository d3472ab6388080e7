#include "lvds/rules/de_rules.h"

#include "video/mode.h"

// The shortest level that counts as steady. Lines are longer, and so is all but the oddest
// blanking.
enum { STEADY_CLOCKS = 8 };

static void take_level(struct ps_de_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_lvds_de_level *de = &event->de;
    if (de->level != PS_LOW && de->level != PS_HIGH)
        return;
    struct ps_de_stretch *longest = de->level == PS_LOW ? &rules->longest_low
                                    : de->is_first      ? &rules->first_high
                                                        : &rules->longest_high;
    if (de->clocks > longest->clocks)
        *longest = (struct ps_de_stretch){{event->time, event->end}, de->clocks};
    // The first and last words may be from while a driver was being switched.
    const bool is_brief_end = (de->is_first || de->is_last) && de->clocks <= PS_LVDS_LOCK_CLOCKS;
    rules->rose |= de->level == PS_HIGH && !de->is_first && !is_brief_end;
    rules->has_line |= de->level == PS_HIGH && !de->is_first && !de->is_last;

    const bool is_blip = de->clocks == 1 && rules->last_clocks >= STEADY_CLOCKS && !is_brief_end;
    if (is_blip) {
        rules->blipped.from = rules->blips++ ? rules->blipped.from : event->time;
        rules->blipped.to = event->end;
    }
    rules->flickers += !is_blip && !is_brief_end && de->clocks < STEADY_CLOCKS;
    rules->last_clocks = de->clocks;
}

static ps_time length_of(struct ps_window window)
{
    return window.to - window.from;
}

static void take_blanking(struct ps_de_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_de_pause pause = {
        {event->time, event->end}, event->blanking.is_last, event->blanking.link_off};
    struct ps_de_pause *shortest = rules->pauses;
    rules->blankings += !pause.is_last && rules->blankings < INT32_MAX;
    for (size_t i = 1; i < PS_COUNT(rules->pauses); i++) {
        if (length_of(rules->pauses[i].when) < length_of(shortest->when))
            shortest = &rules->pauses[i];
    }
    if (length_of(pause.when) > length_of(shortest->when))
        *shortest = pause;
}

void ps_de_rules_take(struct ps_de_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind == PS_LVDS_DE_LEVEL)
        take_level(rules, event);
    else if (event->kind == PS_LVDS_BLANKING)
        take_blanking(rules, event);
}

static void raise_stretch(const struct ps_lvds_context *context, struct ps_finding finding,
                          struct ps_window when, const char *what)
{
    finding.time = when.from;
    finding.wires = ps_finding_wires(1U << PS_DE_PAIR);
    ps_journal_add(context->journal, finding, "%s for %s, while the clock runs", what,
                   ps_show(ps_seconds(length_of(when)), PS_UNIT_SECONDS).text);
}

// With no line at all, the level that has lasted for longer than any blanking or line; or NULL.
static const struct ps_de_stretch *still_level(const struct ps_de_rules *rules,
                                               const struct ps_lvds_context *context)
{
    const struct ps_de_stretch *high = rules->first_high.clocks > rules->longest_high.clocks
                                           ? &rules->first_high
                                           : &rules->longest_high;
    if (rules->has_line)
        return NULL;
    if (!rules->rose && length_of(rules->longest_low.when) > context->frame_time)
        return &rules->longest_low;
    return high->clocks > PS_MAX_ACTIVE || length_of(high->when) > context->frame_time ? high
                                                                                       : NULL;
}

bool ps_de_stands_still(const struct ps_de_rules *rules, const struct ps_lvds_context *context)
{
    return still_level(rules, context);
}

// DE may be high while a design is in reset, and where it was when the design was shut down.
static const struct ps_de_stretch *stuck_high(const struct ps_de_rules *rules,
                                              const struct ps_raster_rules *raster,
                                              const struct ps_lvds_context *context)
{
    const struct ps_de_stretch *high = &rules->longest_high;
    const bool is_no_line =
        high->clocks > PS_MAX_ACTIVE ||
        (raster->frames && length_of(high->when) > PS_PAUSE_FRAMES * context->frame_time);
    if (is_no_line && !ps_spans_at(&context->shut_down, high->when.from))
        return high;
    const bool video_follows = raster->frames && raster->changes.count == 0;
    return rules->first_high.clocks > PS_MAX_ACTIVE && !video_follows ? &rules->first_high : NULL;
}

void ps_de_rules_judge_levels(const struct ps_de_rules *rules, const struct ps_raster_rules *raster,
                              bool is_timed, struct ps_lvds_context *context)
{
    struct ps_finding finding =
        PS_FINDING(LVDS_DE, PS_ERROR, 0, .damage = is_timed ? PS_SYMPTOMS_RASTER : 0);
    const struct ps_de_stretch *high = stuck_high(rules, raster, context);
    const int most_lines = context->panel ? context->panel->info.modes[0].v.active : PS_MAX_ACTIVE;
    const struct ps_de_stretch *still = still_level(rules, context);
    if (still) {
        finding.unseen_for = PS_NEVER;
        raise_stretch(context, finding, still->when,
                      still == &rules->longest_low ? "DE never rises: it is low" : "DE stays high");
    } else if (high) {
        finding.until = ps_end_of_effects(context, high->when.to);
        raise_stretch(context, finding, high->when, "DE stays high");
        if (is_timed)
            ps_add_disturbance(context, high->when);
    } else if (raster->frames == 0 && raster->tallest > most_lines &&
               !ps_tally_usual(&raster->blank_lines).weight) {
        finding.time = raster->first_line;
        ps_journal_add(
            context->journal, finding,
            "%d lines follow each other with no vertical blanking; a frame has at most %d",
            raster->tallest, most_lines);
    }
}

// A bit error is rare and lasts a clock. A colour bit in DE's place gives many levels of all
// lengths.
static void judge_blips(const struct ps_de_rules *rules, const struct ps_raster_rules *raster,
                        struct ps_lvds_context *context)
{
    const struct ps_window when = {rules->blipped.from - context->line_time, rules->blipped.to};
    if (raster->changes.count == 0 || rules->blips <= 2 * rules->flickers ||
        4 * rules->blips >= raster->lines ||
        ps_disturbance_in(context, (struct ps_window){rules->blipped.from, rules->blipped.from}))
        return;
    ps_add_disturbance(context, when);
    // The noise may have struck the pair's other slots before it struck DE's.
    ps_journal_add(
        context->journal,
        PS_FINDING(LVDS_DE, PS_ERROR, rules->blipped.from, .last_time = when.to,
                   .count = (uint64_t)rules->blips, .cause = PS_CAUSE_BIT_ERRORS,
                   .damage = PS_SYMPTOMS_RASTER, .confidence = PS_LIKELY, .unseen_for = PS_NEVER,
                   .until = ps_end_of_effects(context, when.to),
                   .wires = ps_finding_wires(1U << PS_DE_PAIR)),
        "DE flips for a single clock, which splits a line or makes a false one: probably a "
        "bit error on the pair d2");
}

// What is left of a pause when the disturbances in it are taken out.
static ps_time unexplained_length(const struct ps_lvds_context *context, struct ps_window pause)
{
    ps_time length = length_of(pause);
    for (size_t i = 0; i < context->disturbances.count && length > 0; i++) {
        const struct ps_window *known = &context->disturbances.items[i];
        length -= PS_MAX(PS_MIN(known->to, pause.to) - PS_MAX(known->from, pause.from), 0);
    }
    return length;
}

static void judge_pause(const struct ps_de_pause *pause, struct ps_lvds_context *context)
{
    const ps_time allowed = PS_PAUSE_FRAMES * context->frame_time,
                  noticed = pause->when.from + allowed;
    if (unexplained_length(context, pause->when) <= allowed)
        return;
    const struct ps_window *shut_down = ps_spans_at(&context->shut_down, noticed);
    const bool is_orderly = shut_down && (pause->is_last || shut_down->to >= pause->when.to);
    struct ps_finding finding =
        PS_FINDING(LVDS_DE, PS_ERROR, 0, .cause = PS_CAUSE_VIDEO_STOPS,
                   .damage = PS_SYMPTOMS_RASTER, .unseen_for = context->frame_time,
                   .until = pause->is_last ? 0 : ps_end_of_effects(context, pause->when.to));
    if (is_orderly)
        return;
    if (pause->is_last && pause->link_off && !ps_spans_at(&context->lit, noticed)) {
        finding.severity = PS_NOTE;
        finding.cause = PS_CAUSE_NONE;
        ps_journal_skip(
            context->journal, PS_RULE_LVDS_DE,
            "the video ends before the clock does, and nothing shows whether the backlight "
            "was still on");
        raise_stretch(context, finding, pause->when,
                      "the video ends before the link does: DE is low");
        return;
    }
    if (context->is_frame_time_guessed) {
        finding.severity = PS_WARNING;
        finding.confidence = PS_LIKELY;
    }
    raise_stretch(context, finding, pause->when, "the video stops: DE is low");
    ps_add_disturbance(context, pause->when);
}

void ps_de_rules_judge_breaks(const struct ps_de_rules *rules, const struct ps_raster_rules *raster,
                              struct ps_lvds_context *context)
{
    if (raster->frames)
        ps_journal_judged(context->journal, PS_RULE_LVDS_DE);
    judge_blips(rules, raster, context);
    // Without lines of one length, there is no video that could stop.
    const bool has_video =
        2 * ps_tally_usual(&raster->widths).weight > raster->widths.total && raster->tallest > 1;
    for (size_t i = 0; i < PS_COUNT(rules->pauses) && has_video; i++)
        judge_pause(&rules->pauses[i], context);
}
