#include "check/monitor.h"

#include "power/supplies.h"

struct ps_monitor {
    struct ps_result *result;
    struct ps_edp_monitor *edp;
    bool powered, lit;
};

struct ps_monitor *ps_monitor_create(struct ps_result *result, struct ps_collector *frames,
                                     ps_time resolution)
{
    struct ps_monitor *monitor = PS_NEW(struct ps_monitor);
    monitor->result = result;
    result->link_type = PS_LINK_EDP;
    monitor->edp = ps_edp_monitor_create(&(struct ps_edp_monitor_setup){
        result->panel, resolution, &result->journal, frames, &result->edid, &result->edp});
    return monitor;
}

void ps_monitor_pin(struct ps_monitor *monitor, const struct ps_pin_change *change)
{
    struct ps_journal *journal = &monitor->result->journal;
    if (change->role == PS_ROLE_VDD && ps_is_power_good(change) != monitor->powered) {
        monitor->powered = !monitor->powered;
        ps_journal_event(journal, change->time, 0, "VDD %s", monitor->powered ? "on" : "off");
        ps_edp_monitor_power(monitor->edp, change->time, monitor->powered);
    } else if (change->role == PS_ROLE_LED_EN && (change->level == PS_HIGH) != monitor->lit) {
        monitor->lit = !monitor->lit;
        ps_journal_event(journal, change->time, 0, "backlight %s", monitor->lit ? "on" : "off");
    }
    ps_edp_monitor_pin(monitor->edp, change);
}

void ps_monitor_lanes(struct ps_monitor *monitor, const struct ps_lane_block *block)
{
    ps_edp_monitor_lanes(monitor->edp, block);
}

void ps_monitor_break(struct ps_monitor *monitor, ps_time time, bool off)
{
    ps_edp_monitor_break(monitor->edp, time, off);
}

void ps_monitor_poll(struct ps_monitor *monitor, ps_time now)
{
    ps_edp_monitor_poll(monitor->edp, now);
}

void ps_monitor_finish(struct ps_monitor *monitor, ps_time end)
{
    struct ps_result *result = monitor->result;
    result->duration = end;
    result->timing = ps_edp_monitor_finish(monitor->edp, end);
    ps_edid_tap_judge(&result->edid, &result->journal);
}

void ps_monitor_destroy(struct ps_monitor *monitor)
{
    if (monitor)
        ps_edp_monitor_destroy(monitor->edp);
    free(monitor);
}
