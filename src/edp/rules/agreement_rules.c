// Holds the stream on the lanes against what the DPCD says of it.
#include "edp/edp_monitor_parts.h"

#include "edp/codec/scrambler.h"

void ps_edp_judge_stream(struct ps_edp_monitor *monitor)
{
    const struct ps_stream_parser *parser = &monitor->link.parser;
    const struct ps_dpcd_shadow *shadow = &monitor->shadow;
    struct ps_journal *journal = monitor->setup.journal;
    const ps_time time = monitor->link.last_word;
    if (parser->signal == PS_SIGNAL_VIDEO && monitor->training.pattern != PS_SIGNAL_NONE &&
        time - monitor->training_rules.last_write > PS_MS &&
        !ps_journal_find(journal, PS_RULE_TRAINING_ORDER))
        PS_RAISE(journal, TRAINING_ORDER, PS_ERROR, time,
                 "the lanes carry video, but DPCD 102 still announces %s",
                 ps_edp_signal_name(monitor->training.pattern));
    if (parser->signal < PS_SIGNAL_IDLE || monitor->training.pattern != PS_SIGNAL_NONE)
        return;
    const int set_rate = shadow->value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS,
              rate = ps_link_monitor_rate(&monitor->link);
    // A source may set the next rate while it is still idle at the last.
    if (parser->signal == PS_SIGNAL_VIDEO && set_rate && set_rate != rate &&
        !ps_journal_find(journal, PS_RULE_TRAINING_LINK))
        PS_RAISE(journal, TRAINING_LINK, PS_ERROR, time,
                 "the lanes run at %g Gb/s, but DPCD 100 says %g", rate / 1000.0,
                 set_rate / 1000.0);

    // Drivers put the panel to sleep a frame or two before they stop the video.
    if (parser->signal == PS_SIGNAL_VIDEO && monitor->asleep_since &&
        time - monitor->asleep_since > 40 * PS_MS &&
        !ps_journal_find(journal, PS_RULE_EDP_POWER_STATE))
        ps_journal_add(journal,
                       PS_FINDING(EDP_POWER_STATE, PS_WARNING, monitor->asleep_since,
                                  .damage = PS_SYMPTOMS_NO_LINK),
                       "the video runs on after DPCD 600 has put the panel to sleep");

    const bool enhanced = parser->enhanced_votes > 0,
               announced = shadow->value[PS_DPCD_LANES] & PS_ENHANCED_FRAMING;
    const int capability = shadow->value[PS_DPCD_EDP_CAPABILITY];
    if (abs(parser->enhanced_votes) > 2 && monitor->link.clean &&
        !ps_journal_find(journal, PS_RULE_EDP_FRAMING)) {
        if (shadow->known[PS_DPCD_LANES] && enhanced != announced)
            PS_RAISE(journal, EDP_FRAMING, PS_ERROR, time,
                     "the stream has %s framing, but DPCD 101 announces %s",
                     enhanced ? "enhanced" : "default", announced ? "enhanced" : "default");
        else if (!enhanced && capability & PS_ONLY_ENHANCED_FRAMING)
            PS_RAISE(journal, EDP_FRAMING, PS_WARNING, time,
                     "the stream has default framing, but DPCD 00D says that the panel uses only "
                     "enhanced framing");
    }

    const bool has_assr = !shadow->known[PS_DPCD_EDP_CAPABILITY] || capability & PS_ASSR;
    const int expected = has_assr && shadow->value[PS_DPCD_EDP_CONFIGURATION] & PS_ASSR
                             ? PS_SEED_ASSR
                             : PS_SEED_DEFAULT;
    if (shadow->known[PS_DPCD_LANES] && parser->seed && parser->seed != expected &&
        !ps_journal_find(journal, PS_RULE_EDP_SCRAMBLER))
        ps_journal_add(
            journal,
            PS_FINDING(EDP_SCRAMBLER, PS_ERROR, parser->seed_time,
                       .cause = PS_CAUSE_SCRAMBLER_SEED),
            "the stream decodes with the seed %04X (ASSR %s), but the panel uses %04X, because %s",
            parser->seed, parser->seed == PS_SEED_ASSR ? "on" : "off", expected,
            !has_assr                  ? "it has no ASSR"
            : expected == PS_SEED_ASSR ? "ASSR is on in DPCD 10A"
                                       : "ASSR is off in DPCD 10A");
}

