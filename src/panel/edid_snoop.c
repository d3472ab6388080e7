#include "panel/edid_snoop.h"

#include <string.h>

void ps_edid_snoop_write(struct ps_edid_snoop *snoop, unsigned address, uint8_t byte)
{
    if (address == PS_I2C_EDID)
        snoop->offset = byte;
    else if (address == PS_I2C_SEGMENT)
        snoop->segment = byte;
}

void ps_edid_snoop_read(struct ps_edid_snoop *snoop, ps_time time, unsigned address, uint8_t byte,
                        struct ps_journal *journal)
{
    if (address != PS_I2C_EDID)
        return;
    const size_t place = (size_t)snoop->segment << 8 | snoop->offset++;
    if (place >= PS_EDID_MAX)
        return;
    const size_t before = ps_edid_snoop_size(snoop);
    snoop->bytes[place] = byte;
    snoop->seen[place] = true;
    snoop->time = time;
    if (before == 0 && ps_edid_snoop_size(snoop) > 0)
        ps_journal_timeline(journal, time, 0, "EDID read");
}

void ps_edid_snoop_stop(struct ps_edid_snoop *snoop)
{
    snoop->segment = 0;
}

size_t ps_edid_snoop_size(const struct ps_edid_snoop *snoop)
{
    const bool *gap = memchr(snoop->seen, false, sizeof snoop->seen);
    const size_t whole = (gap ? (size_t)(gap - snoop->seen) : PS_EDID_MAX) / PS_EDID_BLOCK;
    // Sources often read 256 bytes whatever the first block says.
    return PS_MIN(whole, 1U + snoop->bytes[PS_EDID_EXTENSION_COUNT]) * PS_EDID_BLOCK;
}

void ps_edid_snoop_judge(const struct ps_edid_snoop *snoop, struct ps_journal *journal)
{
    const size_t size = ps_edid_snoop_size(snoop);
    if (size == 0)
        ps_journal_skip(journal, PS_RULE_EDID_CHECKSUM, "no whole EDID block was read");
    else
        ps_journal_judged(journal, PS_RULE_EDID_CHECKSUM);
    for (size_t at = 0; at < size; at += PS_EDID_BLOCK) {
        const uint8_t sum = ps_edid_block_sum(snoop->bytes + at);
        if (sum)
            PS_RAISE(journal, EDID_CHECKSUM, PS_ERROR, snoop->time,
                     "block %zu of the EDID, as read, sums to %02X and not to 00",
                     at / PS_EDID_BLOCK, sum);
    }
}
