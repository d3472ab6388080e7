#include "edp/edp_monitor.h"

#include "edp/decode/edid_decoder.h"
#include "edp/decode/hpd_decoder.h"
#include "edp/decode/link_decoder.h"
#include "edp/decode/training_decoder.h"
#include "edp/decode/transaction_decoder.h"
#include "edp/edp_log.h"
#include "edp/rules/rule_sets.h"

static const struct ps_edp_rule_set *const rule_sets[] = {
    &ps_aux_message_rules, &ps_aux_request_rules,   &ps_i2c_rules,
    &ps_hpd_rules,         &ps_training_step_rules, &ps_training_outcome_rules,
    &ps_link_setup_rules,  &ps_sink_service_rules,  &ps_wiring_rules,
    &ps_unknown_bit_rules, &ps_symbol_error_rules,  &ps_scrambler_rules,
    &ps_blanking_rules,    &ps_msa_rules,           &ps_line_rules,
    &ps_video_rules,
};

struct ps_edp_monitor {
    struct ps_edp_sink sink;
    struct ps_hpd_decoder hpd;
    struct ps_transaction_decoder transactions;
    struct ps_edid_decoder edid;
    struct ps_training_decoder training;
    struct ps_link_decoder link;

    struct ps_edp_state state;
    struct ps_edp_log log;
    void *memories[PS_COUNT(rule_sets)];
    bool pin_lit, dpcd_lit; // the backlight's two enables
};

static unsigned evidence_of(const struct ps_edp_event *event)
{
    switch (event->kind) {
    case PS_EDP_HPD:
        return PS_EVIDENCE_HPD;
    case PS_EDP_TRANSACTION:
        return PS_EVIDENCE_AUX;
    case PS_EDP_PATTERN:
        return PS_EVIDENCE_TRAINING;
    case PS_EDP_LINK:
    case PS_EDP_UNRECOGNISED:
        return PS_EVIDENCE_LANES;
    case PS_EDP_BLANKING:
        return PS_EVIDENCE_STREAM;
    case PS_EDP_MSA:
        return PS_EVIDENCE_MSA;
    default:
        return 0;
    }
}

static bool is_stream_content(const struct ps_edp_event *event)
{
    return event->kind == PS_EDP_BLANKING || event->kind == PS_EDP_LINE ||
           event->kind == PS_EDP_MSA || event->kind == PS_EDP_FRAME ||
           event->kind == PS_EDP_UNRECOGNISED;
}

static void set_backlight(struct ps_edp_monitor *monitor, ps_time time, bool *enable, bool on)
{
    const bool news = *enable != on || !monitor->state.backlight_recorded;
    *enable = on;
    if (news)
        PS_EDP_EMIT(&monitor->sink, BACKLIGHT, time, .on = monitor->pin_lit || monitor->dpcd_lit);
}

// A transaction is decoded further: into the EDID, or into an access and the steps of training.
static void decode_exchange(struct ps_edp_monitor *monitor, const struct ps_aux_exchange *exchange)
{
    const struct ps_dpcd_shadow *dpcd = &monitor->state.dpcd;
    if (!(exchange->request.command & PS_AUX_NATIVE)) {
        ps_edid_decode_exchange(&monitor->edid, exchange);
        return;
    }
    const struct ps_dpcd_access access = ps_dpcd_access_of(exchange);
    if (access.write || ps_access_covers(&access, PS_DPCD_LANE_STATUS))
        ps_training_close_round(&monitor->training);
    PS_EDP_EMIT(&monitor->sink, ACCESS, access.start, .access = &access);
    ps_training_decode(&monitor->training, &access);
    if (ps_access_writes(&access, PS_DPCD_DISPLAY_CONTROL))
        set_backlight(monitor, access.start, &monitor->dpcd_lit,
                      dpcd->value[PS_DPCD_DISPLAY_CONTROL] & PS_BACKLIGHT_ON);
    monitor->link.announced_lanes = ps_shadow_lanes(dpcd);
    monitor->link.parser.descrambler.expected_seed = ps_shadow_seed(dpcd);
    monitor->link.parser.frames.muted = monitor->state.unmodelled;
}

static void take_event(void *context, const struct ps_edp_event *event)
{
    struct ps_edp_monitor *monitor = context;
    struct ps_edp_state *state = &monitor->state;
    state->lanes = monitor->link.parser.lanes;
    state->symbol_hz = monitor->link.symbol_hz;
    state->last_word = monitor->link.last_word;
    state->captured = monitor->link.captured;
    ps_edp_state_update(state, event);
    ps_journal_evidence(state->journal, evidence_of(event));
    ps_edp_log_event(&monitor->log, state, event);
    if (!state->unmodelled || !is_stream_content(event)) {
        for (size_t i = 0; i < PS_COUNT(rule_sets); i++)
            rule_sets[i]->take(monitor->memories[i], state, event);
    }
    if (event->kind == PS_EDP_TRANSACTION)
        decode_exchange(monitor, event->exchange);
}

