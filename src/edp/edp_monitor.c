#include "edp/edp_monitor.h"

#include "edp/aux_rules.h"
#include "edp/hpd_monitor.h"
#include "edp/link_monitor.h"
#include "edp/scrambler.h"
#include "edp/training_rules.h"

struct ps_edp_monitor {
    struct ps_edp_monitor_setup setup;
    struct ps_aux_monitor aux;
    struct ps_dpcd_shadow shadow;
    struct ps_training_monitor training;
    struct ps_hpd_monitor hpd;
    struct ps_aux_rules aux_rules;
    struct ps_training_rules training_rules;
    struct ps_link_monitor link;
    // Errors in the present round of training. They are expected, unless the sink passes the round.
    struct ps_lane_errors training_errors[PS_MAX_LANES];
    bool lanes_have_gaps, crc_judged;
};

static void report_symbol_errors(struct ps_edp_monitor *monitor, int lane,
                                 struct ps_lane_errors errors, const char *when)
{
    ps_journal_add(monitor->setup.journal,
                   (struct ps_finding){PS_RULE_EDP_SYMBOL_ERRORS, PS_ERROR, lane, errors.first,
                                       errors.count, .cause = NULL},
                   "lane %d carries illegal 8b/10b codes or the wrong disparity %s", lane, when);
}

static void judge_symbol_errors(struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    const bool training = link->training || link->signal < PS_SIGNAL_IDLE ||
                          monitor->training.pattern != PS_SIGNAL_NONE;
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct ps_lane_errors *errors = &monitor->link.errors[lane],
                              *earlier = &monitor->training_errors[lane];
        if (errors->count && training)
            *earlier = (struct ps_lane_errors){earlier->count + errors->count,
                                               earlier->count ? earlier->first : errors->first};
        else if (errors->count)
            report_symbol_errors(monitor, lane, *errors, "after training");
        errors->count = 0;
    }
}

static void judge_training_errors(struct ps_edp_monitor *monitor,
                                  const struct ps_dpcd_access *access)
{
    const struct ps_training_round *round = &monitor->training.round;
    const bool new_round = access->write && (ps_access_covers(access, PS_DPCD_PATTERN) ||
                                             ps_access_covers(access, PS_DPCD_DRIVE));
    const bool status_read = !access->write && ps_access_covers(access, PS_DPCD_LANE_STATUS);
    const bool passed = monitor->training.pattern != PS_SIGNAL_NONE &&
                        monitor->training.has_round && ps_round_passed(round);
    // The next pattern goes out before it is announced, so errors after TPS1 has passed are not its
    // own.
    const bool judged = passed && (status_read || (new_round && round->pattern != PS_SIGNAL_TPS1));
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        if (judged && monitor->training_errors[lane].count)
            report_symbol_errors(monitor, lane, monitor->training_errors[lane],
                                 "in a round of training that the sink passed");
        if (judged || new_round)
            monitor->training_errors[lane].count = 0;
    }
}

// Against what the source has told the sink.
static void judge_stream(struct ps_edp_monitor *monitor)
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
    if (set_rate && set_rate != rate && !ps_journal_find(journal, PS_RULE_TRAINING_LINK))
        PS_RAISE(journal, TRAINING_LINK, PS_ERROR, time,
                 "the lanes run at %g Gb/s, but DPCD 100 says %g", rate / 1000.0,
                 set_rate / 1000.0);

    const bool enhanced = parser->enhanced_votes > 0,
               announced = shadow->value[PS_DPCD_LANES] & PS_ENHANCED_FRAMING;
    const int capability = shadow->value[PS_DPCD_EDP_CAPABILITY];
    if (abs(parser->enhanced_votes) > 2 && !ps_journal_find(journal, PS_RULE_EDP_FRAMING)) {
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
            (struct ps_finding){PS_RULE_EDP_SCRAMBLER, PS_ERROR, .time = parser->seed_time,
                                .cause = "scrambler-seed"},
            "the stream decodes with the seed %04X (ASSR %s), but the panel uses %04X, because %s",
            parser->seed, parser->seed == PS_SEED_ASSR ? "on" : "off", expected,
            !has_assr                  ? "it has no ASSR"
            : expected == PS_SEED_ASSR ? "ASSR is on in DPCD 10A"
                                       : "ASSR is off in DPCD 10A");
}

