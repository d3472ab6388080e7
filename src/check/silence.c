#include "check/silence.h"

// How long a source may take to start, where the profile does not say. On LVDS it is the greatest
// T2 of the built-in panels. An eDP source that does not watch HPD waits out the greatest T3, 200
// ms.
#define USUAL_LVDS_WAIT 0.05
#define USUAL_EDP_WAIT 0.2

// The first time that the panel waited for its link in vain, or NULL. An eDP source may wait for
// HPD, and a panel in its self test needs no source. A wait that the capture cuts short counts only
// if the source's time is up, or the backlight is on already.
static const struct ps_window *vain_wait(const struct ps_result *result)
{
    const bool edp = result->link_type == PS_LINK_EDP;
    const struct ps_power_report *power = &result->power;
    const struct ps_spans *ready = &power->stages[PS_STAGE_VDD_90];
    if (edp && power->stages[PS_STAGE_HPD].recorded)
        ready = &power->stages[PS_STAGE_HPD];
    const double allowed =
        ps_number_or(ps_panel_limit(result->panel, edp ? PS_RULE_POWER_T4 : PS_RULE_POWER_T2).max,
                     edp ? USUAL_EDP_WAIT : USUAL_LVDS_WAIT);
    for (size_t i = 0; i < ready->list.count && !power->aging; i++) {
        const struct ps_window *wait = &ready->list.items[i];
        const ps_time lasted =
            PS_MIN(wait->to, power->capture.to) - PS_MAX(wait->from, power->capture.from);
        if ((wait->from > -PS_NEVER && wait->to < PS_NEVER) || ps_seconds(lasted) > allowed ||
            power->stages[PS_STAGE_ENABLE].list.count)
            return wait;
    }
    return NULL;
}

void ps_judge_silence(struct ps_result *result)
{
    const struct ps_spans *stages = result->power.stages;
    const bool edp = result->link_type == PS_LINK_EDP;
    const bool recorded = stages[PS_STAGE_LINK].recorded ||
                          result->signals.roles[edp ? PS_ROLE_LANE0 : PS_ROLE_CLK].used;
    const struct ps_window *wait = vain_wait(result);
    if (result->lvds.seen || result->edp.seen || stages[PS_STAGE_LINK].list.count ||
        stages[PS_STAGE_AUX].list.count) {
        ps_journal_judged(&result->journal, PS_RULE_LINK_SILENT);
        return;
    }
    if (!recorded || !wait || result->link_type == PS_LINK_UNKNOWN) {
        ps_journal_skip(&result->journal, PS_RULE_LINK_SILENT,
                        recorded ? "the panel was not seen to wait long enough for a link"
                                 : "the link was not recorded");
        return;
    }
    ps_journal_add(&result->journal,
                   PS_FINDING(LINK_SILENT,
                              stages[PS_STAGE_ENABLE].list.count ? PS_ERROR : PS_WARNING,
                              PS_MAX(wait->from, 0),
                              .damage = PS_SYMPTOM_NO_PICTURE | PS_SYMPTOM_VIDEO_INTERVAL),
                   edp ? "the panel is ready, but no AUX request and no lane ever arrives: the "
                         "source never starts, or the AUX pair is open"
                       : "the panel has power, but no clock ever arrives: the transmitter never "
                         "starts, or the pair clk is open or stuck");
}