struct ps_edp_monitor *ps_edp_monitor_create(const struct ps_edp_monitor_setup *setup)
{
    struct ps_edp_monitor *monitor = PS_NEW(struct ps_edp_monitor);
    struct ps_edp_state *state = &monitor->state;
    monitor->sink = (struct ps_edp_sink){take_event, monitor};
    monitor->hpd.sink = monitor->transactions.sink = monitor->training.sink = &monitor->sink;
    monitor->training.shadow = &state->dpcd;
    monitor->edid = (struct ps_edid_decoder){.edid = setup->edid, .journal = setup->journal};
    ps_link_decoder_start(&monitor->link, &monitor->sink, setup->frames);
    monitor->log.report = setup->report;
    state->panel = setup->panel;
    state->journal = setup->journal;
    state->frames = setup->frames;
    state->resolution = setup->resolution;
    if (setup->panel) {
        const struct ps_bytes *capabilities = &setup->panel->dpcd_000;
        ps_shadow_update(&state->dpcd, &(struct ps_dpcd_access){.count = capabilities->count,
                                                                .data = capabilities->data});
    }
    for (size_t i = 0; i < PS_COUNT(rule_sets); i++)
        monitor->memories[i] = ps_allocate(1, PS_MAX(rule_sets[i]->memory_size, 1));
    return monitor;
}

void ps_edp_monitor_pin(struct ps_edp_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->role == PS_ROLE_AUX) {
        ps_transactions_level(&monitor->transactions, change->time, change->level);
        return;
    }
    if (change->level == PS_UNKNOWN ||
        (change->role != PS_ROLE_HPD && change->role != PS_ROLE_LED_EN))
        return;
    ps_transactions_poll(&monitor->transactions, change->time);
    if (change->role == PS_ROLE_HPD)
        ps_hpd_decode(&monitor->hpd, change->time, change->level == PS_HIGH);
    else
        set_backlight(monitor, change->time, &monitor->pin_lit, change->level == PS_HIGH);
}

void ps_edp_monitor_power(struct ps_edp_monitor *monitor, ps_time time, bool on)
{
    struct ps_edp_state *state = &monitor->state;
    ps_transactions_poll(&monitor->transactions, time);
    if (!on)
        ps_training_finish(&monitor->training, time);
    PS_EDP_EMIT(&monitor->sink, SUPPLY, time, .on = on);
    if (on)
        return;
    ps_hpd_decoder_reset(&monitor->hpd);
    ps_edp_state_reset(state);
    monitor->dpcd_lit = false;
}

void ps_edp_monitor_lanes(struct ps_edp_monitor *monitor, const struct ps_lane_block *block)
{
    // A pair that idles low has no edge after STOP, so only time shows that a reply has ended.
    if (block->span.count)
        ps_transactions_poll(&monitor->transactions, ps_span_time(&block->span, 0));
    ps_link_decode(&monitor->link, block);
}

void ps_edp_monitor_break(struct ps_edp_monitor *monitor, ps_time time, bool off)
{
    const bool was_on = monitor->link.running && monitor->state.signal != PS_SIGNAL_NONE;
    ps_link_decoder_break(&monitor->link, time, off);
    if (was_on && !off)
        PS_EDP_EMIT(&monitor->sink, GAP, time, .on = false);
}

void ps_edp_monitor_poll(struct ps_edp_monitor *monitor, ps_time now)
{
    ps_transactions_poll(&monitor->transactions, now);
}

static void skip_unmodelled_stream(const struct ps_edp_state *state, ps_time end)
{
    PS_RAISE(state->journal, EDP_FORMAT, PS_NOTE, end, "%s, so the stream is not judged",
             state->unmodelled);
    ps_journal_skip(state->journal, PS_RULE_EDP_NO_VIDEO, state->unmodelled);
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        if (ps_rule_info(rule)->needs & (PS_EVIDENCE_STREAM | PS_EVIDENCE_MSA))
            ps_journal_skip(state->journal, rule, state->unmodelled);
    }
}

struct ps_timing ps_edp_monitor_finish(struct ps_edp_monitor *monitor, ps_time end)
{
    const struct ps_edp_state *state = &monitor->state;
    ps_link_decoder_break(&monitor->link, end, false);
    ps_transactions_finish(&monitor->transactions, end);
    ps_training_finish(&monitor->training, end);
    PS_EDP_EMIT(&monitor->sink, END, end, .on = false);
    if (!state->unmodelled)
        return ps_frames_timing(&monitor->link.parser.frames, monitor->log.symbol_hz);
    skip_unmodelled_stream(state, end);
    return (struct ps_timing){0};
}

void ps_edp_monitor_destroy(struct ps_edp_monitor *monitor)
{
    if (!monitor)
        return;
    ps_frame_decoder_free(&monitor->link.parser.frames);
    for (size_t i = 0; i < PS_COUNT(rule_sets); i++)
        free(monitor->memories[i]);
    free(monitor);
}
