// Logs the DDC's transfers, rebuilds the EDID that was read, and judges ddc.no_ack.
#pragma once

#include "lvds/decode/events.h"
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

// Zero-initialise one, and set the fields before the gap.
struct ps_ddc_rules {
    struct ps_journal *journal;
    struct ps_edid_snoop *edid;
    struct ps_ddc_log *log;

    bool unpowered; // VEDID is known to be off; the owner keeps this
    ps_time start;
    bool is_logged;
    int refusals;             // of the EDID's address, since it last answered
    struct ps_window refused; // the first and the last of those
};

void ps_ddc_rules_take(struct ps_ddc_rules *rules, const struct ps_lvds_event *event);
void ps_ddc_rules_finish(const struct ps_ddc_rules *rules);