static void take_sink_crc(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access)
{
    enum { RECENT_FRAMES = 64 };
    const uint8_t *value = monitor->shadow.value;
    if (access->write || !ps_access_covers(access, PS_DPCD_CRC + 5) ||
        !monitor->shadow.known[PS_DPCD_CRC] ||
        (monitor->shadow.known[PS_DPCD_CRC_STATUS] &&
         !(value[PS_DPCD_CRC_STATUS] & PS_CRC_COUNT_MASK)))
        return;
    struct ps_edp_report *report = monitor->setup.report;
    report->has_sink_crc = true;
    for (int i = 0; i < 3; i++)
        report->sink_crc.rgb[i] =
            (uint16_t)(value[PS_DPCD_CRC + 2 * i] | value[PS_DPCD_CRC + 2 * i + 1] << 8);
    ps_journal_event(monitor->setup.journal, access->end, 0, "sink CRC %s",
                     ps_crc_show(report->sink_crc).text);

    const struct ps_frame_record *frames = monitor->setup.frames->frames.items;
    const size_t count = monitor->setup.frames->frames.count;
    if (count == 0 || monitor->lanes_have_gaps)
        return;
    monitor->crc_judged = true;
    for (size_t i = count; i-- > count - PS_MIN(count, RECENT_FRAMES);) {
        if (ps_crc_equal(frames[i].crc, report->sink_crc))
            return;
    }
    PS_RAISE(monitor->setup.journal, EDP_CRC, PS_ERROR, access->end,
             "the sink reports the CRC %s; the last frame on the link had %s",
             ps_crc_show(report->sink_crc).text, ps_crc_show(frames[count - 1].crc).text);
}

static void take_backlight(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access)
{
    const uint8_t *value = monitor->shadow.value;
    struct ps_journal *journal = monitor->setup.journal;
    struct ps_edp_report *report = monitor->setup.report;
    if (!access->write || access->address < PS_DPCD_DISPLAY_CONTROL)
        return;
    if (access->count == 0 && access->refused)
        PS_RAISE(journal, BACKLIGHT_CONTROL, PS_ERROR, access->start,
                 "the panel refused a write to DPCD %03X; it takes its backlight from the pins",
                 access->address);
    const bool on = value[PS_DPCD_DISPLAY_CONTROL] & PS_BACKLIGHT_ON;
    if (on != journal->activities[PS_ACTIVITY_AUX_LIGHT].on) {
        ps_journal_event(journal, access->start, 0, "backlight %s, through DPCD 720",
                         on ? "on" : "off");
        ps_journal_activity(journal, PS_ACTIVITY_AUX_LIGHT, access->start, on);
    }
    report->has_brightness =
        (value[PS_DPCD_BACKLIGHT_MODE] & PS_BRIGHTNESS_MODE_MASK) == PS_BRIGHTNESS_BY_AUX;
    report->brightness_percent =
        value[PS_DPCD_BACKLIGHT_CAPABILITY] & PS_TWO_BRIGHTNESS_BYTES
            ? (value[PS_DPCD_BRIGHTNESS] << 8 | value[PS_DPCD_BRIGHTNESS + 1]) * 100.0 / 0xFFFF
            : value[PS_DPCD_BRIGHTNESS] * 100.0 / 0xFF;
}

static void take_i2c(struct ps_edp_monitor *monitor, const struct ps_aux_request *request,
                     const struct ps_aux_message *reply)
{
    struct ps_edid_tap *edid = monitor->setup.edid;
    const int code = reply->length ? reply->bytes[0] : PS_AUX_DEFER;
    if (ps_aux_action(request) == PS_AUX_WRITE && request->size &&
        (code == PS_AUX_ACK || code == PS_AUX_I2C_DEFER))
        ps_edid_tap_write(edid, request->address, request->data[0]);
    for (size_t i = 1;
         ps_aux_action(request) == PS_AUX_READ && code == PS_AUX_ACK && i < reply->length; i++)
        ps_edid_tap_read(edid, reply->end, request->address, reply->bytes[i],
                         monitor->setup.journal);
    if (!(request->command & PS_AUX_MOT) && code == PS_AUX_ACK)
        ps_edid_tap_stop(edid);
}

