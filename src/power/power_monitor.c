#include "power/power_monitor.h"

#include "power/appearance.h"
#include "power/aux_meter.h"
#include "power/backlight_rules.h"
#include "power/input_rules.h"
#include "power/level_rules.h"
#include "power/sequence_rules.h"
#include "power/supply_rules.h"

// Video that is found this soon was running before the capture began. It is a few lines' time.
#define LOCK_TIME (50 * PS_US)

struct ps_power_monitor {
    const struct ps_judge *judge;
    struct ps_power_report *report;
    ps_time resolution;
    struct ps_supply_meter vdd, vled;
    struct ps_pwm_meter pwm;
    struct ps_aux_meter aux;
    struct ps_pin_meter pins[PS_SLOW_ROLE_COUNT];
    struct ps_level_meter *levels[PS_SLOW_ROLE_COUNT]; // each is made when its voltage first comes
    bool powered;
};

struct ps_power_monitor *ps_power_monitor_create(const struct ps_judge *judge,
                                                 struct ps_power_report *report, ps_time resolution)
{
    struct ps_power_monitor *monitor = PS_NEW(struct ps_power_monitor);
    monitor->judge = judge;
    monitor->report = report;
    monitor->resolution = monitor->vdd.resolution = monitor->vled.resolution = resolution;
    monitor->powered = monitor->vled.takes_steps = true;
    monitor->vdd.least_volts = fmax(ps_panel_limit(judge->panel, PS_RULE_ELECTRICAL_VDD).min, 0);
    monitor->vled.least_volts = fmax(ps_panel_limit(judge->panel, PS_RULE_ELECTRICAL_VLED).min, 0);
    monitor->pwm.resolution = resolution;
    monitor->pwm.longest_period = ps_longest_pwm_period(judge->panel);
    return monitor;
}

static void hold_levels(struct ps_power_monitor *monitor, ps_time now)
{
    for (enum ps_role role = 0; role < PS_SLOW_ROLE_COUNT; role++) {
        if (monitor->levels[role])
            ps_level_meter_hold(monitor->levels[role], now, monitor->powered);
    }
}

void ps_power_monitor_power(struct ps_power_monitor *monitor, ps_time time, bool on)
{
    if (on != monitor->powered)
        hold_levels(monitor, time);
    monitor->powered = on;
}

static void take_voltage(struct ps_power_monitor *monitor, const struct ps_pin_change *change)
{
    struct ps_level_meter **meter = &monitor->levels[change->role];
    if (change->level != PS_ANALOG)
        return;
    if (!*meter)
        *meter = PS_NEW(struct ps_level_meter);
    ps_level_meter_set(*meter, change->time, monitor->powered, change->volts);
}

static void take_pwm(struct ps_power_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->level == PS_UNKNOWN)
        return;
    if (monitor->pins[PS_ROLE_PWM].unknown.on)
        ps_pwm_meter_resume(&monitor->pwm, change->time);
    ps_pwm_meter_level(&monitor->pwm, change->time, change->level == PS_HIGH,
                       monitor->pins[PS_ROLE_LED_EN].high.on);
}

void ps_power_monitor_pin(struct ps_power_monitor *monitor, const struct ps_pin_change *change)
{
    const enum ps_role role = change->role;
    if (ps_role_is(role, PS_KIND_VOLTAGE)) {
        take_voltage(monitor, change);
        return;
    }
    if (role == PS_ROLE_AUX) {
        ps_aux_meter_level(&monitor->aux, change->time, change->level == PS_HIGH);
        return;
    }
    if (role == PS_ROLE_VDD || role == PS_ROLE_VLED)
        ps_supply_meter_pin(role == PS_ROLE_VDD ? &monitor->vdd : &monitor->vled, change);
    else if (role == PS_ROLE_PWM)
        take_pwm(monitor, change);
    ps_pin_meter_take(&monitor->pins[role], change);
}

