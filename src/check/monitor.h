// All the monitors, behind the connector's pins. The same ones judge a live run, our own trace and
// anyone's capture. Calls come in order of time.
#pragma once

#include "check/result.h"

struct ps_monitor;

struct ps_monitor_options {
    ps_time resolution;           // of the times it will be given
    struct ps_lvds_format format; // how to read LVDS with no panel; see ps_pair_monitor_start
};

// It writes to `result`, whose panel it judges by, and gives the frames it decodes to `frames`.
struct ps_monitor *ps_monitor_create(struct ps_result *result, struct ps_collector *frames,
                                     const struct ps_monitor_options *options);
void ps_monitor_pin(struct ps_monitor *monitor, const struct ps_pin_change *change);
void ps_monitor_lanes(struct ps_monitor *monitor, const struct ps_lane_block *block);
void ps_monitor_pairs(struct ps_monitor *monitor, const struct ps_pair_block *block);
// The fast signals stop: they are off, or else only not recorded.
void ps_monitor_break(struct ps_monitor *monitor, ps_time time, bool off);
// Nothing else has happened up to `now`.
void ps_monitor_poll(struct ps_monitor *monitor, ps_time now);
// Completes the result.
void ps_monitor_finish(struct ps_monitor *monitor, ps_time end);
void ps_monitor_destroy(struct ps_monitor *monitor);
