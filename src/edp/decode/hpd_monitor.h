// Monitors HPD: plugs, unplugs and interrupts, and the source's answer to an interrupt.
#pragma once

#include "rules/journal.h"

#define PS_HPD_GLITCH (250 * PS_US) // a shorter low means nothing
#define PS_HPD_UNPLUG (2 * PS_MS)   // a longer low is no interrupt

// Zero-initialise one, and set `journal`.
struct ps_hpd_monitor {
    struct ps_journal *journal;
    bool has_aux; // the owner keeps this
    bool seen, high, plugged, power_seen, powered, interrupted;
    ps_time since, plug_time, powered_since, interrupt_time;
};

void ps_hpd_level(struct ps_hpd_monitor *monitor, ps_time time, bool high);
void ps_hpd_power(struct ps_hpd_monitor *monitor, ps_time time, bool on);
// The source has begun to read the link status.
void ps_hpd_status_read(struct ps_hpd_monitor *monitor, ps_time time);
void ps_hpd_finish(struct ps_hpd_monitor *monitor, ps_time end);
