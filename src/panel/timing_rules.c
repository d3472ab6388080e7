#include "panel/timing_rules.h"
#include "base/text.h"

// Whatever was not measured cannot contradict a mode.
static bool is_advertised(const struct ps_panel *panel, const struct ps_timing *timing)
{
    for (size_t i = 0; panel && i < panel->info.mode_count; i++) {
        const struct ps_mode *mode = &panel->info.modes[i];
        if (fabs(timing->pixel_clock_hz / mode->clock_hz - 1) < 0.005 &&
            (!timing->h_total || timing->h_total == ps_axis_total(&mode->h)) &&
            (!timing->v_total || timing->v_total == ps_axis_total(&mode->v)))
            return true;
    }
    return false;
}

static void judge_active(const struct ps_judge *judge, const struct ps_timing *timing)
{
    if (!judge->panel || !timing->h_active) {
        ps_journal_skip(judge->journal, PS_RULE_TIMING_ACTIVE,
                        judge->panel ? "no whole line was seen" : "no panel was named");
        return;
    }
    ps_journal_judged(judge->journal, PS_RULE_TIMING_ACTIVE);
    const struct ps_mode *native = &judge->panel->info.modes[0];
    const bool wrong_width = timing->h_active != native->h.active;
    if (!wrong_width && (!timing->v_active || timing->v_active == native->v.active))
        return;
    struct ps_finding finding =
        ps_judge_finding(judge, PS_RULE_TIMING_ACTIVE, PS_ERROR, timing->time);
    finding.has_value = true;
    finding.value = wrong_width ? timing->h_active : timing->v_active;
    finding.min = finding.max = wrong_width ? native->h.active : native->v.active;
    char height[16] = " wide";
    if (timing->v_active)
        PS_FORMAT(height, "x%d", timing->v_active);
    ps_journal_add(judge->journal, finding,
                   "the picture is %d%s; %s has no scaler, and needs %dx%d", timing->h_active,
                   height, judge->panel->name, native->h.active, native->v.active);
}

// A source that counts its porches in pixels, on a link that takes two pixels a clock.
static bool judge_porches(const struct ps_judge *judge, const struct ps_timing *timing,
                          int channels)
{
    if (!judge->panel || channels != 2)
        return false;
    const struct ps_axis *h = &judge->panel->info.modes[0].h;
    const struct ps_limit *limit = &judge->panel->limits[PS_RULE_TIMING_H_TOTAL];
    const int blank = (timing->h_total - timing->h_active) / 2,
              wanted = (ps_axis_total(h) - h->active) / 2, clocks = timing->h_total / 2;
    if (blank != 2 * wanted && !(limit->given && blank == 2 * limit->typical - h->active))
        return false;
    struct ps_finding finding =
        ps_judge_finding(judge, PS_RULE_TIMING_H_TOTAL, PS_WARNING, timing->time);
    finding.cause = PS_CAUSE_PORCHES_NOT_HALVED;
    finding.has_value = true;
    finding.value = clocks;
    finding.min = limit->given ? limit->min : NAN;
    finding.max = limit->given ? limit->max : NAN;
    const struct ps_limit *rate = &judge->panel->limits[PS_RULE_TIMING_FRAME_RATE];
    const double frame_hz = timing->pixel_clock_hz / timing->h_total / timing->v_total;
    if (clocks > finding.max || (rate->given && frame_hz < rate->min))
        finding.severity = PS_ERROR;
    ps_journal_add(
        judge->journal, finding,
        "a line lasts %d clocks (allowed: %s), and its blanking, %d, is twice the %d that the mode "
        "needs: each clock carries two pixels, so the porches must be halved",
        clocks, ps_show_range(finding.min, finding.max, PS_UNIT_NONE).text, blank, blank / 2);
    return finding.severity == PS_ERROR;
}

