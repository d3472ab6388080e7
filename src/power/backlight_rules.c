#include "power/backlight_rules.h"

// Longer than any of the panels asks for between video and light.
#define LONG_ENOUGH_TO_LIGHT (500 * PS_MS)

static double hz_of(double period)
{
    return round((double)PS_SECOND / period * 1e3) / 1e3;
}

static double percent_of(double high, ps_time period)
{
    return round(1e5 * high / (double)period) / 1e3;
}

// The mean is judged, and any cycle that differs from it by more than sampling can explain.
static void judge_frequency(const struct ps_judge *judge, const struct ps_pwm_meter *pwm,
                            ps_time resolution, struct ps_power_report *report)
{
    const struct ps_pwm_cycles *all = &pwm->all;
    const enum ps_rule rule = PS_RULE_BACKLIGHT_PWM_HZ;
    if (all->count == 0) {
        ps_judge_skip(judge, rule,
                      pwm->running.recorded ? "the PWM did not toggle" : "there is no PWM signal");
        return;
    }
    const double mean = (double)all->sum.period / (double)all->count,
                 slack = 2.0 * (double)resolution + 0.01 * mean;
    report->pwm_hz = hz_of(mean);
    ps_judge(judge, (struct ps_measurement){rule, all->sum.time, hz_of(mean),
                                            .what = "the PWM's frequency"});
    if ((double)all->shortest.period < mean - slack)
        ps_judge(judge, (struct ps_measurement){rule, all->shortest.time,
                                                hz_of((double)all->shortest.period),
                                                .what = "the PWM's highest frequency"});
    if ((double)all->longest.period > mean + slack)
        ps_judge(judge, (struct ps_measurement){rule, all->longest.time,
                                                hz_of((double)all->longest.period),
                                                .what = "the PWM's lowest frequency"});
}

static void judge_duty(const struct ps_judge *judge, const struct ps_pwm_meter *pwm,
                       ps_time resolution, struct ps_power_report *report)
{
    const struct ps_pwm_cycles *cycles = pwm->lit.count ? &pwm->lit : &pwm->all;
    const struct ps_spans *enable = &report->stages[PS_STAGE_ENABLE];
    const enum ps_rule rule = PS_RULE_BACKLIGHT_DUTY;
    if (enable->recorded && !enable->list.count) {
        ps_judge_skip(judge, rule, "the backlight was never enabled");
        return;
    }
    ps_time time = enable->list.count ? PS_MAX(enable->list.items[0].from, 0) : cycles->sum.time;
    if (report->has_aux_duty)
        report->duty_percent = round(report->aux_duty_percent * 1e3) / 1e3;
    else if (cycles->count)
        report->duty_percent = percent_of((double)cycles->sum.high, cycles->sum.period);
    else if (pwm->running.recorded && enable->list.count)
        report->duty_percent = pwm->running.list.count ? 100 : 0;
    if (isnan(report->duty_percent)) {
        ps_judge_skip(judge, rule, "there is no PWM signal");
        return;
    }
    ps_judge(judge,
             (struct ps_measurement){rule, time, report->duty_percent, .what = "the PWM's duty",
                                     .damage = report->duty_percent == 0 ? PS_SYMPTOM_NO_PWM : 0});
    const struct ps_pwm_cycle *dimmest = &cycles->dimmest;
    if (cycles->count && percent_of((double)(dimmest->high + 2 * resolution), dimmest->period) <
                             report->duty_percent - 0.1)
        ps_judge(judge, (struct ps_measurement){rule, dimmest->time,
                                                percent_of((double)dimmest->high, dimmest->period),
                                                .what = "the PWM's lowest duty"});
    if (judge->panel)
        report->nits = round(ps_edid_nits(&judge->panel->info, report->duty_percent));
}

static void judge_enable(const struct ps_judge *judge, const struct ps_power_report *report,
                         ps_time start, ps_time end)
{
    const struct ps_spans *enable = &report->stages[PS_STAGE_ENABLE],
                          *video = &report->stages[PS_STAGE_VIDEO];
    if (!enable->recorded || !video->recorded) {
        ps_journal_skip(judge->journal, PS_RULE_BACKLIGHT_ENABLE,
                        "it needs the enable pin and the video");
        return;
    }
    if (enable->list.count)
        ps_journal_judged(judge->journal, PS_RULE_BACKLIGHT_ENABLE);
    for (size_t i = 0; i < video->list.count && enable->list.count == 0; i++) {
        const ps_time from = PS_MAX(video->list.items[i].from, start),
                      lasted = PS_MIN(video->list.items[i].to, end) - from;
        if (lasted >= LONG_ENOUGH_TO_LIGHT)
            PS_RAISE(
                judge->journal, BACKLIGHT_ENABLE, PS_WARNING, from,
                "video ran for %s and the backlight was never enabled, so the panel stayed dark",
                ps_show(ps_seconds(lasted), PS_UNIT_SECONDS).text);
    }
}

void ps_judge_backlight(const struct ps_judge *judge, const struct ps_pwm_meter *pwm,
                        ps_time resolution, struct ps_window capture,
                        struct ps_power_report *report)
{
    judge_enable(judge, report, capture.from, capture.to);
    judge_frequency(judge, pwm, resolution, report);
    judge_duty(judge, pwm, resolution, report);
}
