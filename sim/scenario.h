// What is done to the panel. docs/settings.md describes each key.
// A setting left to the source is PS_UNSET, or NAN. Times are in seconds.
#pragma once

#include "base/mistakes.h"
#include "cable/wiring.h"
#include "panel/panel.h"

enum ps_trace_detail { PS_TRACE_OFF, PS_TRACE_WINDOWS, PS_TRACE_FRAME, PS_TRACE_ALL };
enum ps_false_reply {
    PS_REPLY_TRUE,
    PS_REPLY_SILENT,
    PS_REPLY_DEFER,
    PS_REPLY_NACK,
    PS_REPLY_EMPTY,
    PS_REPLY_SHORT,
    PS_REPLY_LATE,
    PS_REPLY_GARBLED
};
enum ps_reply_target { PS_REPLY_TO_ALL, PS_REPLY_TO_DPCD, PS_REPLY_TO_EDID };
enum { PS_POWER_INTERVALS = 20 };

struct ps_scenario {
    int seed, serial_frames;
    struct {
        int pattern, frames, bpc;
        struct ps_path image;
        char mode[PS_TEXT_MAX];
    } video;
    struct {
        int type, lanes, rate_mbps, enhanced, assr, downspread, synchronous;
        int handshake, swing, pre_emphasis, tu_size, packets;
        double aux_half_bit;
        int aux_preamble;
        double hpd_wait, sleep, aux_swing;
        int mapping, mirror, channels, syncs, short_clock;
        double spread, spread_hz, voltage, common_mode;
    } link;
    struct {
        double interval[1 + PS_POWER_INTERVALS]; // by the panel's own numbering
        double vdd, vled, ripple, undershoot, adapter;
        int cycles, aux_only_cycle;
    } power;
    struct {
        // Each is indexed by the pin's role.
        int strapped[PS_ROLE_COUNT];
        double high[PS_ROLE_COUNT], low[PS_ROLE_COUNT];
    } pin;
    struct {
        double pwm_hz, duty;
        int by_aux;
    } backlight;
    struct {
        double loss_db;
        int lane_delay[PS_MAX_LANES];
        double jitter, channel_skew, pair_skew[PS_MAX_CHANNELS][PS_DATA_PAIRS];
        int phase;
    } cable;
    struct {
        double start, duration, loss_db;
        struct ps_wiring wiring;
        int slip, mistakes, line_wobble;
        double skew, clock_error, aux_asymmetry, aux_noise;
        int reply, reply_to, reply_run, dead_rate_mbps, edid_byte, latch_up;
    } fault;
    struct {
        int verdict, saved_trace;
        char rules[PS_TEXT_MAX], cause[PS_TEXT_MAX], crc[PS_TEXT_MAX], says[PS_TEXT_MAX];
    } expect;
    struct ps_path panel, source_panel;
    int trace_detail;
    const char *only_for[PS_LINK_UNKNOWN]; // a key that was set, and that only this link has
};

extern const struct ps_schema ps_scenario_schema;

// Takes every setting that is not the panel's own.
bool ps_scenario_load(const struct ps_settings *settings, struct ps_scenario *scenario,
                      struct ps_error *error);
