#include "edp/edp_monitor_parts.h"

static void take_transaction(void *context, const struct ps_aux_request *request,
                             const struct ps_aux_transaction *transaction)
{
    struct ps_edp_monitor *monitor = context;
    monitor->hpd.has_aux = true;
    ps_aux_rules_take(&monitor->aux_rules, request, transaction);
    if (!(request->command & PS_AUX_NATIVE)) {
        ps_edp_take_i2c(monitor, request, &transaction->reply);
        return;
    }
    const struct ps_dpcd_access access = ps_dpcd_access_of(request, transaction);
    if (!access.write &&
        request->address - PS_DPCD_SINK_COUNT <= PS_DPCD_ALIGN_STATUS - PS_DPCD_SINK_COUNT)
        ps_hpd_status_read(&monitor->hpd, access.start);
    ps_shadow_update(&monitor->shadow, &access);
    if (access.write) {
        ps_edp_judge_training_errors(monitor, &access);
        ps_training_rules_write(&monitor->training_rules, &access);
    }
    ps_training_access(&monitor->training, &access);
    if (!access.write) {
        const struct ps_link_monitor *link = &monitor->link;
        const bool clear = link->running && link->clean && !monitor->training_errors[0].count;
        ps_training_rules_read(&monitor->training_rules, &access,
                               clear ? link->signal : PS_SIGNAL_NONE);
        ps_edp_judge_training_errors(monitor, &access);
    }
    ps_edp_take_sink_crc(monitor, &access);
    ps_edp_take_power_state(monitor, &access);
    ps_edp_take_backlight(monitor, &access);
    monitor->link.parser.unscrambled = monitor->shadow.value[PS_DPCD_PATTERN] == PS_SCRAMBLING_OFF;
    if (access.write && ps_access_covers(&access, PS_DPCD_LANES)) {
        monitor->setup.report->lanes = monitor->shadow.value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
        monitor->link.parser.enhanced_votes = 0;
        monitor->link_set_before_lanes |= !monitor->link.lanes;
    }
    if (access.write && ps_access_covers(&access, PS_DPCD_RATE))
        monitor->setup.report->rate_mbps = monitor->shadow.value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS;
}

struct ps_edp_monitor *ps_edp_monitor_create(const struct ps_edp_monitor_setup *setup)
{
    struct ps_edp_monitor *monitor = PS_NEW(struct ps_edp_monitor);
    monitor->setup = *setup;
    monitor->aux = (struct ps_aux_monitor){setup->journal, &setup->report->aux, setup->resolution,
                                           take_transaction, .context = monitor};
    monitor->training = (struct ps_training_monitor){setup->journal, &monitor->shadow,
                                                     .log = &setup->report->training};
    monitor->hpd.journal = setup->journal;
    monitor->aux_rules = (struct ps_aux_rules){setup->journal, .hpd = &monitor->hpd};
    monitor->training_rules.training = &monitor->training;
    ps_link_monitor_start(&monitor->link, setup->journal, setup->frames);
    if (setup->panel && setup->panel->link == PS_LINK_EDP) {
        const struct ps_bytes *capabilities = &setup->panel->dpcd_000;
        ps_shadow_update(&monitor->shadow, &(struct ps_dpcd_access){.count = capabilities->count,
                                                                    .data = capabilities->data});
        monitor->link.parser.video.most_bpc = setup->panel->bpc;
    }
    return monitor;
}

void ps_edp_monitor_pin(struct ps_edp_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->role == PS_ROLE_AUX)
        ps_aux_monitor_level(&monitor->aux, change->time, change->level);
    else if (change->role == PS_ROLE_HPD && change->level != PS_UNKNOWN)
        ps_hpd_level(&monitor->hpd, change->time, change->level == PS_HIGH);
}

