#include "power/power_monitor.h"

#include "power/backlight_rules.h"
#include "power/level_meter.h"
#include "power/sequence_rules.h"
#include "power/sight.h"
#include "power/supply_rules.h"

enum { LEVELS = PS_ROLE_AUX_SWING - PS_ROLE_PWM_VOLTS + 1 };
// A link that is found this soon was running before the capture began.
#define LOCK_TIME (50 * PS_US)
// AUX edges this close belong to one burst of traffic.
#define AUX_PAUSE (2 * PS_MS)

struct ps_power_monitor {
    const struct ps_judge *judge;
    struct ps_power_report *report;
    ps_time resolution;
    struct ps_supply_meter vdd, vled;
    struct ps_pwm_meter pwm;
    struct ps_level_meter levels[LEVELS];
    struct ps_spans enable, hpd, video_valid, aux;
    bool powered, aux_high;
    ps_time aux_edge;
};

struct ps_power_monitor *ps_power_monitor_create(const struct ps_judge *judge,
                                                 struct ps_power_report *report, ps_time resolution)
{
    struct ps_power_monitor *monitor = PS_NEW(struct ps_power_monitor);
    monitor->judge = judge;
    monitor->report = report;
    monitor->resolution = resolution;
    monitor->powered = monitor->vled.takes_steps = true;
    return monitor;
}

static void set_pin(struct ps_spans *spans, const struct ps_pin_change *change)
{
    if (change->level != PS_UNKNOWN)
        ps_spans_set(spans, spans->recorded ? change->time : -PS_NEVER, change->level == PS_HIGH);
}

static void hold_levels(struct ps_power_monitor *monitor, ps_time now)
{
    for (int level = 0; level < LEVELS; level++)
        ps_level_meter_hold(&monitor->levels[level], now, monitor->powered);
}

void ps_power_monitor_power(struct ps_power_monitor *monitor, ps_time time, bool on)
{
    hold_levels(monitor, time);
    monitor->powered = on;
}

static void take_aux(struct ps_power_monitor *monitor, ps_time time, bool high)
{
    if (time - monitor->aux_edge > AUX_PAUSE)
        ps_spans_set(&monitor->aux, monitor->aux_edge, false);
    if (high != monitor->aux_high) {
        ps_spans_set(&monitor->aux, time, true);
        monitor->aux_edge = time;
    }
    monitor->aux_high = high;
}

void ps_power_monitor_pin(struct ps_power_monitor *monitor, const struct ps_pin_change *change)
{
    struct ps_power_report *report = monitor->report;
    const bool high = change->level == PS_HIGH;
    switch (change->role) {
    case PS_ROLE_VDD:
        ps_supply_meter_pin(&monitor->vdd, change);
        break;
    case PS_ROLE_VLED:
        ps_supply_meter_pin(&monitor->vled, change);
        break;
    case PS_ROLE_PWM:
        ps_pwm_meter_level(&monitor->pwm, change->time, high, monitor->enable.on);
        break;
    case PS_ROLE_LED_EN:
        set_pin(&monitor->enable, change);
        break;
    case PS_ROLE_VIDEO_VALID:
        set_pin(&monitor->video_valid, change);
        break;
    case PS_ROLE_HPD:
        set_pin(&monitor->hpd, change);
        break;
    case PS_ROLE_AUX:
        take_aux(monitor, change->time, high);
        break;
    default:
        report->aging |= high && change->role == PS_ROLE_AGING;
        report->img_en |= high && change->role == PS_ROLE_IMG_EN;
        report->dcr_en |= high && change->role == PS_ROLE_DCR_EN;
        if (change->role >= PS_ROLE_PWM_VOLTS && change->role <= PS_ROLE_AUX_SWING)
            ps_level_meter_set(&monitor->levels[change->role - PS_ROLE_PWM_VOLTS], change->time,
                               monitor->powered, change->volts);
    }
}

static void copy_spans(struct ps_spans *copy, const struct ps_spans *spans, ps_time unseen_before)
{
    copy->recorded = spans->recorded;
    for (size_t i = 0; i < spans->list.count; i++) {
        const struct ps_window *span = &spans->list.items[i];
        *PS_PUSH(copy->list) =
            (struct ps_window){span->from < unseen_before ? -PS_NEVER : span->from, span->to};
    }
}

