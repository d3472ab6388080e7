#include "panel/timing_rules.h"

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
    const struct ps_mode *native = &judge->panel->info.modes[0];
    const bool wrong_width = timing->h_active != native->h.active;
    if (!wrong_width && (!timing->v_active || timing->v_active == native->v.active))
        return;
    struct ps_finding finding =
        ps_judge_finding(judge, PS_RULE_TIMING_ACTIVE, PS_ERROR, timing->time);
    finding.has_value = true;
    finding.value = wrong_width ? timing->h_active : timing->v_active;
    finding.min = finding.max = wrong_width ? native->h.active : native->v.active;
    ps_journal_add(judge->journal, finding,
                   "the picture is %dx%d; %s has no scaler, and needs %dx%d", timing->h_active,
                   timing->v_active ? timing->v_active : native->v.active, judge->panel->name,
                   native->h.active, native->v.active);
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
        if (measurement.value > 0)
            ps_judge(judge, measurement);
        else
            ps_judge_skip(judge, measurement.rule, "too little video was seen to measure it");
    }
    judge_active(judge, timing);
    if (!timing->v_active)
        ps_journal_skip(judge->journal, PS_RULE_TIMING_UNSTABLE, "no whole frame was seen");
}
