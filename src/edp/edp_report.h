// What the eDP monitor has seen, for the reports.
#pragma once

#include "edp/decode/events.h"
#include "video/crc.h"

enum { PS_MOST_AUX_LOGGED = 20000, PS_MOST_ROUNDS_LOGGED = 2000 };

struct ps_aux_log {
    PS_LIST(struct ps_aux_transaction) transactions;
    uint64_t left_out; // past the limit
};

struct ps_training_log {
    PS_LIST(struct ps_training_round) rounds;
};

enum ps_framing { PS_FRAMING_UNKNOWN, PS_FRAMING_DEFAULT, PS_FRAMING_ENHANCED };

// Zero for what was not seen.
struct ps_edp_report {
    bool seen; // the lanes themselves; AUX alone may give their number and rate
    int lanes, rate_mbps, bpc;
    enum ps_framing framing;
    int seed;
    // When a receiver has first had an SR and then an MSA, and so can show the next frame.
    ps_time receivable_time;
    bool has_msa;
    struct ps_msa msa;
    bool has_sink_crc;
    struct ps_crc sink_crc; // the last that was read over AUX
    bool self_refresh;      // was turned on, so the panel may show a picture with the lanes off
    bool has_brightness;
    double brightness_percent; // the last that was set through the DPCD
    struct ps_aux_log aux;
    struct ps_training_log training;
};

// NULL if it is unknown.
static inline const char *ps_framing_name(enum ps_framing framing)
{
    return framing == PS_FRAMING_ENHANCED  ? "enhanced"
           : framing == PS_FRAMING_DEFAULT ? "default"
                                           : NULL;
}

static inline void ps_edp_report_free(struct ps_edp_report *report)
{
    free(report->aux.transactions.items);
    free(report->training.rounds.items);
}
