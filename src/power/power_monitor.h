// Monitors the supplies, the backlight's pins and the voltages, and judges them when all is over.
#pragma once

#include "panel/judge.h"
#include "power/power_report.h"

struct ps_power_monitor;

// `judge` and `report` must outlive it. `resolution` is that of the times it will be given.
struct ps_power_monitor *ps_power_monitor_create(const struct ps_judge *judge,
                                                 struct ps_power_report *report,
                                                 ps_time resolution);
// Any slow pin, in order of time. Logic pins are not analog: their voltages have roles of their
// own.
void ps_power_monitor_pin(struct ps_power_monitor *monitor, const struct ps_pin_change *change);
// Whether the panel's logic runs; the pins' levels count only then. At first it is taken to.
void ps_power_monitor_power(struct ps_power_monitor *monitor, ps_time time, bool on);
// It takes what the link did from the journal. With gaps in the link's recording, video_valid is
// believed before the link.
void ps_power_monitor_finish(struct ps_power_monitor *monitor, enum ps_link_type link,
                             struct ps_window capture, bool link_has_gaps);
void ps_power_monitor_destroy(struct ps_power_monitor *monitor);
