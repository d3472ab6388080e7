#include "check/monitor.h"

#include "check/silence.h"
#include "panel/timing_rules.h"
#include "power/power_good.h"
#include "power/power_monitor.h"

// The evidence for a link is a set of these. The fast pins outweigh the slow ones.
enum { FROM_SLOW_PINS = 1, FROM_FAST_PINS = 2 };

struct ps_monitor {
    struct ps_result *result;
    struct ps_judge judge;
    struct ps_edp_monitor *edp;
    struct ps_lvds_monitor *lvds;
    struct ps_power_monitor *power;
    struct ps_power_good power_good;
    struct ps_thresholds thresholds[PS_SLOW_ROLE_COUNT]; // for logic pins recorded in volts
    ps_time start;
    bool high[PS_SLOW_ROLE_COUNT];
    bool power_seen, powered, link_running, link_has_gaps;
    int evidence[PS_LINK_UNKNOWN]; // that each link is in use
};

struct ps_monitor *ps_monitor_create(struct ps_result *result, struct ps_collector *frames,
                                     const struct ps_monitor_options *options)
{
    struct ps_monitor *monitor = PS_NEW(struct ps_monitor);
    const struct ps_panel *panel = result->panel;
    monitor->result = result;
    monitor->start = PS_NEVER;
    monitor->judge = (struct ps_judge){panel, &result->journal};
    monitor->edp = ps_edp_monitor_create(&(struct ps_edp_monitor_setup){
        panel && panel->link == PS_LINK_EDP ? panel : NULL, options->resolution, &result->journal,
        frames, &result->edid, &result->edp});
    monitor->lvds = ps_lvds_monitor_create(&(struct ps_lvds_monitor_setup){
        panel && panel->link == PS_LINK_LVDS ? panel : NULL, options->format, options->resolution,
        &result->journal, frames, &result->edid, &result->lvds, &result->frames});
    monitor->power = ps_power_monitor_create(&monitor->judge, &result->power, options->resolution);
    monitor->power_good = ps_power_good_start(panel);
    for (enum ps_role role = 0; role < PS_SLOW_ROLE_COUNT; role++)
        monitor->thresholds[role] = ps_logic_thresholds(panel, role);
    return monitor;
}

static void take_power(struct ps_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->level == PS_UNKNOWN)
        return;
    const bool good = ps_power_good_take(&monitor->power_good, change);
    if (good != monitor->powered)
        ps_journal_timeline(&monitor->result->journal, change->time, 0, "VDD %s",
                            good ? "on" : "off");
    if (good != monitor->powered || !monitor->power_seen)
        ps_edp_monitor_power(monitor->edp, change->time, good);
    ps_power_monitor_power(monitor->power, change->time,
                           ps_power_good_runs_logic(&monitor->power_good));
    monitor->powered = good;
    monitor->power_seen = true;
}

static void take_pin(struct ps_monitor *monitor, const struct ps_pin_change *change)
{
    const enum ps_role role = change->role;
    const bool high = change->level == PS_HIGH;
    if (role == PS_ROLE_VDD) {
        take_power(monitor, change);
    } else if (change->level != PS_UNKNOWN) {
        if (role == PS_ROLE_LED_EN && high != monitor->high[role])
            ps_journal_timeline(&monitor->result->journal, change->time, 0, "backlight %s",
                                high ? "on" : "off");
        if (ps_role_is(role, PS_KIND_SIDEBAND) && high != monitor->high[role])
            monitor->evidence[ps_role_info(role)->link] |= FROM_SLOW_PINS;
        monitor->high[role] = high;
    }
    ps_power_monitor_pin(monitor->power, change);
    ps_edp_monitor_pin(monitor->edp, change);
    ps_lvds_monitor_pin(monitor->lvds, change);
}

// A capture may have a logic pin's voltage and not the pin. Gives that pin, or the role itself.
static enum ps_role pin_recorded_as(const struct ps_bindings *signals, enum ps_role role)
{
    for (enum ps_role pin = 0; signals->roles[role].used && pin < PS_ROLE_COUNT; pin++) {
        if (ps_role_voltage(pin) == role && !signals->roles[pin].used)
            return pin;
    }
    return role;
}

