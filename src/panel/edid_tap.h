// Rebuilds the EDID that a source read, from the I2C transfers seen on DDC or AUX.
#pragma once

#include "panel/edid.h"
#include "rules/journal.h"

enum { PS_I2C_EDID = 0x50, PS_I2C_SEGMENT = 0x30 };

// Zero-initialise one.
struct ps_edid_tap {
    uint8_t bytes[PS_EDID_MAX];
    bool seen[PS_EDID_MAX];
    uint8_t segment, offset;
    ps_time time; // of the last byte
};

// The first data byte of a write.
void ps_edid_tap_write(struct ps_edid_tap *tap, unsigned address, uint8_t byte);
void ps_edid_tap_read(struct ps_edid_tap *tap, ps_time time, unsigned address, uint8_t byte,
                      struct ps_journal *journal);
void ps_edid_tap_stop(struct ps_edid_tap *tap);

// The bytes in the whole blocks read, from the first.
size_t ps_edid_tap_size(const struct ps_edid_tap *tap);
void ps_edid_tap_judge(const struct ps_edid_tap *tap, struct ps_journal *journal);
