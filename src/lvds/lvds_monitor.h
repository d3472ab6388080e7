// The LVDS monitor: the pairs and the DDC, and the rules that hold them against a panel.
// It sees only pins and time, and any subset of the pins will do.
#pragma once

#include "lvds/lvds_report.h"
#include "video/timing.h"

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