// A span that starts before `unseen_before` began before the capture did.
static void copy_spans(struct ps_spans *copy, const struct ps_spans *spans, ps_time unseen_before)
{
    copy->recorded = spans->recorded;
    for (size_t i = 0; i < spans->list.count; i++) {
        const struct ps_window *span = &spans->list.items[i];
        *PS_PUSH(copy->list) =
            (struct ps_window){span->from < unseen_before ? -PS_NEVER : span->from, span->to};
    }
}

// Where a stage is read from.
struct source {
    const struct ps_spans *spans; // NULL if it was not recorded
    enum ps_role pin;             // PS_ROLE_COUNT if it is no single pin
    ps_time unseen_before;
};

static struct source from_spans(const struct ps_spans *spans, enum ps_role pin)
{
    return (struct source){spans, pin, -PS_NEVER};
}

static struct source from_pin(const struct ps_power_monitor *monitor, enum ps_role role)
{
    const struct ps_pin_meter *pin = &monitor->pins[role];
    return from_spans(role != PS_ROLE_LED_EN || ps_pin_meter_has_level(pin) ? &pin->high : NULL,
                      role);
}

// A PWM that is low at first may be in the low of a cycle, unless the panel has no power yet.
static struct source pwm_source(const struct ps_power_monitor *monitor, struct ps_window capture)
{
    const struct ps_pwm_meter *pwm = &monitor->pwm;
    const struct ps_pin_meter *pin = &monitor->pins[PS_ROLE_PWM];
    const struct ps_spans *vdd = &monitor->vdd.above_10;
    const ps_time period =
        pwm->all.count ? pwm->all.longest.period + monitor->resolution : pwm->longest_period;
    struct source source = from_spans(&pwm->running, PS_ROLE_PWM);
    if (!vdd->recorded || ps_spans_at(vdd, pin->known_from))
        source.unseen_before = pin->known_from + period + 1;
    if (monitor->report->has_aux_duty || !ps_pin_meter_has_level(pin) ||
        (!pin->was_high && capture.to < source.unseen_before))
        source.spans = NULL;
    return source;
}

static struct source video_source(const struct ps_power_monitor *monitor, ps_time start,
                                  bool link_has_gaps)
{
    const struct ps_spans *video = &monitor->judge->journal->activities[PS_ACTIVITY_VIDEO];
    if (monitor->pins[PS_ROLE_VIDEO_VALID].high.recorded && (link_has_gaps || !video->recorded))
        return from_pin(monitor, PS_ROLE_VIDEO_VALID);
    return (struct source){video, PS_ROLE_COUNT, start + LOCK_TIME};
}

static void add_screen_stages(struct ps_power_report *report)
{
    for (size_t i = 0; i < report->screens.count; i++) {
        const struct ps_screen_change *change = &report->screens.items[i];
        ps_spans_set(&report->stages[PS_STAGE_DRAWN], change->time,
                     change->screen != PS_SCREEN_NOISE && change->screen != PS_SCREEN_UNPOWERED);
        ps_spans_set(&report->stages[PS_STAGE_PICTURE], change->time,
                     change->screen == PS_SCREEN_PICTURE ||
                         change->screen == PS_SCREEN_WRONG_PICTURE);
    }
}

