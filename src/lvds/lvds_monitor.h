// The LVDS monitor: the pairs and the DDC, and the rules that hold them against a panel.
// It sees only pins and time, and any subset of the pins will do.
#pragma once

#include "lvds/decode/ddc_monitor.h"
#include "panel/panel.h"
#include "video/collector.h"
#include "video/timing.h"

struct ps_lvds_report {
    bool seen;
    struct ps_lvds_format format; // as it was read
    int driven_channels, driven_pairs;
    double margin_ps; // what skew and jitter have left on the worst pair; NAN if unknown
    struct ps_ddc_log ddc;
};

// Everything is borrowed, and must outlive the monitor.
struct ps_lvds_monitor_setup {
    const struct ps_panel *panel; // an LVDS one, or NULL
    struct ps_lvds_format format; // how to read the pairs without one; see ps_pair_monitor_start
    ps_time resolution;
    struct ps_journal *journal;
    struct ps_collector *frames;
    struct ps_edid_snoop *edid;
    struct ps_lvds_report *report;
    const struct ps_collector *watched; // the frames that are held against a reference, if any are
};

struct ps_lvds_monitor;

struct ps_lvds_monitor *ps_lvds_monitor_create(const struct ps_lvds_monitor_setup *setup);
// Calls come in order of time.
void ps_lvds_monitor_pin(struct ps_lvds_monitor *monitor, const struct ps_pin_change *change);
void ps_lvds_monitor_pairs(struct ps_lvds_monitor *monitor, const struct ps_pair_block *block);
// The words stop: the pairs are off, or else only not recorded.
void ps_lvds_monitor_break(struct ps_lvds_monitor *monitor, ps_time time, bool off);
void ps_lvds_monitor_poll(struct ps_lvds_monitor *monitor, ps_time now);
// Completes the report.
struct ps_timing ps_lvds_monitor_finish(struct ps_lvds_monitor *monitor);
void ps_lvds_monitor_destroy(struct ps_lvds_monitor *monitor);

// How far a data edge may stray from its place before a strobe misses its slot.
static inline double ps_lvds_margin_ps(double clock_period_ps, double strobe_window_ps)
{
    return (clock_period_ps / PS_SLOTS - strobe_window_ps) / 2;
}
