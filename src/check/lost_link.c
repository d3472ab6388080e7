#include "check/lost_link.h"

// With the backlight off again, whatever happens to the clock is just the end of the video.
static bool is_shut_down(const struct ps_result *result, ps_time time)
{
    const struct ps_spans *enable = &result->power.stages[PS_STAGE_ENABLE];
    return enable->list.count && enable->list.items->from < time && !ps_spans_at(enable, time);
}

static bool judge_unclocked_data(struct ps_result *result, const struct ps_unclocked_data *data)
{
    // A transmitter may stop its clock a few words before its data, which make up to 28 edges each.
    enum { FEWEST_EDGES = 500 };
    if (data->edges < FEWEST_EDGES || is_shut_down(result, data->from))
        return false;
    // With the backlight on, link.silent is an error already, and says the same.
    if (!data->from && result->journal.coverage.rules[PS_RULE_LINK_SILENT].broken &&
        result->power.stages[PS_STAGE_ENABLE].list.count)
        return true;
    ps_journal_add(
        &result->journal,
        PS_FINDING(LVDS_WIRING, PS_ERROR, data->from, .cause = PS_CAUSE_LANE_STUCK,
                   .last_time = data->to, .symptom = PS_SYMPTOM_DEAD_WIRE,
                   .damage = PS_SYMPTOMS_RASTER | PS_SYMPTOM_VIDEO_INTERVAL | PS_SYMPTOM_NO_VIDEO),
        "the pair clk %s, while the data pairs go on: it is open, stuck or not driven",
        data->from ? "stops" : "never moves");
    return true;
}

// If the backlight is turned off in the end, the power sequence's rules measure by how much too
// late.
static void judge_lit_without_link(struct ps_result *result)
{
    const struct ps_spans *link = &result->power.stages[PS_STAGE_LINK];
    const struct ps_timing *timing = &result->timing;
    if (link->on || !link->list.count || !timing->pixel_clock_hz || result->edp.self_refresh)
        return;
    const ps_time off = link->list.items[link->list.count - 1].to;
    const struct ps_window *lit = ps_spans_at(&result->power.stages[PS_STAGE_ENABLE], off);
    const double lasted = ps_seconds(result->power.capture.to - off),
                 frame = (double)timing->h_total * PS_MAX(timing->v_total, timing->v_active) /
                         timing->pixel_clock_hz;
    if (!lit || lit->to != PS_NEVER || frame <= 0 || lasted <= PS_PAUSE_FRAMES * frame)
        return;
    const struct ps_finding finding = {.rule = result->edp.seen ? PS_RULE_EDP_NO_VIDEO
                                                                : PS_RULE_LVDS_DE,
                                       .severity = PS_ERROR,
                                       .time = off,
                                       .cause = PS_CAUSE_VIDEO_STOPS,
                                       .symptom = PS_SYMPTOM_NO_VIDEO};
    ps_journal_add(&result->journal, finding,
                   "the link stops, and the backlight stays on for the %s, or %.1f frames, that "
                   "are left of the capture",
                   ps_show(lasted, PS_UNIT_SECONDS).text, lasted / frame);
}

void ps_judge_lost_link(struct ps_result *result, const struct ps_capture_summary *capture)
{
    const struct ps_window unknown = capture->unknown_clock;
    if (unknown.to && result->timing.h_active && unknown.from > result->timing.time &&
        !is_shut_down(result, unknown.from))
        ps_journal_add(&result->journal,
                       PS_FINDING(PICTURE_UNKNOWN, PS_ERROR, unknown.from, .last_time = unknown.to,
                                  .cause = PS_CAUSE_UNKNOWN_BITS, .damage = PS_SYMPTOMS_RASTER),
                       "the pair clk is x for %s, while the data pairs go on",
                       ps_show(ps_seconds(unknown.to - unknown.from), PS_UNIT_SECONDS).text);
    if (!judge_unclocked_data(result, &capture->unclocked))
        judge_lit_without_link(result);
}
