// What each eDP rule needs to have been seen before it can pass.
#include "edp/edp_monitor_parts.h"

void ps_edp_list_unchecked(const struct ps_edp_monitor *monitor)
{
    struct ps_journal *journal = monitor->setup.journal;
    ps_journal_evidence(
        journal,
        (monitor->aux.log->transactions.count ? PS_EVIDENCE_AUX : 0U) |
            (monitor->hpd.seen ? PS_EVIDENCE_HPD : 0U) |
            (monitor->link.lanes ? PS_EVIDENCE_LANES : 0U) |
            (monitor->link.parser.video.msa_seen ? PS_EVIDENCE_MSA | PS_EVIDENCE_STREAM : 0U) |
            (monitor->training.attempts ? PS_EVIDENCE_TRAINING : 0U));
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_rule_info *info = ps_rule_info(rule);
        if (info->links == PS_ONLY_EDP && info->needs && rule != PS_RULE_EDP_IDLE &&
            (rule != PS_RULE_EDP_CRC || monitor->crc_judged))
            ps_journal_judged(journal, rule);
    }
}
