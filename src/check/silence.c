#include "check/silence.h"

// An eDP source may wait for HPD, and a panel in its self test needs no source.
static const struct ps_window *time_of_listening(const struct ps_result *result)
{
    const struct ps_spans *stages = result->power.stages, *ready = &stages[PS_STAGE_VDD_90];
    if (result->link_type == PS_LINK_EDP && stages[PS_STAGE_HPD].recorded)
        ready = &stages[PS_STAGE_HPD];
    return ready->list.count && !result->power.aging ? ready->list.items : NULL;
}

void ps_judge_silence(struct ps_result *result)
{
    const struct ps_spans *stages = result->power.stages;
    const bool edp = result->link_type == PS_LINK_EDP;
    const bool recorded = stages[PS_STAGE_LINK].recorded ||
                          result->signals.roles[edp ? PS_ROLE_LANE0 : PS_ROLE_CLK].used;
    const struct ps_window *listening = time_of_listening(result);
    if (result->lvds.seen || result->edp.seen || stages[PS_STAGE_LINK].list.count ||
        stages[PS_STAGE_AUX].list.count) {
        ps_journal_judged(&result->journal, PS_RULE_LINK_SILENT);
        return;
    }
    if (!recorded || !listening || result->link_type == PS_LINK_UNKNOWN) {
        ps_journal_skip(&result->journal, PS_RULE_LINK_SILENT,
                        recorded ? "the panel was not seen to wait for a link"
                                 : "the link was not recorded");
        return;
    }
    ps_journal_add(&result->journal,
                   PS_FINDING(LINK_SILENT,
                              stages[PS_STAGE_ENABLE].list.count ? PS_ERROR : PS_WARNING,
                              PS_MAX(listening->from, 0),
                              .damage = PS_SYMPTOM_NO_PICTURE | PS_SYMPTOM_VIDEO_INTERVAL),
                   edp ? "the panel is ready, but no AUX request and no lane ever arrives: the "
                         "source never starts, or the AUX pair is open"
                       : "the panel has power, but no clock ever arrives: the transmitter never "
                         "starts, or the pair clk is open or stuck");
}
