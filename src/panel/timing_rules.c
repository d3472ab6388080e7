#include "panel/timing_rules.h"

#include "base/text.h"
#include "panel/offered_modes.h"

// The tolerance of an ordinary oscillator. A clock that is set on a limit may measure this far
// over.
#define CLOCK_TOLERANCE 100e-6
// With a mode's own totals, a clock this far off was set wrongly. A PLL's rounding and spread
// spectrum each move its mean by under 1 %.
#define WRONG_CLOCK 0.02
// The next three are for a side on which the profile has no limit. The narrowest range in the
// built-in datasheets ends 6 % from its mode's clock (B156XW04), so a clock that misses by more
// than 5 % cannot be taken as safe. With other totals there is 5 % more, for the blanking:
// B116XAN03's totals differ by 10 % from B156XW04's on the same glass.
#define FAR_CLOCK 0.05
#define FAR_CLOCK_WITH_OTHER_TOTALS 0.10
// 48 Hz, which panels of 60 Hz are commonly run at, is 20 % off. A total gets the same room.
#define FAR_RATE_OR_TOTAL 0.205

// A measured timing, and how it stands to the modes that the panel offers.
struct timing_view {
    const struct ps_judge *judge;
    const struct ps_timing *timing;
    int channels;
    double frame_hz; // 0 if unknown
    const struct ps_mode *advertised;
    double miss; // of the clock, where the totals are those of an offered mode; otherwise NAN
    char remark[160];
};

static struct ps_limit limit_of(const struct timing_view *view, enum ps_rule rule)
{
    return ps_panel_limit(view->judge->panel, rule);
}

static bool has_wrong_clock(const struct timing_view *view)
{
    return !view->advertised && fabs(view->miss) > WRONG_CLOCK;
}

static void write_remark(struct timing_view *view)
{
    const struct ps_panel *panel = view->judge->panel;
    const struct ps_timing *timing = view->timing;
    if (view->advertised)
        PS_FORMAT(view->remark, "The panel's own EDID offers this mode");
    else if (view->frame_hz > 0)
        PS_FORMAT(view->remark, "The frame rate is %.2f Hz", view->frame_hz);
    else if (panel && timing->h_total)
        PS_FORMAT(view->remark, "With the EDID's number of lines, the frame rate is %.2f Hz",
                  timing->pixel_clock_hz / timing->h_total /
                      ps_axis_total(&panel->info.modes[0].v));
    if (has_wrong_clock(view))
        PS_APPEND(view->remark, ". The clock is %.1f %% %s than that of the panel's mode",
                  fabs(view->miss) * 100, view->miss < 0 ? "slower" : "faster");
}

// The judges below that give a bool say whether they raised a warning or an error.

static bool judge_active(const struct timing_view *view)
{
    const struct ps_judge *judge = view->judge;
    const struct ps_timing *timing = view->timing;
    if (!judge->panel || !timing->h_active) {
        ps_journal_skip(judge->journal, PS_RULE_TIMING_ACTIVE,
                        judge->panel ? "no whole line was seen" : "no panel was named");
        return false;
    }
    if (timing->v_active)
        ps_journal_judged(judge->journal, PS_RULE_TIMING_ACTIVE);
    else
        ps_journal_skip(judge->journal, PS_RULE_TIMING_ACTIVE,
                        "the width was seen, but not the height");
    const struct ps_mode *native = &judge->panel->info.modes[0], *mode = view->advertised;
    const bool wrong_width = timing->h_active != native->h.active;
    if (!wrong_width && (!timing->v_active || timing->v_active == native->v.active))
        return false;
    const bool offered =
        mode && mode->h.active == timing->h_active && mode->v.active == timing->v_active;
    struct ps_finding finding = ps_judge_finding(judge, PS_RULE_TIMING_ACTIVE,
                                                 offered ? PS_WARNING : PS_ERROR, timing->time);
    finding.has_value = true;
    // Another mode has another clock. Scraps of lines that make no frame are not a mode: no usual
    // one is under a quarter of the panel's width.
    if (timing->v_active || 4 * timing->h_active >= native->h.active)
        finding.damage = PS_SYMPTOM_CLOCK_RATE;
    finding.value = wrong_width ? timing->h_active : timing->v_active;
    finding.min = finding.max = wrong_width ? native->h.active : native->v.active;
    char height[16] = " wide";
    if (timing->v_active)
        PS_FORMAT(height, "x%d", timing->v_active);
    ps_journal_add(judge->journal, finding,
                   "the picture is %d%s; %s has no scaler, and needs %dx%d%s", timing->h_active,
                   height, judge->panel->name, native->h.active, native->v.active,
                   offered ? ". The panel's own EDID offers this mode" : "");
    return true;
}

