#include "lvds/rules/ddc_rules.h"

#include "base/text.h"

// Bounds the log. Reading four blocks a byte at a time takes 1,024.
enum { MOST_TRANSFERS = 4000 };

// Other addresses may go unanswered: sources probe for DDC/CI and for the segment pointer.
static void judge_address(struct ps_ddc_rules *rules, const struct ps_ddc_byte *byte)
{
    if (byte->address != PS_I2C_EDID)
        return;
    ps_journal_judged(rules->journal, PS_RULE_DDC_NO_ACK);
    if (byte->acknowledged) {
        rules->refusals = 0;
    } else if (rules->unpowered) {
        ps_journal_add(rules->journal,
                       PS_FINDING(DDC_NO_ACK, PS_ERROR, rules->start, .cause = PS_CAUSE_SUPPLY_OFF),
                       "the EDID cannot be read, because its supply is off: VEDID");
    } else {
        rules->refused.from = rules->refusals++ ? rules->refused.from : rules->start;
        rules->refused.to = rules->start;
    }
}

static void take_address(struct ps_ddc_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_ddc_byte *byte = &event->ddc;
    char label[32];
    ps_journal_evidence(rules->journal, PS_EVIDENCE_DDC);
    rules->is_logged = rules->log->transfers.count < MOST_TRANSFERS;
    if (rules->is_logged)
        *PS_PUSH(rules->log->transfers) = (struct ps_ddc_transfer){
            rules->start, byte->address, byte->read, byte->acknowledged, .count = 0};
    judge_address(rules, byte);
    PS_FORMAT(label, "%c %02X%s", byte->read ? 'R' : 'W', byte->address,
              byte->acknowledged ? "" : " NACK");
    ps_journal_label(rules->journal, PS_TRACK_DDC, event->time, label);
}

static void take_byte(struct ps_ddc_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_ddc_byte *byte = &event->ddc;
    char label[32];
    if (byte->read && byte->addressed) {
        ps_edid_snoop_read(rules->edid, event->end, (unsigned)byte->address, byte->value,
                           rules->journal);
    } else if (byte->index == 0 && byte->acknowledged) {
        ps_edid_snoop_write(rules->edid, (unsigned)byte->address, byte->value);
    }
    if (rules->is_logged) {
        struct ps_ddc_transfer *transfer =
            &rules->log->transfers.items[rules->log->transfers.count - 1];
        if (transfer->count < sizeof transfer->bytes)
            transfer->bytes[transfer->count] = byte->value;
        transfer->count++;
    }
    PS_FORMAT(label, "%02X", byte->value);
    ps_journal_label(rules->journal, PS_TRACK_DDC, event->time, label);
}

void ps_ddc_rules_take(struct ps_ddc_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind == PS_LVDS_DDC_START) {
        rules->start = event->time;
        ps_journal_label(rules->journal, PS_TRACK_DDC, event->time, "S");
    } else if (event->kind == PS_LVDS_DDC_ADDRESS) {
        take_address(rules, event);
    } else if (event->kind == PS_LVDS_DDC_BYTE) {
        take_byte(rules, event);
    } else if (event->kind == PS_LVDS_DDC_STOP) {
        ps_journal_label(rules->journal, PS_TRACK_DDC, event->time, "");
        ps_edid_snoop_stop(rules->edid);
    }
}

// A source may poll until the EEPROM is ready, or go on polling after it has been switched off.
void ps_ddc_rules_finish(const struct ps_ddc_rules *rules)
{
    if (rules->refusals && ps_edid_snoop_size(rules->edid) == 0)
        ps_journal_add(
            rules->journal,
            PS_FINDING(DDC_NO_ACK, PS_ERROR, rules->refused.from, .last_time = rules->refused.to),
            "nothing acknowledged the EDID's address, 50");
}