void ps_monitor_pin(struct ps_monitor *monitor, const struct ps_pin_change *change)
{
    struct ps_pin_change as_pin = *change;
    if (ps_role_is(change->role, PS_KIND_VOLTAGE)) {
        as_pin.role = pin_recorded_as(&monitor->result->signals, change->role);
        change = &as_pin;
    }
    monitor->start = PS_MIN(monitor->start, change->time);
    if (change->level != PS_ANALOG || ps_role_is_analog(change->role)) {
        take_pin(monitor, change);
        return;
    }
    const enum ps_role voltage = ps_role_voltage(change->role);
    const struct ps_thresholds *at = &monitor->thresholds[change->role];
    const bool high = change->volts > (monitor->high[change->role] ? at->falling : at->rising);
    if (voltage != PS_ROLE_COUNT)
        take_pin(monitor, &(struct ps_pin_change){change->time, voltage, PS_ANALOG, change->volts});
    take_pin(monitor, &(struct ps_pin_change){change->time, change->role, high, 0});
}

static void note_block(struct ps_monitor *monitor, enum ps_link_type link,
                       const struct ps_span *span)
{
    if (span->count == 0)
        return;
    monitor->evidence[link] |= FROM_FAST_PINS;
    monitor->link_running = true;
    if (monitor->start == PS_NEVER)
        monitor->start = ps_span_time(span, 0);
}

void ps_monitor_lanes(struct ps_monitor *monitor, const struct ps_lane_block *block)
{
    note_block(monitor, PS_LINK_EDP, &block->span);
    ps_edp_monitor_lanes(monitor->edp, block);
}

void ps_monitor_pairs(struct ps_monitor *monitor, const struct ps_pair_block *block)
{
    note_block(monitor, PS_LINK_LVDS, &block->span);
    ps_lvds_monitor_pairs(monitor->lvds, block);
}

void ps_monitor_break(struct ps_monitor *monitor, ps_time time, bool off)
{
    monitor->link_has_gaps |= monitor->link_running && !off;
    monitor->link_running = false;
    ps_edp_monitor_break(monitor->edp, time, off);
    ps_lvds_monitor_break(monitor->lvds, time, off);
}

void ps_monitor_poll(struct ps_monitor *monitor, ps_time now)
{
    ps_edp_monitor_poll(monitor->edp, now);
    ps_lvds_monitor_poll(monitor->lvds, now);
}

static enum ps_link_type link_seen(const struct ps_monitor *monitor)
{
    const struct ps_panel *panel = monitor->result->panel;
    const int edp = monitor->evidence[PS_LINK_EDP], lvds = monitor->evidence[PS_LINK_LVDS];
    if (edp != lvds &&
        (!panel || PS_MAX(edp, lvds) >= FROM_FAST_PINS || !monitor->evidence[panel->link]))
        return edp > lvds ? PS_LINK_EDP : PS_LINK_LVDS;
    if (panel)
        return (enum ps_link_type)panel->link;
    return edp ? PS_LINK_EDP : PS_LINK_UNKNOWN;
}

void ps_monitor_finish(struct ps_monitor *monitor, ps_time end)
{
    struct ps_result *result = monitor->result;
    const enum ps_link_type link = result->link_type = link_seen(monitor);
    result->duration = end;
    ps_journal_evidence(&result->journal, (result->panel ? PS_EVIDENCE_PANEL : 0U) |
                                              (monitor->power_seen ? PS_EVIDENCE_VDD : 0U));
    if (link == PS_LINK_EDP || monitor->evidence[PS_LINK_EDP])
        result->timing = ps_edp_monitor_finish(monitor->edp, end);
    if (link == PS_LINK_LVDS || monitor->evidence[PS_LINK_LVDS]) {
        const struct ps_timing timing = ps_lvds_monitor_finish(monitor->lvds);
        result->timing = link == PS_LINK_LVDS ? timing : result->timing;
    }
    ps_edid_snoop_judge(&result->edid, &result->journal);
    ps_judge_timing(&monitor->judge, &result->timing,
                    link == PS_LINK_LVDS ? PS_MAX(result->lvds.format.channels, 1) : 1);
    result->power.has_aux_duty = result->edp.has_brightness;
    result->power.aux_duty_percent = result->edp.brightness_percent;
    ps_power_monitor_finish(monitor->power, ps_result_link(result),
                            (struct ps_window){PS_MIN(monitor->start, end), end},
                            monitor->link_has_gaps);
    ps_judge_silence(result);
}

void ps_monitor_destroy(struct ps_monitor *monitor)
{
    if (!monitor)
        return;
    ps_edp_monitor_destroy(monitor->edp);
    ps_lvds_monitor_destroy(monitor->lvds);
    ps_power_monitor_destroy(monitor->power);
    free(monitor);
}
