// Rebuilds the EDID that a source read, from the I2C transfers seen on DDC or AUX.
#pragma once

#include "panel/edid.h"
#include "rules/journal.h"

enum { PS_I2C_EDID = 0x50, PS_I2C_SEGMENT = 0x30 };

// Zero-initialise one.
struct ps_edid_snoop {
    uint8_t bytes[PS_EDID_MAX];
    bool seen[PS_EDID_MAX];
    uint8_t segment, offset;
    ps_time time; // of the last byte
};

// The first data byte of a write.
void ps_edid_snoop_write(struct ps_edid_snoop *snoop, unsigned address, uint8_t byte);
void ps_edid_snoop_read(struct ps_edid_snoop *snoop, ps_time time, unsigned address, uint8_t byte,
                        struct ps_journal *journal);
void ps_edid_snoop_stop(struct ps_edid_snoop *snoop);

// The bytes in the whole blocks read, from the first.
size_t ps_edid_snoop_size(const struct ps_edid_snoop *snoop);
void ps_edid_snoop_judge(const struct ps_edid_snoop *snoop, struct ps_journal *journal);
