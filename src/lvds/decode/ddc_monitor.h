// Monitors the DDC's I2C lines: logs each transfer, and rebuilds the EDID that was read.
#pragma once

#include "panel/edid_snoop.h"

// From one START to the next START or STOP.
struct ps_ddc_transfer {
    ps_time time;
    int address;
    bool read, acknowledged;
    size_t count;
    uint8_t bytes[256]; // the first of them
};

struct ps_ddc_log {
    PS_LIST(struct ps_ddc_transfer) transfers;
};

// Zero-initialise one, and set the first three fields.
struct ps_ddc_monitor {
    struct ps_journal *journal;
    struct ps_edid_snoop *edid;
    struct ps_ddc_log *log;

    // Changes at one time are taken together, since a slow sampler often catches both lines at
    // once.
    ps_time changed;
    struct ps_ddc_lines {
        bool known, scl, sda;
    } lines, next;
    bool in_transfer, addressed, edid_refused;
    bool unpowered; // VEDID is known to be off; the owner keeps this
    ps_time refused_time, byte_time;
    int bits;
    unsigned shift;
    struct ps_ddc_transfer transfer;
};

void ps_ddc_monitor_pin(struct ps_ddc_monitor *monitor, const struct ps_pin_change *change);
// Says that the lines have not changed up to `now`.
void ps_ddc_monitor_poll(struct ps_ddc_monitor *monitor, ps_time now);
void ps_ddc_monitor_finish(struct ps_ddc_monitor *monitor);
