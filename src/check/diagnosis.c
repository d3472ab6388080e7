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
    const char *cause; // unless the finding names its own; may be NULL
    const char *explains;
} roots[] = {
    {PS_RULE_LINK_MISMATCH, "wrong-panel", AUX CLOCK "hpd. ddc. electrical.link_common_mode "},
    {PS_RULE_POWER_T12, NULL, AUX "hpd. "},
    {PS_RULE_AUX_UNPOWERED, "supply-off", " electrical.driven_while_off aux.no_reply aux.retry "},
    {PS_RULE_HPD_MISSING, NULL, AUX},
    {PS_RULE_HPD_EARLY_AUX, "aux-before-hpd", AUX},
    {PS_RULE_HPD_UNPLUG, "unplugged", AUX "aux.syntax "},
    {PS_RULE_AUX_RATE, "aux-timing", AUX "aux. "},
    {PS_RULE_AUX_JITTER, "aux-timing", AUX "aux.syntax "},
    {PS_RULE_AUX_SYNTAX, "aux-noise", AUX "aux.syntax "},
    {PS_RULE_AUX_SHORT_REPLY, "short-reply", AUX},
    {PS_RULE_AUX_NO_REPLY, "deaf-aux", AUX},
    {PS_RULE_AUX_RETRY, "defer", AUX},
    {PS_RULE_AUX_NACK, "nack", AUX},
    {PS_RULE_EDID_CHECKSUM, "corrupt-edid", ""},
    {PS_RULE_EDP_POWER_STATE, "asleep", LINK},
    {PS_RULE_TRAINING_LINK, "unsupported-link", LINK},
    {PS_RULE_EDP_WIRING, NULL, LINK},
    {PS_RULE_TRAINING_ADJUST, "adjust-ignored", LINK},
    {PS_RULE_TRAINING_ORDER, "training-order", LINK},
    {PS_RULE_TRAINING_FAILED, NULL, LINK},
    {PS_RULE_EDP_SYMBOL_ERRORS, "bit-errors", LINK},
    {PS_RULE_HPD_IRQ, "irq-ignored", STREAM},
    {PS_RULE_EDP_SCRAMBLER, NULL, STREAM},
    {PS_RULE_EDP_NO_VIDEO, NULL, STREAM},
    {PS_RULE_EDP_FRAMING, "framing", STREAM},
    {PS_RULE_EDP_BANDWIDTH, "bandwidth", STREAM},
    {PS_RULE_EDP_FORMAT, "format", STREAM},
    {PS_RULE_EDP_MSA, "msa", STREAM},
    {PS_RULE_EDP_SR_INTERVAL, "sr-interval", " picture. edp.crc edp.sr_interval "},
    {PS_RULE_EDP_VBID, "vbid", ""},
    {PS_RULE_EDP_MVID, "mvid", ""},
    {PS_RULE_LVDS_CHANNELS, "channels", PAIRS "timing.clock "},
    {PS_RULE_LVDS_CLOCK, NULL, CLOCK},
    {PS_RULE_LVDS_SKEW, "skew", PAIRS},

    {PS_RULE_LVDS_WIRING, NULL, PAIRS},
    {PS_RULE_LVDS_MAPPING, NULL, PAIRS},
    {PS_RULE_LVDS_CHANNEL_SKEW, "skew", PAIRS},
    {PS_RULE_LVDS_DE, "de", PICTURE},
    {PS_RULE_TIMING_UNSTABLE, NULL, " timing. edp.fill picture.missing "},
    {PS_RULE_EDP_FILL, "fill", ""},
    {PS_RULE_TIMING_ACTIVE, "wrong-mode", " timing. power.T7 "},
    {PS_RULE_TIMING_H_TOTAL, NULL, " timing.frame_rate "},
    {PS_RULE_TIMING_CLOCK, NULL, " timing.frame_rate "},
    {PS_RULE_PICTURE_BAD_PIXELS, NULL, " picture.missing edp.crc "},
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
    // DE is in the same place in every mapping.
    if (lead->cause && strcmp(lead->cause, "mapping") == 0)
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
        const bool twin =
            finding > leader && finding->rule == leader->rule &&
            (!finding->cause || (leader->cause && strcmp(finding->cause, leader->cause) == 0));
        if ((leads[finding->rule] && !twin) || finding->led_by || finding->severity == PS_NOTE ||
            !is_listed(root->explains, finding->rule) || !could_follow(result, leader, finding))
            continue;
        finding->led_by = (int)root->rule + 1;
        finding->cause = NULL;
        leader->severity = PS_MAX(leader->severity, finding->severity);
        if (root->rule == PS_RULE_POWER_T12)
            leader->cause = "short-power-cycle";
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