static void take_transaction(void *context, const struct ps_aux_request *request,
                             const struct ps_aux_transaction *transaction)
{
    struct ps_edp_monitor *monitor = context;
    monitor->hpd.has_aux = true;
    ps_aux_rules_take(&monitor->aux_rules, request, transaction);
    if (!(request->command & PS_AUX_NATIVE)) {
        take_i2c(monitor, request, &transaction->reply);
        return;
    }
    const struct ps_dpcd_access access = ps_dpcd_access_of(request, transaction);
    if (!access.write &&
        request->address - PS_DPCD_SINK_COUNT <= PS_DPCD_ALIGN_STATUS - PS_DPCD_SINK_COUNT)
        ps_hpd_status_read(&monitor->hpd, access.start);
    ps_shadow_update(&monitor->shadow, &access);
    if (access.write) {
        judge_training_errors(monitor, &access);
        ps_training_rules_write(&monitor->training_rules, &access);
    }
    ps_training_access(&monitor->training, &access);
    if (!access.write) {
        const struct ps_link_monitor *link = &monitor->link;
        const bool clear = link->running && link->clean && !monitor->training_errors[0].count;
        ps_training_rules_read(&monitor->training_rules, &access,
                               clear ? link->signal : PS_SIGNAL_NONE);
        judge_training_errors(monitor, &access);
    }
    take_sink_crc(monitor, &access);
    take_backlight(monitor, &access);
    monitor->link.parser.unscrambled = monitor->shadow.value[PS_DPCD_PATTERN] == PS_SCRAMBLING_OFF;
    if (access.write && ps_access_covers(&access, PS_DPCD_LANES)) {
        monitor->setup.report->lanes = monitor->shadow.value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
        monitor->link.parser.enhanced_votes = 0;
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
        ps_training_finish(&monitor->training, time);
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
    judge_symbol_errors(monitor);
    judge_stream(monitor);
}

void ps_edp_monitor_break(struct ps_edp_monitor *monitor, ps_time time, bool off)
{
    monitor->lanes_have_gaps |= !off && monitor->link.running;
    ps_link_monitor_break(&monitor->link, time, false);
    judge_symbol_errors(monitor);
    ps_link_monitor_break(&monitor->link, time, off);
}

void ps_edp_monitor_poll(struct ps_edp_monitor *monitor, ps_time now)
{
    ps_aux_monitor_poll(&monitor->aux, now);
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
            (struct ps_finding){PS_RULE_EDP_SCRAMBLER, PS_ERROR, .time = link->parser.seed_time,
                                .cause = "scrambler-seed"},
            "the stream decodes with the seed FFFE (ASSR on), but the panel has no ASSR");
}

static void judge_whole_stream(const struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    const bool *carried = link->doctor.carried,
               trained = carried[PS_SIGNAL_TPS2] || carried[PS_SIGNAL_TPS3];
    const struct ps_finding *overdue =
        ps_journal_find(monitor->setup.journal, PS_RULE_EDP_SR_INTERVAL);
    monitor->setup.report->keyable = link->parser.late_sr_seen || (trained && link->parser.sr_seen);
    if (overdue && trained && !link->parser.sr_seen && !monitor->lanes_have_gaps)
        PS_RAISE(monitor->setup.journal, EDP_SR_INTERVAL, PS_ERROR, overdue->time,
                 "no SR is ever sent after training, so a panel cannot descramble");
    judge_unannounced_link(monitor);
    ps_stream_doctor_finish(&link->doctor, link->parser.lines ? 0 : link->parser.muted_lines);
}

static void list_unchecked(const struct ps_edp_monitor *monitor)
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
    ps_training_finish(&monitor->training, end);
    ps_hpd_finish(&monitor->hpd, end);
    judge_whole_stream(monitor);
    list_unchecked(monitor);

    if (monitor->link.lanes) {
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
