#include "lvds/decode/ddc_monitor.h"

#include "base/text.h"

enum { MOST_TRANSFERS = 4000 };

static void end_transfer(struct ps_ddc_monitor *monitor)
{
    if (monitor->addressed && monitor->log->transfers.count < MOST_TRANSFERS)
        *PS_PUSH(monitor->log->transfers) = monitor->transfer;
    monitor->addressed = false;
    monitor->bits = 0;
}

static void take_byte(struct ps_ddc_monitor *monitor, uint8_t byte, bool acknowledged)
{
    struct ps_ddc_transfer *transfer = &monitor->transfer;
    char label[32];
    if (!monitor->addressed) {
        monitor->addressed = true;
        *transfer =
            (struct ps_ddc_transfer){transfer->time, byte >> 1, byte & 1, acknowledged, .count = 0};
        if (transfer->address == PS_I2C_EDID && !monitor->edid_refused)
            monitor->refused_time = transfer->time;
        if (transfer->address == PS_I2C_EDID)
            monitor->edid_refused = !acknowledged;
        if (monitor->unpowered && !acknowledged)
            ps_journal_add(
                monitor->journal,
                PS_FINDING(DDC_NO_ACK, PS_ERROR, transfer->time, .cause = PS_CAUSE_SUPPLY_OFF),
                "the EDID cannot be read, because its supply is off: VEDID");
        PS_FORMAT(label, "%c %02X%s", transfer->read ? 'R' : 'W', transfer->address,
                  acknowledged ? "" : " NACK");
    } else {
        if (transfer->read && transfer->acknowledged)
            ps_edid_snoop_read(monitor->edid, monitor->changed, (unsigned)transfer->address, byte,
                               monitor->journal);
        else if (transfer->count == 0 && acknowledged)
            ps_edid_snoop_write(monitor->edid, (unsigned)transfer->address, byte);
        if (transfer->count < sizeof transfer->bytes)
            transfer->bytes[transfer->count] = byte;
        transfer->count++;
        PS_FORMAT(label, "%02X", byte);
    }
    ps_journal_label(monitor->journal, PS_TRACK_DDC, monitor->byte_time, label);
}

static void settle(struct ps_ddc_monitor *monitor)
{
    const struct ps_ddc_lines before = monitor->lines, now = monitor->next;
    monitor->lines = now;
    if (!before.known || !now.scl)
        return;
    if (before.scl && before.sda != now.sda) {
        end_transfer(monitor);
        monitor->in_transfer = !now.sda;
        monitor->transfer.time = monitor->changed;
        ps_journal_label(monitor->journal, PS_TRACK_DDC, monitor->changed, now.sda ? "" : "S");
        if (now.sda)
            ps_edid_snoop_stop(monitor->edid);
    } else if (!before.scl && monitor->in_transfer) {
        if (monitor->bits == 0)
            monitor->byte_time = monitor->changed;
        monitor->shift = monitor->shift << 1 | now.sda;
        if (++monitor->bits == 9) {
            monitor->bits = 0;
            take_byte(monitor, (uint8_t)(monitor->shift >> 1), !now.sda);
        }
    }
}

void ps_ddc_monitor_poll(struct ps_ddc_monitor *monitor, ps_time now)
{
    if (now > monitor->changed)
        settle(monitor);
}

void ps_ddc_monitor_pin(struct ps_ddc_monitor *monitor, const struct ps_pin_change *change)
{
    ps_ddc_monitor_poll(monitor, change->time);
    monitor->changed = change->time;
    monitor->next.known = true;
    // A line that nothing drives is pulled up.
    *(change->role == PS_ROLE_SCL ? &monitor->next.scl : &monitor->next.sda) =
        change->level != PS_LOW;
}

void ps_ddc_monitor_finish(struct ps_ddc_monitor *monitor)
{
    settle(monitor);
    end_transfer(monitor);
    ps_journal_evidence(monitor->journal, monitor->log->transfers.count ? PS_EVIDENCE_DDC : 0);
    ps_journal_judged(monitor->journal, PS_RULE_DDC_NO_ACK);
    if (monitor->edid_refused && ps_edid_snoop_size(monitor->edid) == 0)
        PS_RAISE(monitor->journal, DDC_NO_ACK, PS_ERROR, monitor->refused_time,
                 "nothing acknowledged the EDID's address, 50");
}
