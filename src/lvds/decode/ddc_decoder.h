// Decodes the DDC's I2C lines into STARTs, addresses, bytes and STOPs (NXP UM10204, section 3.1).
#pragma once

#include "lvds/decode/events.h"

// Zero-initialise one, and set `sink`.
struct ps_ddc_decoder {
    struct ps_lvds_sink sink;

    // Changes at one time are taken together, since a slow sampler often catches both lines at
    // once.
    ps_time changed;
    struct ps_ddc_lines {
        bool known, scl, sda;
    } lines, next;
    bool in_transfer, has_address;
    ps_time byte_time;
    int bits;
    unsigned shift;
    struct ps_ddc_byte byte;
};

void ps_ddc_decoder_pin(struct ps_ddc_decoder *decoder, const struct ps_pin_change *change);
// Says that the lines have not changed up to `now`.
void ps_ddc_decoder_poll(struct ps_ddc_decoder *decoder, ps_time now);