static void gather_stages(const struct ps_power_monitor *monitor, ps_time start, bool link_has_gaps)
{
    struct ps_power_report *report = monitor->report;
    const struct ps_spans *activities = monitor->judge->journal->activities,
                          *video = &activities[PS_ACTIVITY_VIDEO];
    const struct ps_spans unrecorded = {0}, *aux_light = &activities[PS_ACTIVITY_AUX_LIGHT];
    const struct ps_spans *sources[] = {
        [PS_STAGE_VDD_10] = &monitor->vdd.above_10,
        [PS_STAGE_VDD_90] = &monitor->vdd.above_90,
        [PS_STAGE_VLED_10] = &monitor->vled.above_10,
        [PS_STAGE_VLED_90] = &monitor->vled.above_90,
        [PS_STAGE_PWM] = report->has_aux_duty ? &unrecorded : &monitor->pwm.running,
        [PS_STAGE_ENABLE] = aux_light->list.count ? aux_light : &monitor->enable,
        [PS_STAGE_HPD] = &monitor->hpd,
        [PS_STAGE_AUX] = &monitor->aux,
        [PS_STAGE_LINK] = activities[PS_ACTIVITY_LINK].recorded ? &activities[PS_ACTIVITY_LINK]
                                                                : &monitor->video_valid,
        [PS_STAGE_TRAINING] = &activities[PS_ACTIVITY_TRAINING],
        [PS_STAGE_VIDEO] = monitor->video_valid.recorded && (link_has_gaps || !video->recorded)
                               ? &monitor->video_valid
                               : video,
    };
    for (size_t stage = 0; stage < PS_COUNT(sources); stage++)
        copy_spans(&report->stages[stage], sources[stage],
                   sources[stage] == video ? start + LOCK_TIME : -PS_NEVER);
    // A PWM that was running from the start may have been caught low.
    struct ps_spans *pwm = &report->stages[PS_STAGE_PWM];
    const struct ps_spans *vdd = &report->stages[PS_STAGE_VDD_10];
    if (pwm->list.count && (!vdd->recorded || ps_spans_at(vdd, start)) &&
        pwm->list.items[0].from <= start + monitor->pwm.all.longest.period)
        pwm->list.items[0].from = -PS_NEVER;
    for (size_t i = 0; i < report->screens.count; i++) {
        const struct ps_screen_change *change = &report->screens.items[i];
        ps_spans_set(&report->stages[PS_STAGE_DRAWN], change->time,
                     change->screen != PS_SCREEN_NOISE && change->screen != PS_SCREEN_UNPOWERED);
        ps_spans_set(&report->stages[PS_STAGE_PICTURE], change->time,
                     change->screen == PS_SCREEN_PICTURE ||
                         change->screen == PS_SCREEN_WRONG_PICTURE);
    }
}

void ps_power_monitor_finish(struct ps_power_monitor *monitor, enum ps_link_type link,
                             struct ps_window capture, bool link_has_gaps)
{
    struct ps_power_report *report = monitor->report;
    report->pwm_hz = report->duty_percent = report->nits = NAN;
    ps_supply_meter_finish(&monitor->vdd, capture.to);
    ps_supply_meter_finish(&monitor->vled, capture.to);
    ps_pwm_meter_finish(&monitor->pwm, capture.to);
    if (monitor->aux.on)
        ps_spans_set(&monitor->aux, monitor->aux_edge, false);
    hold_levels(monitor, capture.to);
    report->analog_vdd = monitor->vdd.analog;
    report->analog_vled = monitor->vled.analog;
    gather_stages(monitor, capture.from, link_has_gaps);

    ps_judge_sequence(monitor->judge, link, report, capture.from, capture.to);
    ps_judge_backlight(monitor->judge, &monitor->pwm, monitor->resolution, capture, report);
    ps_judge_vdd(monitor->judge, &monitor->vdd);
    ps_judge_vled(monitor->judge, &monitor->vled, link, report->pwm_hz);
    for (int level = 0; level < LEVELS; level++)
        ps_level_meter_judge(&monitor->levels[level], (enum ps_role)(PS_ROLE_PWM_VOLTS + level),
                             monitor->judge);
    ps_work_out_sights(report, monitor->judge->panel, link, capture.from);
}

void ps_power_monitor_destroy(struct ps_power_monitor *monitor)
{
    if (!monitor)
        return;
    struct ps_spans *const spans[] = {&monitor->pwm.running, &monitor->enable, &monitor->hpd,
                                      &monitor->video_valid, &monitor->aux};
    for (size_t i = 0; i < PS_COUNT(spans); i++)
        free(spans[i]->list.items);
    ps_supply_meter_free(&monitor->vdd);
    ps_supply_meter_free(&monitor->vled);
    free(monitor);
}
