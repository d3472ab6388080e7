#include "edp/edp_log.h"

#include "base/text.h"
#include "edp/codec/hpd.h"

// How long the lanes are worth recording after each of these. A line of 1080p at 60 Hz takes 15 us.
#define PATTERN_DETAIL (4 * PS_US)
#define ROUND_DETAIL (2 * PS_US)
#define MSA_DETAIL (5 * PS_US)
#define LINE_DETAIL (40 * PS_US)

enum {
    MOST_VOTES = 8,
    // The receiver RTL finds the symbols' boundary and the lanes' skew within this many BS.
    BLANKINGS_TO_LOCK = 8,
    // It also counts 64 and then 4,096 clean words from its first comma (docs/edp.md).
    SYMBOLS_TO_LOCK = 9000,
    CLOCK_RECOVERY_TIME = 6 * PS_US, // before which its transceiver gives it no comma
};

static void log_transaction(struct ps_edp_report *report, struct ps_journal *journal,
                            const struct ps_aux_transaction *transaction)
{
    if (report->aux.transactions.count < PS_MOST_AUX_LOGGED)
        *PS_PUSH(report->aux.transactions) = *transaction;
    else
        report->aux.left_out++;
    if (!journal->listener)
        return;
    ps_journal_label(journal, PS_TRACK_AUX, transaction->request.start,
                     ps_aux_describe(transaction).brief);
    ps_journal_label(journal, PS_TRACK_AUX,
                     transaction->reply.length ? transaction->reply.end : transaction->request.end,
                     "");
}

static void log_backlight(struct ps_edp_report *report, const struct ps_edp_state *state,
                          ps_time time)
{
    const uint8_t *value = state->dpcd.value;
    const bool on = value[PS_DPCD_DISPLAY_CONTROL] & PS_BACKLIGHT_ON;
    if (on != state->journal->activities[PS_ACTIVITY_AUX_LIGHT].on) {
        ps_journal_timeline(state->journal, time, 0, "backlight %s, through DPCD 720",
                            on ? "on" : "off");
        ps_journal_activity(state->journal, PS_ACTIVITY_AUX_LIGHT, time, on);
    }
    report->has_brightness =
        (value[PS_DPCD_BACKLIGHT_MODE] & PS_BRIGHTNESS_MODE_MASK) == PS_BRIGHTNESS_BY_AUX;
    report->brightness_percent =
        value[PS_DPCD_BACKLIGHT_CAPABILITY] & PS_TWO_BRIGHTNESS_BYTES
            ? (value[PS_DPCD_BRIGHTNESS] << 8 | value[PS_DPCD_BRIGHTNESS + 1]) * 100.0 / UINT16_MAX
            : value[PS_DPCD_BRIGHTNESS] * 100.0 / UINT8_MAX;
}

static void log_access(struct ps_edp_log *log, const struct ps_edp_state *state,
                       const struct ps_dpcd_access *access)
{
    struct ps_edp_report *report = log->report;
    const uint8_t *value = state->dpcd.value;
    report->self_refresh |= ps_edp_feature_on(state, PS_DPCD_SELF_REFRESH);
    if (ps_shadow_read_crc(&state->dpcd, access, &report->sink_crc)) {
        report->has_sink_crc = true;
        ps_journal_timeline(state->journal, access->end, 0, "sink CRC %s",
                            ps_crc_show(report->sink_crc).text);
    }
    if (ps_access_writes(access, PS_DPCD_POWER) && log->asleep != ps_shadow_asleep(&state->dpcd)) {
        log->asleep = !log->asleep;
        ps_journal_timeline(state->journal, access->start, 0, "panel %s, through DPCD 600",
                            log->asleep ? "asleep" : "awake");
    }
    if (access->write && access->address >= PS_DPCD_DISPLAY_CONTROL &&
        access->address <= PS_DPCD_BRIGHTNESS + 1)
        log_backlight(report, state, access->start);
    if (ps_access_writes(access, PS_DPCD_LANES) && !report->seen)
        report->lanes = value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
    if (ps_access_writes(access, PS_DPCD_RATE) && !report->seen)
        report->rate_mbps = value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS;
}

static void log_pattern(const struct ps_edp_state *state, ps_time time,
                        struct ps_pattern_change change)
{
    const struct ps_drive drive = ps_drive_decode(state->dpcd.value[PS_DPCD_DRIVE]);
    char label[64];
    if (change.begins_attempt)
        ps_journal_activity(state->journal, PS_ACTIVITY_TRAINING, time, true);
    PS_FORMAT(label, "%s swing %d pre %d", ps_edp_signal_name(change.pattern), drive.swing,
              drive.emphasis);
    ps_journal_label(state->journal, PS_TRACK_TRAINING, time, label);
}