// A source that counts its porches in pixels, on a link that takes two pixels a clock.
static bool judge_porches(const struct timing_view *view)
{
    const struct ps_judge *judge = view->judge;
    const struct ps_timing *timing = view->timing;
    if (!judge->panel || view->channels != 2 || view->advertised || !timing->h_total ||
        timing->h_active != judge->panel->info.modes[0].h.active)
        return false;
    const struct ps_axis *h = &judge->panel->info.modes[0].h;
    // One channel read as two has twice the blanking too, but also twice the width.
    if (timing->h_active != h->active)
        return false;
    const struct ps_limit limit = limit_of(view, PS_RULE_TIMING_H_TOTAL);
    const int blank = (timing->h_total - timing->h_active) / 2,
              wanted = (ps_axis_total(h) - h->active) / 2, clocks = timing->h_total / 2;
    if (blank != 2 * wanted && blank != 2 * limit.typical - h->active)
        return false;
    const bool too_slow =
        view->frame_hz > 0 && view->frame_hz < limit_of(view, PS_RULE_TIMING_FRAME_RATE).min;
    struct ps_finding finding = ps_judge_finding(
        judge, PS_RULE_TIMING_H_TOTAL,
        too_slow || ps_breaks_limit(clocks, limit.min, limit.max) ? PS_ERROR : PS_WARNING,
        timing->time);
    finding.cause = PS_CAUSE_PORCHES_NOT_HALVED;
    finding.symptom = PS_SYMPTOM_OTHER_PANEL;
    finding.has_value = true;
    finding.value = clocks;
    finding.min = limit.min;
    finding.max = limit.max;
    ps_journal_add(
        judge->journal, finding,
        "a line lasts %d clocks (allowed: %s), and its blanking, %d, is twice the %d that the mode "
        "needs: each clock carries two pixels, so the porches must be halved",
        clocks, ps_show_range(finding.min, finding.max, PS_UNIT_NONE).text, blank, blank / 2);
    return true;
}

static bool judge_row(const struct timing_view *view, struct ps_measurement row)
{
    row.time = view->timing->time;
    row.excused = view->advertised;
    if (row.value > 0)
        return ps_judge(view->judge, row);
    ps_judge_skip(view->judge, row.rule, "too little video was seen to measure it");
    return false;
}

static bool judge_table(const struct timing_view *view, bool with_line)
{
    const struct ps_timing *timing = view->timing;
    const bool dual = view->channels == 2;
    const enum ps_cause cause = has_wrong_clock(view) ? PS_CAUSE_PIXEL_CLOCK : PS_CAUSE_NONE;
    const double clock_hz = timing->pixel_clock_hz / view->channels;
    const struct ps_measurement clock = {PS_RULE_TIMING_CLOCK,
                                         .value = clock_hz,
                                         .tolerance = CLOCK_TOLERANCE * clock_hz,
                                         .what = dual ? "each channel's clock" : "the pixel clock",
                                         .remark = *view->remark ? view->remark : NULL,
                                         .cause = cause,
                                         .symptom = cause ? PS_SYMPTOM_OTHER_PANEL : 0},
                                line = {PS_RULE_TIMING_H_TOTAL,
                                        .value = (double)timing->h_total / view->channels,
                                        .what = dual ? "the line's length in each channel's clocks"
                                                     : "the line's length in clocks"},
                                frame = {PS_RULE_TIMING_V_TOTAL, .value = timing->v_total,
                                         .what = "the frame's length in lines"};
    struct ps_measurement rate = {PS_RULE_TIMING_FRAME_RATE,
                                  .value = round(view->frame_hz * 1000) / 1000,
                                  .tolerance = CLOCK_TOLERANCE * view->frame_hz,
                                  .what = "the frame rate",
                                  .remark = view->advertised ? view->remark : NULL,
                                  .cause = cause};
    bool raised = judge_row(view, clock);
    // With the clock's cause, it follows the clock's finding if there is one.
    rate.symptom = raised ? 0 : clock.symptom;
    raised |= with_line && judge_row(view, line);
    raised |= judge_row(view, frame);
    raised |= judge_row(view, rate);
    return raised;
}