// The EDID's mode in all but its clock. Gives by how much it misses, or 0.
static double clock_miss(const struct ps_panel *panel, const struct ps_timing *timing)
{
    const struct ps_mode *mode = panel ? &panel->info.modes[0] : NULL;
    if (!mode || timing->h_total != ps_axis_total(&mode->h) ||
        (timing->v_total && timing->v_total != ps_axis_total(&mode->v)))
        return 0;
    const double miss = timing->pixel_clock_hz / mode->clock_hz - 1;
    return fabs(miss) > 0.02 ? miss : 0;
}

void ps_judge_timing(const struct ps_judge *judge, const struct ps_timing *timing, int channels)
{
    const bool advertised = is_advertised(judge->panel, timing);
    const double frame_hz =
        timing->v_total ? timing->pixel_clock_hz / timing->h_total / timing->v_total : 0;
    char remark[160] = "";
    if (advertised)
        PS_FORMAT(remark, "The panel's own EDID offers this mode");
    else if (frame_hz > 0)
        PS_FORMAT(remark, "The frame rate is %.2f Hz", frame_hz);
    else if (judge->panel && timing->h_total)
        PS_FORMAT(remark, "With the EDID's number of lines, the frame rate is %.2f Hz",
                  timing->pixel_clock_hz / timing->h_total /
                      ps_axis_total(&judge->panel->info.modes[0].v));
    const double miss = advertised ? 0 : clock_miss(judge->panel, timing);
    if (miss != 0)
        PS_APPEND(remark, "%sThe clock is %.1f %% %s than that of the EDID's mode",
                  *remark ? ". " : "", fabs(miss) * 100, miss < 0 ? "slower" : "faster");
    const bool too_long = judge_porches(judge, timing, channels);

    const struct ps_measurement measurements[] = {
        {PS_RULE_TIMING_CLOCK, .value = timing->pixel_clock_hz / channels,
         .what = channels == 2 ? "each channel's clock" : "the pixel clock",
         .remark = *remark ? remark : NULL},
        {PS_RULE_TIMING_H_TOTAL, .value = (double)timing->h_total / channels,
         .what = channels == 2 ? "the line's length in each channel's clocks"
                               : "the line's length in clocks"},
        {PS_RULE_TIMING_V_TOTAL, .value = timing->v_total, .what = "the frame's length in lines"},
        {PS_RULE_TIMING_FRAME_RATE, .value = round(frame_hz * 1000) / 1000,
         .what = "the frame rate", .remark = advertised ? remark : NULL},
    };
    for (size_t i = 0; i < PS_COUNT(measurements); i++) {
        struct ps_measurement measurement = measurements[i];
        measurement.time = timing->time;
        measurement.excused = advertised;
        measurement.cause = miss != 0 ? PS_CAUSE_PIXEL_CLOCK : PS_CAUSE_NONE;
        if (too_long && measurement.rule == PS_RULE_TIMING_H_TOTAL)
            continue;
        if (measurement.value > 0)
            ps_judge(judge, measurement);
        else
            ps_judge_skip(judge, measurement.rule, "too little video was seen to measure it");
    }
    if (miss != 0 && !ps_journal_find(judge->journal, PS_RULE_TIMING_CLOCK) &&
        !ps_journal_find(judge->journal, PS_RULE_TIMING_FRAME_RATE)) {
        const struct ps_limit *limit = &judge->panel->limits[PS_RULE_TIMING_CLOCK];
        const double bound = !limit->given ? NAN : miss < 0 ? limit->min : limit->max;
        struct ps_finding finding = ps_judge_finding(
            judge, PS_RULE_TIMING_CLOCK, isnan(bound) && fabs(miss) > 0.05 ? PS_WARNING : PS_NOTE,
            timing->time);
        finding.cause = PS_CAUSE_PIXEL_CLOCK;
        ps_journal_add(judge->journal, finding, "the clock is %s, %s. %s",
                       ps_show(timing->pixel_clock_hz / channels, PS_UNIT_HERTZ).text,
                       isnan(bound) ? "and the datasheet sets no limit that way"
                                    : "within the panel's range",
                       remark);
    }
    judge_active(judge, timing);
    if (!timing->v_active)
        ps_journal_skip(judge->journal, PS_RULE_TIMING_UNSTABLE, "no whole frame was seen");
}
