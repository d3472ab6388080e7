#include "power/backlight_rules.h"

// How much longer than the panel asks for a source may take to light it, before that is remarked
// on. With the longest wait of the built-in panels, 300 ms, it makes half a second.
#define TIME_TO_LIGHT (200 * PS_MS)
#define LONGEST_USUAL_WAIT (300 * PS_MS)
// The tolerance of a common crystal. A PWM that is set on a limit may measure this far over.
#define CRYSTAL_TOLERANCE 30e-6
// For a panel with no limit: half of the lowest frequency that a built-in panel takes.
#define SLOWEST_USUAL_HZ 100.0

ps_time ps_longest_pwm_period(const struct ps_panel *panel)
{
    const double least_hz = ps_panel_limit(panel, PS_RULE_BACKLIGHT_PWM_HZ).min;
    return ps_from_seconds(1 / (least_hz >= 1 ? least_hz : SLOWEST_USUAL_HZ));
}

static double hz_of(struct ps_pwm_cycle cycles, int64_t count)
{
    return round((double)count / ps_seconds(cycles.period) * 1e3) / 1e3;
}

static double percent_of(struct ps_pwm_cycle cycles)
{
    return round(1e5 * (double)cycles.high / (double)cycles.period) / 1e3;
}

// `cycles` is the sum of `count` cycles, and up to `odd` of its time is from restarts of the phase.
static void judge_hz(const struct ps_judge *judge, const struct ps_recording *recording,
                     struct ps_pwm_cycle cycles, int64_t count, ps_time odd, const char *what)
{
    const double hz = hz_of(cycles, count), error = ps_sampling_error(recording) + ps_seconds(odd);
    ps_judge(judge, (struct ps_measurement){PS_RULE_BACKLIGHT_PWM_HZ, cycles.time, hz, .what = what,
                                            .tolerance = CRYSTAL_TOLERANCE * hz,
                                            .uncertainty = hz * error / ps_seconds(cycles.period)});
}

// The mean is judged, and any cycles that differ from it by more than jitter.
static void judge_frequency(const struct ps_judge *judge, const struct ps_recording *recording,
                            struct ps_power_report *report)
{
    const struct ps_pwm_meter *pwm = recording->pwm;
    const struct ps_pwm_cycles *cycles = pwm->lit.count ? &pwm->lit : &pwm->all;
    if (cycles->count == 0) {
        ps_judge_skip(judge, PS_RULE_BACKLIGHT_PWM_HZ,
                      pwm->running.recorded ? "the PWM did not run for two whole cycles"
                                            : "there is no PWM signal");
        return;
    }
    const ps_time mean = cycles->sum.period / cycles->count, jitter = ps_pwm_jitter(pwm, mean);
    report->pwm_hz = hz_of(cycles->sum, cycles->count);
    // An odd cycle makes two jumps, one into it and one out.
    judge_hz(judge, recording, cycles->sum, cycles->count, cycles->jumps / 2,
             "the PWM's frequency");
    if (cycles->shortest.period < mean - jitter)
        judge_hz(judge, recording, cycles->shortest, 1, 0, "the PWM's highest frequency");
    if (cycles->longest.period > mean + jitter)
        judge_hz(judge, recording, cycles->longest, 1, 0, "the PWM's lowest frequency");
}

// A duty that no cycle was measured for: one that is set through the DPCD, or a steady level.
static void judge_steady_duty(const struct ps_judge *judge, ps_time time, double percent,
                              const char *what)
{
    const unsigned stopped = percent == 0 ? PS_SYMPTOM_NO_PWM : 0;
    ps_judge(judge, (struct ps_measurement){PS_RULE_BACKLIGHT_DUTY, time, percent, .what = what,
                                            .symptom = stopped ? PS_SYMPTOM_UNREAD_PIN : 0,
                                            .damage = stopped});
}

static void judge_cycles(const struct ps_judge *judge, const struct ps_recording *recording,
                         ps_time time, const struct ps_pwm_cycles *cycles)
{
    // The last figure of a duty as datasheets give it.
    const double smallest_step = 0.1;
    const double mean = percent_of(cycles->sum), error = 100 * ps_sampling_error(recording) *
                                                         (double)cycles->count /
                                                         ps_seconds(cycles->sum.period);
    const struct ps_measurement duties[] = {
        {PS_RULE_BACKLIGHT_DUTY, time, mean, .what = "the PWM's duty", .uncertainty = error},
        {PS_RULE_BACKLIGHT_DUTY, cycles->dimmest.time, percent_of(cycles->dimmest),
         .what = "the PWM's lowest duty", .uncertainty = error},
        {PS_RULE_BACKLIGHT_DUTY, cycles->brightest.time, percent_of(cycles->brightest),
         .what = "the PWM's highest duty", .uncertainty = error},
    };
    for (size_t i = 0; i < PS_COUNT(duties); i++) {
        if (i == 0 || fabs(duties[i].value - mean) > 2 * error + smallest_step)
            ps_judge(judge, duties[i]);
    }
}

