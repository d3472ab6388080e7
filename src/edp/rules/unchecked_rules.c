// What each eDP rule needs to have been seen before it can pass.
#include "edp/edp_monitor_parts.h"

void ps_edp_list_unchecked(const struct ps_edp_monitor *monitor)
{
    static const struct {
        enum ps_rule rule;
        enum { AUX = 1, HPD = 2, LANES = 4, VIDEO = 8, TRAINING = 16, CRC = 32, POWER = 64 } needs;
    } rules[] = {
        {PS_RULE_AUX_SYNTAX, AUX},
        {PS_RULE_AUX_RATE, AUX},
        {PS_RULE_AUX_JITTER, AUX},
        {PS_RULE_AUX_NO_REPLY, AUX},
        {PS_RULE_AUX_UNPOWERED, AUX | POWER},
        {PS_RULE_AUX_PREAMBLE, AUX},
        {PS_RULE_AUX_REPLY_TIME, AUX},
        {PS_RULE_AUX_TIMEOUT, AUX},
        {PS_RULE_AUX_RETRY, AUX},
        {PS_RULE_AUX_SHORT_REPLY, AUX},
        {PS_RULE_AUX_NACK, AUX},
        {PS_RULE_AUX_I2C, AUX},
        {PS_RULE_EDID_INCOMPLETE, AUX},
        {PS_RULE_BACKLIGHT_CONTROL, AUX},
        {PS_RULE_HPD_PULSE, HPD},
        {PS_RULE_HPD_EARLY_AUX, HPD | AUX},
        {PS_RULE_TRAINING_LINK, AUX | TRAINING},
        {PS_RULE_TRAINING_LOST, AUX | TRAINING},
        {PS_RULE_TRAINING_ORDER, AUX | TRAINING},
        {PS_RULE_TRAINING_WAIT, AUX | TRAINING},
        {PS_RULE_TRAINING_DRIVE, AUX | TRAINING},
        {PS_RULE_TRAINING_ADJUST, AUX | TRAINING},
        {PS_RULE_EDP_POWER_STATE, AUX | TRAINING},
        {PS_RULE_EDP_WIRING, LANES},
        {PS_RULE_EDP_NO_VIDEO, LANES},
        {PS_RULE_EDP_LANE_SKEW, LANES},
        {PS_RULE_EDP_SR_INTERVAL, LANES | VIDEO},
        {PS_RULE_EDP_VBID, LANES | VIDEO},
        {PS_RULE_EDP_MVID, LANES | VIDEO},
        {PS_RULE_EDP_MSA, LANES | VIDEO},
        {PS_RULE_EDP_FILL, LANES | VIDEO},
        {PS_RULE_HPD_MISSING, HPD | POWER},
        {PS_RULE_HPD_UNPLUG, HPD},
        {PS_RULE_HPD_IRQ, HPD | AUX},
        {PS_RULE_TRAINING_FAILED, AUX | TRAINING},
        {PS_RULE_EDP_SYMBOL_ERRORS, LANES},
        {PS_RULE_EDP_FRAMING, LANES | AUX},
        {PS_RULE_EDP_SCRAMBLER, LANES | AUX},
        {PS_RULE_EDP_BANDWIDTH, LANES | VIDEO},
        {PS_RULE_EDP_FORMAT, LANES | VIDEO},
        {PS_RULE_EDP_LINE_LENGTH, LANES | VIDEO},
        {PS_RULE_EDP_CRC, LANES | AUX | CRC},
    };
    static const char *const reasons[] = {
        "there is no AUX traffic",
        "there is no HPD signal",
        "there is no main-link traffic",
        "no MSA was seen",
        "there is no training handshake",
        "no CRC was read from the sink while whole frames were recorded",
        "VDD was not recorded"};
    const bool seen[] = {monitor->aux.log->transactions.count,
                         monitor->hpd.seen,
                         monitor->link.lanes,
                         monitor->link.parser.video.msa_seen,
                         monitor->training.attempts,
                         monitor->crc_judged,
                         monitor->hpd.power_seen};
    for (size_t i = 0; i < PS_COUNT(rules); i++) {
        for (size_t need = 0; need < PS_COUNT(seen); need++) {
            if (rules[i].needs >> need & 1 && !seen[need] &&
                !ps_journal_find(monitor->setup.journal, rules[i].rule))
                ps_journal_skip(monitor->setup.journal, rules[i].rule, reasons[need]);
        }
    }
}