static void log_round(struct ps_edp_report *report, struct ps_journal *journal,
                      const struct ps_training_round *round)
{
    const int wanted = round->pattern == PS_SIGNAL_TPS1 ? PS_CLOCK_RECOVERED : PS_LANE_TRAINED;
    int lane = 0;
    while (lane < round->lanes && (ps_status_of_lane(round->status, lane) & wanted) == wanted)
        lane++;
    lane %= round->lanes; // the first that fails, or else lane 0
    const struct ps_drive request = ps_status_request(round->status, lane);
    char outcome[48] = "";
    if (ps_round_passed(round))
        PS_FORMAT(outcome, "%s done", round->pattern == PS_SIGNAL_TPS1 ? "CR" : "EQ");
    else if (lane)
        PS_FORMAT(outcome, "lane %d ", lane);
    if (!ps_round_passed(round) && round->has_requests)
        PS_APPEND(outcome, "wants swing %d pre %d", request.swing, request.emphasis);
    else if (!ps_round_passed(round))
        PS_APPEND(outcome, "not done");
    if (report->training.rounds.count < PS_MOST_ROUNDS_LOGGED)
        *PS_PUSH(report->training.rounds) = *round;
    ps_journal_label(journal, PS_TRACK_TRAINING, round->time, outcome);
    ps_journal_timeline(journal, round->time, ROUND_DETAIL, "%s at swing %d pre %d: %s",
                        ps_edp_signal_name(round->pattern), round->written[lane].swing,
                        round->written[lane].emphasis, outcome);
}

static void log_attempt(struct ps_journal *journal, ps_time time,
                        const struct ps_training_attempt *attempt)
{
    const bool trained = attempt->outcome == PS_ATTEMPT_TRAINED;
    if (!trained && attempt->outcome != PS_ATTEMPT_FAILED)
        return;
    time = attempt->cleared ? time : attempt->last_step;
    ps_journal_activity(journal, PS_ACTIVITY_TRAINING, time, false);
    ps_journal_label(journal, PS_TRACK_TRAINING, time, trained ? "trained" : "failed");
    if (trained)
        ps_journal_timeline(journal, time, 0, "trained in %.2f ms",
                            ps_seconds(time - attempt->start) * 1e3);
    else
        ps_journal_timeline(journal, time, 0, "training failed");
}

static void log_link_change(struct ps_edp_log *log, const struct ps_edp_state *state, ps_time time,
                            struct ps_link_change change)
{
    struct ps_journal *journal = state->journal;
    const char *name = ps_edp_signal_name(change.signal);
    ps_journal_label(journal, PS_TRACK_LINK, time, name);
    if (change.signal == PS_SIGNAL_NONE)
        ps_journal_timeline(journal, time, 0, "lanes off");
    else if (change.previous == PS_SIGNAL_NONE)
        ps_journal_timeline(journal, time, PATTERN_DETAIL, "%s on %d lane%s at %g Gb/s", name,
                            change.lanes, ps_plural(change.lanes),
                            ps_edp_measured_rate(state) / 1000.0);
    else
        ps_journal_timeline(journal, time, PATTERN_DETAIL, "%s", name);
    ps_journal_activity(journal, PS_ACTIVITY_LINK, time, change.signal != PS_SIGNAL_NONE);
    ps_journal_activity(journal, PS_ACTIVITY_VIDEO, time, change.signal == PS_SIGNAL_VIDEO);
    if (change.previous == PS_SIGNAL_NONE || change.previous == PS_SIGNAL_TPS1)
        log->commas_since = time;
    if (!ps_signal_is_stream(change.signal)) {
        log->sr_seen = log->sr_usable = false;
        log->blankings = 0;
    }
}

static void log_blanking(struct ps_edp_log *log, const struct ps_edp_state *state, ps_time time,
                         const struct ps_blanking *blanking)
{
    const int votes = log->enhanced_votes + (blanking->enhanced ? 1 : -1);
    log->enhanced_votes = abs(votes) <= MOST_VOTES ? votes : log->enhanced_votes;
    if (log->enhanced_votes)
        log->report->framing = log->enhanced_votes > 0 ? PS_FRAMING_ENHANCED : PS_FRAMING_DEFAULT;
    if (blanking->scrambling == PS_SCRAMBLING_SEEDED)
        log->report->seed = blanking->seed;
    log->blankings += log->blankings <= BLANKINGS_TO_LOCK;
    const bool trained = state->carried[PS_SIGNAL_TPS2] || state->carried[PS_SIGNAL_TPS3];
    if (!trained && log->commas_since < state->stream_start + CLOCK_RECOVERY_TIME)
        log->commas_since = time;
    if (!blanking->reset)
        return;
    if (!log->sr_seen)
        ps_journal_timeline(state->journal, time, PATTERN_DETAIL, "first SR");
    log->sr_seen = true;
    log->sr_usable |= (log->blankings > BLANKINGS_TO_LOCK || (trained && !state->last_gap)) &&
                      time - PS_MAX(log->commas_since, state->last_gap) >
                          ps_edp_symbol_times(state, SYMBOLS_TO_LOCK);
}

