// What the events so far say about the link. It is brought up to date before the rules get each
// event, and they only read it.
#pragma once

#include "edp/decode/dpcd_shadow.h"
#include "panel/panel.h"
#include "video/collector.h"

enum { PS_SIGNAL_HISTORY = 8 };

struct ps_edp_state {
    const struct ps_panel *panel; // may be NULL
    struct ps_journal *journal;
    const struct ps_collector *frames;
    ps_time resolution; // of the input's times

    bool power_recorded, powered, was_off;
    bool had_power;              // up to the last change
    ps_time power_time, on_time; // of the last change, and of the last power-up
    bool hpd_recorded, hpd_high, plugged;
    ps_time hpd_time, plug_time; // likewise
    bool backlight_recorded, backlight_on;

    bool aux_seen;
    struct ps_dpcd_shadow dpcd;
    // The source's steps were seen from before it set the link up, so a register that it has not
    // written still has its value from reset.
    bool setup_seen;
    const char *unmodelled;       // a feature that is on, and changes the stream; or NULL
    enum ps_edp_signal announced; // in DPCD 102
    int attempts;
    bool trained; // the last attempt succeeded, and the link has not been turned off since
    bool training_unfinished; // the last attempt failed, or was never ended

    enum ps_edp_signal signal;
    struct ps_signal_change {
        ps_time time;
        enum ps_edp_signal signal;
    } history[PS_SIGNAL_HISTORY]; // the latest first
    bool carried[PS_SIGNAL_COUNT];
    ps_time first_signal_time, stream_start, last_video;
    ps_time unknown_until[PS_MAX_LANES]; // when each lane was last x; 0 if never
    // The monitor keeps these four from the lanes' decoder.
    int lanes;
    double symbol_hz;
    ps_time last_word;
    bool captured;

    ps_time last_damage; // when a line last had symbol errors or miswired lanes; 0 if never
    ps_time last_gap;    // when the lanes last stopped being recorded; 0 if never

    bool has_msa;
    struct ps_msa msa;  // the latest that was adopted
    ps_time frame_time; // the longer of the MSA's and the measured; 0 if unknown
};

void ps_edp_state_update(struct ps_edp_state *state, const struct ps_edp_event *event);
// Call it once the rules have been told that the panel has lost power.
void ps_edp_state_reset(struct ps_edp_state *state);

enum ps_edp_signal ps_edp_signal_at(const struct ps_edp_state *state, ps_time time);
// The standard rate that was measured, in Mb/s, or the measurement if it is near none; 0 if there
// were no words.
int ps_edp_measured_rate(const struct ps_edp_state *state);
ps_time ps_edp_symbol_times(const struct ps_edp_state *state, double symbols);
// How long after a fault on the lanes a receiver may still show its effects.
ps_time ps_edp_recovery_time(const struct ps_edp_state *state);
// The `wires` of a finding about what the lanes have carried since a time. If their faults were
// over by then, these are none of theirs, so that those faults cannot explain the finding.
unsigned ps_edp_wires_since(const struct ps_edp_state *state, ps_time since);
bool ps_edp_saw_pattern(const struct ps_edp_state *state);

static inline bool ps_edp_feature_on(const struct ps_edp_state *state, uint32_t address)
{
    return state->dpcd.value[address] & PS_FEATURE_ON;
}

// The sink has been told that frames may be of any length.
static inline bool ps_edp_refresh_varies(const struct ps_edp_state *state)
{
    return state->dpcd.value[PS_DPCD_DOWNSPREAD] & PS_IGNORE_MSA_TIMING;
}

// The end of a time with power, or of the input.
static inline bool ps_edp_ends_session(const struct ps_edp_event *event)
{
    return event->kind == PS_EDP_END || (event->kind == PS_EDP_SUPPLY && !event->on);
}

static inline const char *ps_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}
