#include "edp/rules/link_state.h"

#include <math.h>
#include <string.h>

static const struct {
    uint32_t address;
    const char *reason;
} unmodelled_features[] = {
    {PS_DPCD_COMPRESSION, "DPCD 160 turns compression on, which is not modelled"},
    {PS_DPCD_MULTI_STREAM, "DPCD 111 turns multi-stream transport on, which is not modelled"},
    {PS_DPCD_ERROR_CORRECTION, "DPCD 120 turns forward error correction on, which is not modelled"},
};

static void take_access(struct ps_edp_state *state, const struct ps_dpcd_access *access)
{
    // A source reads the capabilities, or wakes the sink, before it sets anything else.
    const bool link_set = state->dpcd.known[PS_DPCD_LANES] || state->attempts;
    state->setup_seen |=
        !link_set && ((!access->write && ps_access_covers(access, PS_DPCD_MAX_RATE)) ||
                      ps_access_writes(access, PS_DPCD_POWER));
    ps_shadow_update(&state->dpcd, access);
    if (ps_access_writes(access, PS_DPCD_PATTERN))
        state->announced = ps_pattern_decode(state->dpcd.value[PS_DPCD_PATTERN]);
    state->trained &= !ps_shadow_asleep(&state->dpcd);
    for (size_t i = 0; i < PS_COUNT(unmodelled_features); i++) {
        if (ps_edp_feature_on(state, unmodelled_features[i].address))
            state->unmodelled = unmodelled_features[i].reason;
    }
}

static void take_link_change(struct ps_edp_state *state, ps_time time, struct ps_link_change change)
{
    memmove(state->history + 1, state->history, sizeof state->history - sizeof *state->history);
    state->history[0] = (struct ps_signal_change){time, change.signal};
    if (!state->carried[PS_SIGNAL_NONE] && !ps_edp_saw_pattern(state) && !state->stream_start)
        state->first_signal_time = time;
    if (ps_signal_is_stream(change.signal) && !ps_signal_is_stream(change.previous))
        state->stream_start = time;
    if (change.signal == PS_SIGNAL_VIDEO || change.previous == PS_SIGNAL_VIDEO)
        state->last_video = time;
    state->signal = change.signal;
    state->carried[change.signal] = true;
    state->trained &= change.signal != PS_SIGNAL_NONE;
}

static void take_frame_length(struct ps_edp_state *state, double line_symbols, int lines)
{
    const ps_time length = ps_edp_symbol_times(state, line_symbols * lines);
    state->frame_time = PS_MAX(state->frame_time, length);
}

static void take_msa(struct ps_edp_state *state, const struct ps_msa *msa)
{
    state->has_msa = true;
    state->msa = *msa;
    state->frame_time = 0;
    if (msa->mvid)
        take_frame_length(state, (double)msa->h_total * msa->nvid / msa->mvid, msa->v_total);
}

static void take_supply(struct ps_edp_state *state, ps_time time, bool on)
{
    state->setup_seen |= !on;
    state->had_power = state->powered;
    state->was_off |= !on;
    state->power_recorded = true;
    state->powered = on;
    state->power_time = time;
    state->on_time = on ? time : state->on_time;
}

static void take_hpd(struct ps_edp_state *state, ps_time time, struct ps_hpd_change change)
{
    const bool plugs = change.what == PS_HPD_PLUGGED || change.what == PS_HPD_REPLUGGED;
    state->hpd_recorded = true;
    state->hpd_high = change.what != PS_HPD_FELL;
    state->hpd_time = time;
    state->plugged |= plugs;
    state->plug_time = plugs ? time : state->plug_time;
}

