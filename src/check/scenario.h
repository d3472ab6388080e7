// What is done to the panel. docs/settings.md describes each key.
// A setting left to the source is PS_UNSET, or NAN. Times are in seconds.
#pragma once

#include "panel/panel.h"

enum ps_trace_detail { PS_TRACE_OFF, PS_TRACE_WINDOWS, PS_TRACE_FRAME, PS_TRACE_ALL };
enum ps_open_wire {
    PS_OPEN_NONE,
    PS_OPEN_LANE0,
    PS_OPEN_AUX = PS_OPEN_LANE0 + PS_MAX_LANES,
    PS_OPEN_HPD,
    PS_OPEN_ALL
};
enum { PS_POWER_INTERVALS = 20 };

struct ps_scenario {
    int seed;
    struct {
        int pattern, frames, bpc;
        struct ps_path image;
        char mode[PS_TEXT_MAX];
    } video;
    struct {
        int lanes, rate_mbps, enhanced, assr, downspread, synchronous;
        int handshake, swing, pre_emphasis, tu_size, packets;
        double aux_half_bit;
        int aux_preamble;
    } link;
    struct {
        double interval[1 + PS_POWER_INTERVALS]; // by the panel's own numbering
        double vdd, vled;
    } power;
    struct {
        double pwm_hz, duty;
    } backlight;
    struct {
        double loss_db;
        int lane_delay[PS_MAX_LANES];
    } cable;
    struct {
        double start, duration, loss_db;
        int open; // enum ps_open_wire
    } fault;
    int trace_detail;
};

extern const struct ps_schema ps_scenario_schema;

// Takes every setting that is not the panel's own.
bool ps_scenario_load(const struct ps_settings *settings, struct ps_scenario *scenario,
                      struct ps_error *error);
