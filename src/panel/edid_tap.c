#include "panel/edid_tap.h"

#include <string.h>

void ps_edid_tap_write(struct ps_edid_tap *tap, unsigned address, uint8_t byte)
{
    if (address == PS_I2C_EDID)
        tap->offset = byte;
    else if (address == PS_I2C_SEGMENT)
        tap->segment = byte;
}

void ps_edid_tap_read(struct ps_edid_tap *tap, ps_time time, unsigned address, uint8_t byte,
                      struct ps_journal *journal)
{
    if (address != PS_I2C_EDID)
        return;
    const size_t place = (size_t)tap->segment << 8 | tap->offset++;
    if (place >= PS_EDID_MAX)
        return;
    const size_t before = ps_edid_tap_size(tap);
    tap->bytes[place] = byte;
    tap->seen[place] = true;
    tap->time = time;
    if (before == 0 && ps_edid_tap_size(tap) > 0)
        ps_journal_timeline(journal, time, 0, "EDID read");
}

void ps_edid_tap_stop(struct ps_edid_tap *tap)
{
    tap->segment = 0;
}

size_t ps_edid_tap_size(const struct ps_edid_tap *tap)
{
    const bool *gap = memchr(tap->seen, false, sizeof tap->seen);
    const size_t whole = (gap ? (size_t)(gap - tap->seen) : PS_EDID_MAX) / PS_EDID_BLOCK;
    // Sources often read 256 bytes whatever the first block says.
    return PS_MIN(whole, 1U + tap->bytes[PS_EDID_EXTENSION_COUNT]) * PS_EDID_BLOCK;
}

void ps_edid_tap_judge(const struct ps_edid_tap *tap, struct ps_journal *journal)
{
    const size_t size = ps_edid_tap_size(tap);
    if (size == 0)
        ps_journal_skip(journal, PS_RULE_EDID_CHECKSUM, "no whole EDID block was read");
    else
        ps_journal_judged(journal, PS_RULE_EDID_CHECKSUM);
    for (size_t at = 0; at < size; at += PS_EDID_BLOCK) {
        const uint8_t sum = ps_edid_block_sum(tap->bytes + at);
        if (sum)
            PS_RAISE(journal, EDID_CHECKSUM, PS_ERROR, tap->time,
                     "block %zu of the EDID, as read, sums to %02X and not to 00",
                     at / PS_EDID_BLOCK, sum);
    }
}