void ps_edp_state_update(struct ps_edp_state *state, const struct ps_edp_event *event)
{
    switch (event->kind) {
    case PS_EDP_SUPPLY:
        take_supply(state, event->time, event->on);
        break;
    case PS_EDP_BACKLIGHT:
        state->backlight_recorded = true;
        state->backlight_on = event->on;
        break;
    case PS_EDP_HPD:
        take_hpd(state, event->time, event->hpd);
        break;
    case PS_EDP_TRANSACTION:
        state->aux_seen = true;
        break;
    case PS_EDP_ACCESS:
        take_access(state, event->access);
        break;
    case PS_EDP_PATTERN:
        state->attempts += event->pattern.begins_attempt;
        state->trained = false;
        state->training_unfinished = true;
        break;
    case PS_EDP_ATTEMPT:
        state->trained = event->attempt->outcome == PS_ATTEMPT_TRAINED;
        state->training_unfinished = !state->trained;
        break;
    case PS_EDP_LINK:
        take_link_change(state, event->time, event->link);
        break;
    case PS_EDP_UNKNOWN_BITS:
        for (int lane = 0; lane < PS_MAX_LANES; lane++)
            state->unknown_until[lane] =
                event->bits.unknown >> lane & 1 ? event->bits.to : state->unknown_until[lane];
        break;
    case PS_EDP_GAP:
        state->last_gap = event->time;
        break;
    case PS_EDP_SYMBOL_ERRORS:
        state->last_damage = PS_MAX(state->last_damage, event->errors.last);
        break;
    case PS_EDP_BLANKING:
        if (event->blanking->damaged)
            state->last_damage = PS_MAX(state->last_damage, event->time);
        state->last_video = state->signal == PS_SIGNAL_VIDEO ? event->time : state->last_video;
        break;
    case PS_EDP_MSA:
        if (event->msa.adopted)
            take_msa(state, event->msa.msa);
        break;
    case PS_EDP_FRAME:
        take_frame_length(state, event->frame->line_symbols,
                          PS_MAX(event->frame->lines, state->has_msa ? state->msa.v_total : 0));
        break;
    default:
        break;
    }
}

void ps_edp_state_reset(struct ps_edp_state *state)
{
    ps_shadow_reset(&state->dpcd);
    state->plugged = state->trained = false;
    state->announced = PS_SIGNAL_NONE;
}

enum ps_edp_signal ps_edp_signal_at(const struct ps_edp_state *state, ps_time time)
{
    for (size_t i = 0; i < PS_SIGNAL_HISTORY; i++) {
        if (state->history[i].time <= time)
            return state->history[i].signal;
    }
    return PS_SIGNAL_NONE;
}

int ps_edp_measured_rate(const struct ps_edp_state *state)
{
    // Those of DisplayPort, and the ones between that eDP 1.4 added. Spread takes off up to 0.5 %.
    static const int rates[] = {1620, 2160, 2430, 2700, 3240, 4320, 5400, 8100};
    const double measured = fmin(state->symbol_hz / 1e5, 1e9);
    for (size_t i = 0; i < PS_COUNT(rates); i++) {
        if (fabs(measured - rates[i]) < 0.01 * rates[i])
            return rates[i];
    }
    return (int)lround(measured);
}

ps_time ps_edp_symbol_times(const struct ps_edp_state *state, double symbols)
{
    // A nonsense MSA must not overflow a time.
    const double longest_seconds = 1000;
    return state->symbol_hz > 0 ? ps_from_seconds(fmin(symbols / state->symbol_hz, longest_seconds))
                                : 0;
}

// The RTL needs an SR, which comes every 512 lines, then an MSA, and then a new frame. A capture's
// frames are the decoder's, which needs no SR.
ps_time ps_edp_recovery_time(const struct ps_edp_state *state)
{
    if (state->captured && state->frame_time)
        return 2 * state->frame_time;
    const int lines = state->has_msa ? PS_MAX(state->msa.v_total, 1) : PS_BS_PER_SR;
    return state->frame_time ? state->frame_time / lines * PS_BS_PER_SR + 2 * state->frame_time
                             : ps_edp_symbol_times(state, PS_BS_PER_SR * PS_IDLE_LINE_SYMBOLS);
}

unsigned ps_edp_wires_since(const struct ps_edp_state *state, ps_time since)
{
    const unsigned no_lane = 1U << PS_MAX_LANES;
    return state->last_damage && state->last_damage < since ? no_lane : 0;
}

bool ps_edp_saw_pattern(const struct ps_edp_state *state)
{
    bool seen = false;
    for (enum ps_edp_signal signal = 0; signal < PS_SIGNAL_COUNT; signal++)
        seen |= state->carried[signal] && ps_signal_is_pattern(signal);
    return seen;
}