// A datasheet may limit the two totals together: at panel.totals_rate they must not need more than
// the greatest clock. The total that is further above the EDID's is blamed.
static bool judge_totals_together(const struct timing_view *view)
{
    const struct ps_panel *panel = view->judge->panel;
    const struct ps_timing *timing = view->timing;
    if (!panel)
        return false;
    const double most_hz = limit_of(view, PS_RULE_TIMING_CLOCK).max,
                 clocks = (double)timing->h_total / view->channels,
                 needed_hz = clocks * timing->v_total * panel->totals_hz;
    if (!(needed_hz > most_hz))
        return false;
    const struct ps_mode *native = &panel->info.modes[0];
    const bool line = (double)timing->h_total / ps_axis_total(&native->h) >=
                      (double)timing->v_total / ps_axis_total(&native->v);
    struct ps_finding finding = ps_judge_finding(
        view->judge, PS_RULE_TIMING_CLOCK, view->advertised ? PS_WARNING : PS_ERROR, timing->time);
    finding.rule = line ? PS_RULE_TIMING_H_TOTAL : PS_RULE_TIMING_V_TOTAL;
    finding.has_value = true;
    finding.value = line ? clocks : timing->v_total;
    finding.min = NAN;
    finding.max = floor(finding.value * most_hz / needed_hz);
    ps_journal_add(view->judge->journal, finding,
                   "a frame of %g clocks by %d lines would need %s at %s; %s needs totals that "
                   "keep this under %s",
                   clocks, timing->v_total,
                   ps_show(round(needed_hz / 1e4) * 1e4, PS_UNIT_HERTZ).text,
                   ps_show(panel->totals_hz, PS_UNIT_HERTZ).text, panel->name,
                   ps_show(most_hz, PS_UNIT_HERTZ).text);
    return true;
}

// Whether the table bounds both totals from above, or else from below.
static bool bounds_totals(const struct timing_view *view, bool above)
{
    const struct ps_limit line = limit_of(view, PS_RULE_TIMING_H_TOTAL),
                          frame = limit_of(view, PS_RULE_TIMING_V_TOTAL);
    if (!above)
        return !isnan(line.min + frame.min);
    return !isnan(line.max + frame.max) ||
           !isnan(view->judge->panel->totals_hz + limit_of(view, PS_RULE_TIMING_CLOCK).max);
}

struct comparison {
    enum ps_rule rule;
    const char *what;
    double value; // 0 if unknown
    struct ps_extent offered;
    double room;                    // beyond the offered values, as a fraction
    bool low_is_safe, high_is_safe; // the table's other rows vouch for that side
};

// Warns of a value far from all that the panel offers, on a side where the table has no limit.
static bool judge_distance(const struct timing_view *view, struct comparison comparison)
{
    const struct ps_limit limit = limit_of(view, comparison.rule);
    const struct ps_extent offered = comparison.offered;
    const double value = comparison.value;
    const bool low = isnan(limit.min) && !comparison.low_is_safe &&
                     value < offered.least * (1 - comparison.room),
               high = isnan(limit.max) && !comparison.high_is_safe &&
                      value > offered.most * (1 + comparison.room);
    if (value == 0 || (!low && !high))
        return false;
    const enum ps_unit unit = ps_rule_info(comparison.rule)->unit;
    const double nearest = low ? offered.least : offered.most;
    struct ps_finding finding = {.rule = comparison.rule,
                                 .severity = PS_WARNING,
                                 .time = view->timing->time,
                                 PS_MEASURED(value, offered.least, offered.most),
                                 .assumed = true};
    PS_FORMAT(finding.source, "the modes of %.40s", view->judge->panel->name);
    ps_journal_add(view->judge->journal, finding,
                   "%s is %s, %.0f %% %s than in any mode that %s offers, and its profile sets no "
                   "limit that way",
                   comparison.what, ps_show(value, unit).text, 100 * fabs(value / nearest - 1),
                   low ? "lower" : "higher", view->judge->panel->name);
    return true;
}

