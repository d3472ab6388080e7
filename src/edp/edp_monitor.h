// The eDP monitor: decoders for AUX, HPD and the main link, and the rules that judge their events.
// It sees only pins and time, and any subset of the pins will do.
#pragma once

#include "edp/codec/msa.h"
#include "edp/edp_report.h"
#include "panel/edid_snoop.h"
#include "panel/panel.h"
#include "video/collector.h"
#include "video/timing.h"

// Everything is borrowed, and must outlive the monitor.
struct ps_edp_monitor_setup {
    const struct ps_panel *panel; // may be NULL
    ps_time resolution;
    struct ps_journal *journal;
    struct ps_collector *frames;
    struct ps_edid_snoop *edid;
    struct ps_edp_report *report;
};

struct ps_edp_monitor;

struct ps_edp_monitor *ps_edp_monitor_create(const struct ps_edp_monitor_setup *setup);
// Calls come in order of time.
void ps_edp_monitor_pin(struct ps_edp_monitor *monitor, const struct ps_pin_change *change);
void ps_edp_monitor_power(struct ps_edp_monitor *monitor, ps_time time, bool on);
void ps_edp_monitor_lanes(struct ps_edp_monitor *monitor, const struct ps_lane_block *block);
// The words stop: the lanes are off, or else only not recorded.
void ps_edp_monitor_break(struct ps_edp_monitor *monitor, ps_time time, bool off);
// Nothing else has happened up to `now`.
void ps_edp_monitor_poll(struct ps_edp_monitor *monitor, ps_time now);
// Completes the report.
struct ps_timing ps_edp_monitor_finish(struct ps_edp_monitor *monitor, ps_time end);
void ps_edp_monitor_destroy(struct ps_edp_monitor *monitor);