static void log_msa(struct ps_edp_log *log, struct ps_journal *journal, ps_time time,
                    struct ps_msa_arrival arrival)
{
    struct ps_edp_report *report = log->report;
    const struct ps_msa *msa = arrival.msa;
    if (log->sr_usable && !report->receivable_time)
        report->receivable_time = time;
    if (!arrival.adopted)
        return;
    report->has_msa = true;
    report->msa = *msa;
    report->bpc = ps_msa_bpc(msa);
    ps_journal_timeline(journal, time, MSA_DETAIL, "MSA: %dx%d in %dx%d, %s, %d bpc", msa->width,
                        msa->height, msa->h_total, msa->v_total, ps_msa_format(msa), report->bpc);
}

static void log_hpd(struct ps_journal *journal, ps_time time, struct ps_hpd_change change)
{
    if (change.what == PS_HPD_PLUGGED || change.what == PS_HPD_REPLUGGED)
        ps_journal_timeline(journal, time, 0, "HPD high");
    else if (change.what == PS_HPD_PULSED && change.low_for >= PS_HPD_GLITCH)
        ps_journal_timeline(journal, time, 0, "IRQ: HPD low for %s",
                            ps_show(ps_seconds(change.low_for), PS_UNIT_SECONDS).text);
}

// These are judged only later, when the lanes can no longer be recorded.
static void log_trouble(struct ps_edp_log *log, const struct ps_edp_state *state,
                        const struct ps_edp_event *event)
{
    const struct ps_wiring_sign *sign = event->wiring;
    if (state->captured)
        return;
    if (event->kind == PS_EDP_SYMBOL_ERRORS && ps_signal_is_stream(state->signal) &&
        !log->errors_seen) {
        log->errors_seen = true;
        ps_journal_timeline(state->journal, event->time, LINE_DETAIL,
                            "first symbol error, on lane %d", event->errors.lane);
    } else if (event->kind == PS_EDP_WIRING && sign->present && sign->what == PS_WIRING_ORDER) {
        ps_journal_timeline(state->journal, event->time, PATTERN_DETAIL, "lanes out of order");
    } else if (event->kind == PS_EDP_WIRING && sign->present && sign->what != PS_WIRING_SKEW) {
        ps_journal_timeline(state->journal, event->time, PATTERN_DETAIL, "lane %d %s", sign->lane,
                            sign->what == PS_WIRING_STILL ? "still" : "inverted");
    }
}

void ps_edp_log_event(struct ps_edp_log *log, const struct ps_edp_state *state,
                      const struct ps_edp_event *event)
{
    struct ps_journal *journal = state->journal;
    if (event->kind == PS_EDP_BLANKING || event->kind == PS_EDP_UNRECOGNISED ||
        (event->kind == PS_EDP_LINK && event->link.signal != PS_SIGNAL_NONE)) {
        log->report->seen = true;
        log->report->lanes = state->lanes;
        log->report->rate_mbps = ps_edp_measured_rate(state);
        log->symbol_hz = state->symbol_hz;
    }
    switch (event->kind) {
    case PS_EDP_SUPPLY:
        log->asleep = false;
        if (!event->on)
            ps_journal_activity(journal, PS_ACTIVITY_AUX_LIGHT, event->time, false);
        break;
    case PS_EDP_HPD:
        log_hpd(journal, event->time, event->hpd);
        break;
    case PS_EDP_AUX_NOISE:
        ps_journal_label(journal, PS_TRACK_AUX, event->time, "malformed");
        break;
    case PS_EDP_TRANSACTION:
        log_transaction(log->report, journal, event->exchange->transaction);
        break;
    case PS_EDP_ACCESS:
        log_access(log, state, event->access);
        break;
    case PS_EDP_PATTERN:
        log_pattern(state, event->time, event->pattern);
        break;
    case PS_EDP_ROUND:
        log_round(log->report, journal, event->round);
        break;
    case PS_EDP_ATTEMPT:
        log_attempt(journal, event->time, event->attempt);
        break;
    case PS_EDP_LINK:
        log_link_change(log, state, event->time, event->link);
        break;
    case PS_EDP_BLANKING:
        log_blanking(log, state, event->time, event->blanking);
        break;
    case PS_EDP_LINE:
        if (!log->pixels_seen && !event->line->muted)
            ps_journal_timeline(journal, event->time, LINE_DETAIL, "first pixels");
        log->pixels_seen |= !event->line->muted;
        break;
    case PS_EDP_MSA:
        log_msa(log, journal, event->time, event->msa);
        break;
    case PS_EDP_STREAM_END:
        log->pixels_seen = false;
        break;
    default:
        log_trouble(log, state, event);
    }
}