static struct ps_extent per_channel(const struct timing_view *view, struct ps_extent extent)
{
    return (struct ps_extent){extent.least / view->channels, extent.most / view->channels};
}

// For totals that no offered mode has. One finding is enough, and the frame rate follows from the
// rest.
static void judge_other_mode(const struct timing_view *view)
{
    const struct ps_timing *timing = view->timing;
    const struct ps_offered offered = ps_offered_extents(view->judge->panel);
    const struct ps_limit clock = limit_of(view, PS_RULE_TIMING_CLOCK),
                          rate = limit_of(view, PS_RULE_TIMING_FRAME_RATE);
    const bool capped = bounds_totals(view, true), floored = bounds_totals(view, false);
    const struct comparison comparisons[] = {
        {PS_RULE_TIMING_CLOCK, view->channels == 2 ? "each channel's clock" : "the pixel clock",
         timing->pixel_clock_hz / view->channels, per_channel(view, offered.clock_hz),
         FAR_CLOCK_WITH_OTHER_TOTALS, floored && !isnan(rate.min),
         capped && (!isnan(rate.max) || view->frame_hz <= offered.frame_hz.most * (1 + FAR_CLOCK))},
        {PS_RULE_TIMING_H_TOTAL, "the line's length in clocks",
         (double)timing->h_total / view->channels, per_channel(view, offered.h_total),
         FAR_RATE_OR_TOTAL, false, capped},
        {PS_RULE_TIMING_V_TOTAL, "the frame's length in lines", timing->v_total, offered.v_total,
         FAR_RATE_OR_TOTAL, false, capped},
        {PS_RULE_TIMING_FRAME_RATE, "the frame rate", round(view->frame_hz * 1000) / 1000,
         offered.frame_hz, FAR_RATE_OR_TOTAL, capped && !isnan(clock.min),
         floored && !isnan(clock.max)},
    };
    for (size_t i = 0; i < PS_COUNT(comparisons); i++) {
        if (judge_distance(view, comparisons[i]))
            return;
    }
}

// For an offered mode at another clock, which broke no limit.
static void judge_clock_miss(const struct timing_view *view)
{
    const struct ps_limit limit = limit_of(view, PS_RULE_TIMING_CLOCK);
    const struct ps_limit rate = limit_of(view, PS_RULE_TIMING_FRAME_RATE);
    // With these totals, a limit on the frame rate is one on the clock.
    const bool unbounded =
        view->miss < 0 ? isnan(limit.min) && isnan(rate.min) : isnan(limit.max) && isnan(rate.max);
    struct ps_finding finding = ps_judge_finding(
        view->judge, PS_RULE_TIMING_CLOCK,
        unbounded && fabs(view->miss) > FAR_CLOCK ? PS_WARNING : PS_NOTE, view->timing->time);
    finding.cause = PS_CAUSE_PIXEL_CLOCK;
    finding.symptom = PS_SYMPTOM_OTHER_PANEL;
    ps_journal_add(view->judge->journal, finding, "the clock is %s, %s. %s",
                   ps_show(view->timing->pixel_clock_hz / view->channels, PS_UNIT_HERTZ).text,
                   unbounded ? "and the datasheet sets no limit that way"
                             : "within the panel's range",
                   view->remark);
}

void ps_judge_timing(const struct ps_judge *judge, const struct ps_timing *timing, int channels)
{
    const struct ps_panel *panel = judge->panel;
    struct timing_view view = {judge,
                               timing,
                               channels,
                               ps_timing_frame_hz(timing),
                               panel ? ps_advertised_mode(panel, timing) : NULL,
                               panel ? ps_clock_miss(panel, timing) : NAN,
                               ""};
    write_remark(&view);
    const bool unhalved = judge_porches(&view);
    bool broken = judge_table(&view, !unhalved) || unhalved;
    broken |= judge_totals_together(&view);
    const bool wrong_size = judge_active(&view);
    if (!timing->v_active)
        ps_journal_skip(judge->journal, PS_RULE_TIMING_UNSTABLE, "no whole frame was seen");
    if (!panel || broken || view.advertised || ps_within_range_limits(panel, timing))
        return;
    if (has_wrong_clock(&view))
        judge_clock_miss(&view);
    else if (isnan(view.miss) && timing->h_active && !wrong_size)
        judge_other_mode(&view);
}