static void gather_stages(const struct ps_power_monitor *monitor, struct ps_recording *recording,
                          bool link_has_gaps)
{
    const struct ps_spans *activities = monitor->judge->journal->activities,
                          *link = &activities[PS_ACTIVITY_LINK],
                          *aux_light = &activities[PS_ACTIVITY_AUX_LIGHT];
    const struct source sources[PS_STAGE_COUNT] = {
        [PS_STAGE_VDD_10] = from_spans(&monitor->vdd.above_10, PS_ROLE_VDD),
        [PS_STAGE_VDD_90] = from_spans(&monitor->vdd.above_90, PS_ROLE_VDD),
        [PS_STAGE_VLED_10] = from_spans(&monitor->vled.above_10, PS_ROLE_VLED),
        [PS_STAGE_VLED_90] = from_spans(&monitor->vled.above_90, PS_ROLE_VLED),
        [PS_STAGE_PWM] = pwm_source(monitor, recording->capture),
        [PS_STAGE_ENABLE] = aux_light->list.count ? from_spans(aux_light, PS_ROLE_COUNT)
                                                  : from_pin(monitor, PS_ROLE_LED_EN),
        [PS_STAGE_HPD] = from_pin(monitor, PS_ROLE_HPD),
        [PS_STAGE_AUX] = from_spans(&monitor->aux.bursts, PS_ROLE_COUNT),
        [PS_STAGE_LINK] = link->recorded ? from_spans(link, PS_ROLE_COUNT)
                                         : from_pin(monitor, PS_ROLE_VIDEO_VALID),
        [PS_STAGE_TRAINING] = from_spans(&activities[PS_ACTIVITY_TRAINING], PS_ROLE_COUNT),
        [PS_STAGE_VIDEO] = video_source(monitor, recording->capture.from, link_has_gaps),
        [PS_STAGE_DRAWN] = from_spans(NULL, PS_ROLE_COUNT),
        [PS_STAGE_PICTURE] = from_spans(NULL, PS_ROLE_COUNT),
    };
    for (enum ps_stage stage = 0; stage < PS_STAGE_COUNT; stage++) {
        recording->pin_of[stage] = sources[stage].pin;
        if (sources[stage].spans)
            copy_spans(&monitor->report->stages[stage], sources[stage].spans,
                       sources[stage].unseen_before);
    }
    add_screen_stages(monitor->report);
}

void ps_power_monitor_finish(struct ps_power_monitor *monitor, enum ps_link_type link,
                             struct ps_window capture, bool link_has_gaps)
{
    const struct ps_judge *judge = monitor->judge;
    struct ps_power_report *report = monitor->report;
    ps_supply_meter_finish(&monitor->vdd, capture.to);
    ps_supply_meter_finish(&monitor->vled, capture.to);
    if (!monitor->pins[PS_ROLE_PWM].unknown.on)
        ps_pwm_meter_finish(&monitor->pwm, capture.to);
    ps_aux_meter_finish(&monitor->aux);
    hold_levels(monitor, capture.to);
    report->capture = capture;
    report->aging = monitor->pins[PS_ROLE_AGING].was_high;
    report->img_en = monitor->pins[PS_ROLE_IMG_EN].was_high;
    report->dcr_en = monitor->pins[PS_ROLE_DCR_EN].was_high;
    struct ps_recording recording = {link,
                                     capture,
                                     monitor->resolution,
                                     report->stages,
                                     monitor->pins,
                                     .vdd = &monitor->vdd,
                                     .vled = &monitor->vled,
                                     .pwm = &monitor->pwm};
    gather_stages(monitor, &recording, link_has_gaps);

    ps_judge_sequence(judge, &recording);
    ps_judge_driven_inputs(judge, &recording);
    ps_judge_unknown_levels(judge, &recording);
    ps_judge_backlight(judge, &recording, report);
    ps_judge_vdd(judge, &recording);
    ps_judge_vled(judge, &recording, report->pwm_hz);
    ps_judge_levels(judge, monitor->levels);
    ps_work_out_appearances(report, judge->panel, link);
}

void ps_power_monitor_destroy(struct ps_power_monitor *monitor)
{
    if (!monitor)
        return;
    for (enum ps_role role = 0; role < PS_SLOW_ROLE_COUNT; role++) {
        ps_pin_meter_free(&monitor->pins[role]);
        free(monitor->levels[role]);
    }
    free(monitor->aux.bursts.list.items);
    ps_pwm_meter_free(&monitor->pwm);
    ps_supply_meter_free(&monitor->vdd);
    ps_supply_meter_free(&monitor->vled);
    free(monitor);
}