void ps_edp_monitor_power(struct ps_edp_monitor *monitor, ps_time time, bool on)
{
    if (!on)
        ps_aux_rules_finish(&monitor->aux_rules, time);
    ps_hpd_power(&monitor->hpd, time, on);
    if (!on) {
        ps_training_rules_end_attempt(&monitor->training_rules);
        ps_training_finish(&monitor->training, time);
        monitor->asleep_since = 0;
        ps_shadow_reset(&monitor->shadow);
        ps_journal_activity(monitor->setup.journal, PS_ACTIVITY_AUX_LIGHT, time, false);
    }
}

// A capture may hold more lanes than the link has: those beyond DPCD 101, or else those that are
// zero.
static int lanes_in_use(const struct ps_edp_monitor *monitor, const struct ps_lane_block *block)
{
    const int set = monitor->shadow.value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
    if (set == 1 || set == 2 || set == 4)
        return PS_MIN(block->lanes, set);
    int lanes = 1;
    for (int lane = 1; lane < block->lanes && block->span.count; lane++)
        lanes = block->words[lane][block->span.count - 1] ? (lane > 1 ? 4 : 2) : lanes;
    return PS_MIN(block->lanes, monitor->link.running ? PS_MAX(monitor->link.lanes, lanes) : lanes);
}

void ps_edp_monitor_lanes(struct ps_edp_monitor *monitor, const struct ps_lane_block *block)
{
    struct ps_lane_block used = *block;
    used.lanes = lanes_in_use(monitor, block);
    ps_link_monitor_feed(&monitor->link, &used);
    if (!monitor->extra_lanes_time && used.lanes < block->lanes && block->span.count &&
        block->words[used.lanes][0] && monitor->link.parser.signal == PS_SIGNAL_VIDEO)
        monitor->extra_lanes_time = monitor->link.last_word;
    ps_edp_judge_symbol_errors(monitor);
    ps_edp_judge_stream(monitor);
}

void ps_edp_monitor_break(struct ps_edp_monitor *monitor, ps_time time, bool off)
{
    monitor->lanes_have_gaps |= !off && monitor->link.running;
    ps_link_monitor_break(&monitor->link, time, false);
    ps_edp_judge_symbol_errors(monitor);
    ps_link_monitor_break(&monitor->link, time, off);
}

void ps_edp_monitor_poll(struct ps_edp_monitor *monitor, ps_time now)
{
    ps_aux_monitor_poll(&monitor->aux, now);
}

struct ps_timing ps_edp_monitor_finish(struct ps_edp_monitor *monitor, ps_time end)
{
    const struct ps_stream_parser *parser = &monitor->link.parser;
    struct ps_edp_report *report = monitor->setup.report;
    const bool had_gaps = monitor->lanes_have_gaps;
    ps_edp_monitor_break(monitor, end, false);
    monitor->lanes_have_gaps = had_gaps;
    ps_aux_monitor_finish(&monitor->aux, end);
    ps_doctor_finish(&monitor->link.parser.doctor);
    ps_aux_rules_finish(&monitor->aux_rules, end);
    ps_training_rules_end_attempt(&monitor->training_rules);
    ps_training_finish(&monitor->training, end);
    ps_hpd_finish(&monitor->hpd, end);
    ps_edp_judge_whole_stream(monitor);
    ps_edp_list_unchecked(monitor);

    if (monitor->link.lanes) {
        report->seen = true;
        report->lanes = monitor->link.lanes;
        report->rate_mbps = ps_link_monitor_rate(&monitor->link);
    }
    if (parser->enhanced_votes)
        report->framing = parser->enhanced_votes > 0 ? "enhanced" : "default";
    report->seed = parser->seed;
    report->has_msa = parser->video.msa_seen;
    report->msa = parser->video.msa;
    report->bpc = report->has_msa ? ps_msa_bpc(&report->msa) : 0;
    return ps_video_timing(&parser->video, monitor->link.symbol_hz);
}

void ps_edp_monitor_destroy(struct ps_edp_monitor *monitor)
{
    if (monitor)
        ps_video_monitor_free(&monitor->link.parser.video);
    free(monitor);
}

void ps_edp_report_free(struct ps_edp_report *report)
{
    free(report->aux.transactions.items);
    free(report->training.rounds.items);
}
