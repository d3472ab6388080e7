#include "check/diagnosis.h"

#include "check/panel_match.h"

#include <string.h>

// Rule ids, or their beginnings.
#define PICTURE                                                                                    \
    " picture. timing.active timing.h_total timing.v_total timing.frame_rate timing.unstable "     \
    "edp.crc edp.line_length edp.fill "
#define STREAM                                                                                     \
    PICTURE "timing.clock power.T7 edp.msa edp.mvid edp.vbid edp.sr_interval edp.format "          \
            "edp.framing edp.scrambler edp.bandwidth "
#define LINK                                                                                       \
    STREAM "power.T8 power.T9 power.T10 edp. training. hpd.irq hpd.pulse electrical.link_swing "
#define AUX LINK "aux.no_reply aux.retry aux.timeout aux.i2c edid. "
#define PAIRS PICTURE "lvds. "
#define CLOCK PAIRS "timing.clock power.T2 power.T3 power.T4 power.T5 "

// Deepest first: a finding is led by the first one here that explains it.
static const struct root {
    enum ps_rule rule;
    enum ps_cause cause; // unless the finding names its own
    const char *explains;
} roots[] = {
    {PS_RULE_LINK_MISMATCH, PS_CAUSE_WRONG_PANEL,
     AUX CLOCK "hpd. ddc. electrical.link_common_mode "},
    {PS_RULE_POWER_T12, PS_CAUSE_NONE, AUX "hpd. "},
    {PS_RULE_AUX_UNPOWERED, PS_CAUSE_SUPPLY_OFF,
     " electrical.driven_while_off aux.no_reply aux.retry "},
    {PS_RULE_HPD_MISSING, PS_CAUSE_NONE, AUX},
    {PS_RULE_LINK_SILENT, PS_CAUSE_LANE_STUCK, " picture.missing power.T3 power.T8 "},
    {PS_RULE_HPD_EARLY_AUX, PS_CAUSE_AUX_BEFORE_HPD, AUX},
    {PS_RULE_HPD_UNPLUG, PS_CAUSE_UNPLUGGED, AUX "aux.syntax "},
    {PS_RULE_AUX_RATE, PS_CAUSE_AUX_TIMING, AUX "aux. "},
    {PS_RULE_AUX_JITTER, PS_CAUSE_AUX_TIMING, AUX "aux.syntax "},
    {PS_RULE_AUX_SYNTAX, PS_CAUSE_AUX_NOISE, AUX "aux.syntax "},
    {PS_RULE_AUX_SHORT_REPLY, PS_CAUSE_SHORT_REPLY, AUX},
    {PS_RULE_AUX_NO_REPLY, PS_CAUSE_DEAF_AUX, AUX},
    {PS_RULE_AUX_RETRY, PS_CAUSE_DEFER, AUX},
    {PS_RULE_AUX_NACK, PS_CAUSE_NACK, AUX},
    {PS_RULE_EDID_CHECKSUM, PS_CAUSE_CORRUPT_EDID, ""},
    {PS_RULE_EDP_POWER_STATE, PS_CAUSE_ASLEEP, LINK},
    {PS_RULE_TRAINING_LINK, PS_CAUSE_UNSUPPORTED_LINK, LINK},
    {PS_RULE_EDP_WIRING, PS_CAUSE_NONE, LINK},
    {PS_RULE_TRAINING_ADJUST, PS_CAUSE_ADJUST_IGNORED, LINK},
    {PS_RULE_TRAINING_ORDER, PS_CAUSE_TRAINING_ORDER, LINK},
    {PS_RULE_TRAINING_FAILED, PS_CAUSE_NONE, LINK},
    {PS_RULE_EDP_SYMBOL_ERRORS, PS_CAUSE_BIT_ERRORS, LINK},
    {PS_RULE_HPD_IRQ, PS_CAUSE_IRQ_IGNORED, STREAM},
    {PS_RULE_EDP_SCRAMBLER, PS_CAUSE_NONE, STREAM},
    {PS_RULE_EDP_NO_VIDEO, PS_CAUSE_NONE, STREAM},
    {PS_RULE_EDP_FRAMING, PS_CAUSE_FRAMING, STREAM},
    {PS_RULE_EDP_BANDWIDTH, PS_CAUSE_BANDWIDTH, STREAM},
    {PS_RULE_EDP_FORMAT, PS_CAUSE_FORMAT, STREAM},
    {PS_RULE_EDP_MSA, PS_CAUSE_MSA, STREAM},
    {PS_RULE_EDP_SR_INTERVAL, PS_CAUSE_SR_INTERVAL, " picture. edp.crc edp.sr_interval "},
    {PS_RULE_EDP_VBID, PS_CAUSE_VBID, ""},
    {PS_RULE_EDP_MVID, PS_CAUSE_MVID, ""},
    {PS_RULE_LVDS_CHANNELS, PS_CAUSE_CHANNELS, PAIRS "timing.clock "},
    {PS_RULE_LVDS_CLOCK, PS_CAUSE_NONE, CLOCK},
    {PS_RULE_LVDS_SKEW, PS_CAUSE_SKEW, PAIRS},
    {PS_RULE_LVDS_WIRING, PS_CAUSE_NONE, PAIRS},
    {PS_RULE_LVDS_MAPPING, PS_CAUSE_NONE, PAIRS},
    {PS_RULE_LVDS_CHANNEL_SKEW, PS_CAUSE_SKEW, PAIRS},
    {PS_RULE_LVDS_DE, PS_CAUSE_DE, PICTURE},
    {PS_RULE_TIMING_UNSTABLE, PS_CAUSE_NONE,
     " timing. edp.fill picture.missing picture.bad_pixels "},
    {PS_RULE_EDP_FILL, PS_CAUSE_FILL, ""},
    {PS_RULE_TIMING_ACTIVE, PS_CAUSE_WRONG_MODE, " timing. power.T7 "},
    {PS_RULE_TIMING_H_TOTAL, PS_CAUSE_NONE, " timing.frame_rate "},
    {PS_RULE_TIMING_CLOCK, PS_CAUSE_NONE, " timing.frame_rate "},
    {PS_RULE_PICTURE_BAD_PIXELS, PS_CAUSE_NONE, " picture.missing edp.crc "},
    {PS_RULE_BACKLIGHT_DUTY, PS_CAUSE_NONE, " power.T9 power.T15 "},
    {PS_RULE_POWER_T2, PS_CAUSE_NONE, " electrical.driven_while_off "},
};