// The PWM stops and starts again while the backlight is enabled. A first cycle at a much lower
// frequency looks like that too, so the pause must be longer than two of the slowest.
static void judge_pauses(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_spans *running = &recording->stages[PS_STAGE_PWM];
    for (size_t i = 0; i + 1 < running->list.count; i++) {
        const struct ps_window pause = {running->list.items[i].to, running->list.items[i + 1].from};
        const struct ps_window *lit = ps_spans_at(&recording->stages[PS_STAGE_ENABLE], pause.from);
        if (lit && lit->to > pause.to && pause.to - pause.from > 2 * recording->pwm->longest_period)
            judge_steady_duty(judge, pause.from, 0, "the PWM's lowest duty");
    }
}

// Whether the pin is steadily high for some of the time that the backlight is enabled.
static bool is_full_while_lit(const struct ps_recording *recording)
{
    const struct ps_spans *full = &recording->pwm->full,
                          *enable = &recording->stages[PS_STAGE_ENABLE];
    for (size_t i = 0; i < full->list.count; i++) {
        const struct ps_window spell = ps_overlap(full->list.items[i], recording->capture);
        if (spell.to - spell.from <= recording->pwm->all.longest.period)
            continue;
        if (!enable->recorded)
            return recording->pwm->all.count == 0;
        for (size_t lit = 0; lit < enable->list.count; lit++) {
            if (ps_overlap_time(enable->list.items[lit], spell) > 0)
                return true;
        }
    }
    return false;
}

// Gives the duty, or NAN if it cannot be told.
static double judge_duty(const struct ps_judge *judge, const struct ps_recording *recording,
                         const struct ps_power_report *report)
{
    const struct ps_pwm_meter *pwm = recording->pwm;
    const struct ps_pwm_cycles *cycles = pwm->lit.count ? &pwm->lit : &pwm->all;
    const struct ps_spans *enable = &recording->stages[PS_STAGE_ENABLE],
                          *running = &recording->stages[PS_STAGE_PWM];
    if (enable->recorded && !enable->list.count) {
        ps_judge_skip(judge, PS_RULE_BACKLIGHT_DUTY, "the backlight was never enabled");
        return NAN;
    }
    const ps_time time = enable->list.count
                             ? PS_MAX(enable->list.items[0].from, recording->capture.from)
                             : cycles->sum.time;
    double steady = NAN;
    if (report->has_aux_duty)
        steady = round(report->aux_duty_percent * 1e3) / 1e3;
    else if (!pwm->lit.count && is_full_while_lit(recording))
        steady = 100;
    else if (running->recorded && !running->list.count && enable->list.count)
        steady = 0;
    judge_pauses(judge, recording);
    if (!isnan(steady)) {
        judge_steady_duty(judge, time, steady, "the PWM's duty");
        return steady;
    }
    if (cycles->count) {
        judge_cycles(judge, recording, time, cycles);
        return percent_of(cycles->sum);
    }
    ps_judge_skip(judge, PS_RULE_BACKLIGHT_DUTY,
                  pwm->running.recorded ? "too little of the PWM was seen"
                                        : "there is no PWM signal");
    return NAN;
}

static void judge_enable(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_spans *enable = &recording->stages[PS_STAGE_ENABLE],
                          *video = &recording->stages[PS_STAGE_VIDEO];
    const enum ps_rule rule = PS_RULE_BACKLIGHT_ENABLE,
                       wait = recording->link == PS_LINK_EDP ? PS_RULE_POWER_T8 : PS_RULE_POWER_T3;
    if (!enable->recorded || !video->recorded) {
        ps_journal_skip(judge->journal, rule, "it needs the enable pin and the video");
        return;
    }
    if (enable->list.count) {
        ps_journal_judged(judge->journal, rule);
        return;
    }
    const double patience =
        fmax(ps_panel_limit(judge->panel, wait).min, ps_seconds(LONGEST_USUAL_WAIT)) +
        ps_seconds(TIME_TO_LIGHT);
    ps_journal_skip(judge->journal, rule,
                    "the video did not run for long enough to expect the backlight");
    for (size_t i = 0; i < video->list.count; i++) {
        const struct ps_window span = ps_overlap(video->list.items[i], recording->capture);
        const double lasted = ps_seconds(span.to - span.from);
        if (lasted >= patience)
            PS_RAISE(
                judge->journal, BACKLIGHT_ENABLE, PS_WARNING, span.from,
                "video ran for %s and the backlight was never enabled, so the panel stayed dark",
                ps_show(lasted, PS_UNIT_SECONDS).text);
    }
}

void ps_judge_backlight(const struct ps_judge *judge, const struct ps_recording *recording,
                        struct ps_power_report *report)
{
    report->pwm_hz = report->nits = NAN;
    judge_enable(judge, recording);
    judge_frequency(judge, recording, report);
    report->duty_percent = judge_duty(judge, recording, report);
    if (judge->panel && !isnan(report->duty_percent))
        report->nits = round(ps_edid_nits(&judge->panel->info, report->duty_percent));
}