// Without the AUX traffic that sets the link up, the lanes are held against the panel's own DPCD.
static void judge_unannounced_link(const struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    const struct ps_panel *panel = monitor->setup.panel;
    struct ps_journal *journal = monitor->setup.journal;
    const int rate = ps_link_monitor_rate(link);
    if (!panel || !link->lanes || monitor->training.attempts ||
        monitor->shadow.known[PS_DPCD_LANES])
        return;
    // A simulation may run its lanes at any speed, so only a real rate counts.
    if (link->lanes > panel->lanes ||
        (rate > panel->rate_mbps && (rate == 2700 || rate == 5400 || rate == 8100)))
        PS_RAISE(journal, TRAINING_LINK, PS_ERROR, link->doctor.first_time,
                 "the link has %d lane%s at %g Gb/s; this panel has at most %d at %g", link->lanes,
                 link->lanes == 1 ? "" : "s", rate / 1000.0, panel->lanes,
                 panel->rate_mbps / 1000.0);
    if (link->parser.seed == PS_SEED_ASSR && monitor->shadow.known[PS_DPCD_EDP_CAPABILITY] &&
        !(monitor->shadow.value[PS_DPCD_EDP_CAPABILITY] & PS_ASSR))
        ps_journal_add(
            journal,
            PS_FINDING(EDP_SCRAMBLER, PS_ERROR, link->parser.seed_time,
                       .cause = PS_CAUSE_SCRAMBLER_SEED),
            "the stream decodes with the seed FFFE (ASSR on), but the panel has no ASSR");
}

static void judge_announced_link(const struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    struct ps_journal *journal = monitor->setup.journal;
    const bool *carried = link->doctor.carried;
    // A transceiver may well drive the lanes that are not in use, so they count only if the stream
    // is broken.
    if (monitor->extra_lanes_time && (ps_journal_find(journal, PS_RULE_EDP_MSA) ||
                                      ps_journal_find(journal, PS_RULE_EDP_LINE_LENGTH)))
        PS_RAISE(
            journal, TRAINING_LINK, PS_ERROR, monitor->extra_lanes_time,
            "DPCD 101 says %d lane%s, but more are driven, and the stream makes no sense on so few",
            link->lanes, link->lanes == 1 ? "" : "s");
    if (monitor->link_set_before_lanes && link->lanes && !monitor->training.attempts &&
        !monitor->lanes_have_gaps && !carried[PS_SIGNAL_TPS1] && !carried[PS_SIGNAL_TPS2] &&
        !carried[PS_SIGNAL_TPS3])
        ps_journal_add(
            journal,
            PS_FINDING(TRAINING_ORDER, PS_WARNING, link->doctor.first_time,
                       .damage = PS_SYMPTOMS_NO_LINK),
            "the link is never trained: DPCD 102 announces no pattern, and none is seen on "
            "the lanes");
}

void ps_edp_judge_whole_stream(const struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    const bool *carried = link->doctor.carried,
               trained = carried[PS_SIGNAL_TPS2] || carried[PS_SIGNAL_TPS3];
    const struct ps_finding *overdue =
        ps_journal_find(monitor->setup.journal, PS_RULE_EDP_SR_INTERVAL);
    monitor->setup.report->keyable =
        link->parser.late_sr_seen || (trained && link->parser.sr_seen && !monitor->lanes_have_gaps);
    if (overdue && trained && !link->parser.sr_seen && !monitor->lanes_have_gaps)
        PS_RAISE(monitor->setup.journal, EDP_SR_INTERVAL, PS_ERROR, overdue->time,
                 "no SR is ever sent after training, so a panel cannot descramble");
    judge_announced_link(monitor);
    judge_unannounced_link(monitor);
    ps_stream_doctor_finish(&link->doctor, link->parser.lines ? 0 : link->parser.muted_lines);
}