static bool is_listed(const char *list, enum ps_rule rule)
{
    char whole[64], family[64];
    const char *id = ps_rule_info(rule)->id;
    PS_FORMAT(whole, " %s ", id);
    PS_FORMAT(family, " %.*s. ", (int)strcspn(id, "."), id);
    return strstr(list, whole) || strstr(list, family);
}

// What a short power cycle explains comes after it.
static bool could_follow(const struct ps_result *result, const struct ps_finding *lead,
                         const struct ps_finding *finding)
{
    if (lead->rule == PS_RULE_POWER_T12)
        return result->link_type == PS_LINK_EDP && lead->value < lead->min &&
               finding->time > lead->time;
    // With no duty there is no PWM to time.
    if (lead->rule == PS_RULE_BACKLIGHT_DUTY)
        return lead->value == 0 && !finding->has_value;
    if (lead->rule == PS_RULE_POWER_T2)
        return lead->value < 0 && finding->subject == PS_STAGE_LINK && finding->time <= lead->time;
    if (lead->rule == PS_RULE_LINK_SILENT)
        return !finding->has_value;
    // DE is in the same place in every mapping.
    if (lead->cause == PS_CAUSE_MAPPING)
        return finding->rule == PS_RULE_PICTURE_BAD_PIXELS;
    // These are tolerated, and so no reason for an error.
    const bool harmless =
        lead->rule == PS_RULE_EDP_FRAMING ||
        (lead->rule >= PS_RULE_TIMING_CLOCK && lead->rule <= PS_RULE_TIMING_UNSTABLE);
    return !harmless || lead->severity >= finding->severity;
}

static void lead(struct ps_result *result, const struct root *root, struct ps_finding *leader,
                 const bool *leads)
{
    struct ps_journal *journal = &result->journal;
    leader->cause = leader->cause ? leader->cause : root->cause;
    for (size_t i = 0; i < journal->findings.count; i++) {
        struct ps_finding *finding = &journal->findings.items[i];
        // One fault may strike several lanes.
        const bool twin = finding > leader && finding->rule == leader->rule &&
                          (!finding->cause || finding->cause == leader->cause);
        if ((leads[finding->rule] && !twin) || finding->led_by || finding->severity == PS_NOTE ||
            !is_listed(root->explains, finding->rule) || !could_follow(result, leader, finding))
            continue;
        finding->led_by = (int)root->rule + 1;
        // A clock pair that is inverted for a while loses its place twice.
        if (root->rule == PS_RULE_LVDS_CLOCK && !leader->cause &&
            finding->cause == PS_CAUSE_PAIR_INVERTED)
            leader->cause = finding->cause;
        finding->cause = PS_CAUSE_NONE;
        leader->severity = PS_MAX(leader->severity, finding->severity);
        if (root->rule == PS_RULE_POWER_T12)
            leader->cause = PS_CAUSE_SHORT_POWER_CYCLE;
    }
}

void ps_diagnose(struct ps_result *result)
{
    struct ps_journal *journal = &result->journal;
    bool leads[PS_RULE_COUNT] = {false};
    ps_match_panel(result);
    ps_journal_sort(journal);
    for (const struct root *root = roots; root < roots + PS_COUNT(roots); root++) {
        for (size_t i = 0; i < journal->findings.count; i++) {
            struct ps_finding *finding = &journal->findings.items[i];
            // A training that a later one mended explains nothing.
            const bool mended =
                finding->rule == PS_RULE_TRAINING_FAILED && finding->severity == PS_WARNING;
            if (finding->rule != root->rule || finding->led_by || finding->severity == PS_NOTE ||
                mended)
                continue;
            leads[root->rule] = true;
            lead(result, root, finding, leads);
        }
    }
    ps_journal_sort(journal);
}
