// What the eDP decoders tell the rules. A decoder judges nothing: it emits these events, none more
// often than once a line. An event's pointers last only for the call.
//
// The events of one wire come in order of time. An AUX transaction is told once its reply has
// ended, and the lanes lag by a few hundred symbols, so a rule that relates the two goes by their
// times.
#pragma once

#include "edp/codec/aux_request.h"
#include "edp/codec/dpcd.h"
#include "edp/codec/msa.h"

enum ps_edp_event_kind {
    PS_EDP_SUPPLY,    // `on`
    PS_EDP_BACKLIGHT, // `on`; by the pin or through the DPCD
    PS_EDP_HPD,
    PS_EDP_AUX_NOISE,
    PS_EDP_TRANSACTION,
    PS_EDP_ACCESS, // follows a native transaction
    PS_EDP_PATTERN,
    PS_EDP_ROUND,
    PS_EDP_ATTEMPT,
    PS_EDP_LINK,
    PS_EDP_UNKNOWN_BITS,
    PS_EDP_SYMBOL_ERRORS,
    PS_EDP_WIRING,
    PS_EDP_UNRECOGNISED,
    PS_EDP_BLANKING,
    PS_EDP_LINE,
    PS_EDP_MSA,
    PS_EDP_FRAME,
    PS_EDP_STREAM_END, // the stream has ended, or is no longer recorded
    PS_EDP_GAP,        // the lanes are no longer recorded
    PS_EDP_END,        // of the input
};

struct ps_hpd_change {
    enum { PS_HPD_FELL, PS_HPD_PLUGGED, PS_HPD_REPLUGGED, PS_HPD_PULSED } what;
    ps_time low_for; // before a replug, or in a pulse
};

// A message that is no request and no reply.
struct ps_aux_noise {
    const struct ps_aux_message *message; // whole, unless it has a `problem`
    bool crossed; // it stands for all the traffic, which decodes only with P and N exchanged
};

enum ps_aux_outcome {
    PS_OUTCOME_SERVED,
    PS_OUTCOME_SHORT, // acknowledged with fewer bytes than a native read asked for
    PS_OUTCOME_REFUSED,
    PS_OUTCOME_DEFERRED,
    PS_OUTCOME_SILENT,
    PS_OUTCOME_GARBLED, // a malformed message stood where the reply belongs
    PS_OUTCOME_CUT,     // the input ends before a reply is due
};

struct ps_aux_exchange {
    const struct ps_aux_transaction *transaction;
    struct ps_aux_request request;
    enum ps_aux_outcome outcome;
    bool preamble_cut; // the input begins within the request
};

// The registers that one transaction read or wrote.
struct ps_dpcd_access {
    ps_time start, end;
    ps_time request_end; // when the sink acts on it
    bool write, refused;
    uint32_t address;
    size_t count; // 0 if the sink did not serve it
    const uint8_t *data;
};

static inline bool ps_access_covers(const struct ps_dpcd_access *access, uint32_t address)
{
    return address - access->address < access->count;
}

static inline bool ps_access_writes(const struct ps_dpcd_access *access, uint32_t address)
{
    return access->write && ps_access_covers(access, address);
}

// The source has written DPCD 102 or the drive levels, in training or so as to begin it.
struct ps_pattern_change {
    enum ps_edp_signal pattern, previous;
    bool begins_attempt;
    bool before_recovery; // a pattern for equalisation, though clock recovery has not passed
};

// One reading of the lane status while a pattern is announced.
struct ps_training_round {
    ps_time time, request_end;
    int attempt; // from 1
    int lanes, rate_mbps;
    enum ps_edp_signal pattern;
    struct ps_drive written[PS_MAX_LANES];
    uint8_t status[PS_LINK_STATUS_BYTES]; // DPCD 202 to 207
    bool has_requests;                    // 206 was read too
    bool follows_write;                   // it is the first since the pattern or drive was written
    ps_time waited;                       // since the pattern or drive last changed
};

// Whether the round reached what its pattern is for.
static inline bool ps_round_passed(const struct ps_training_round *round)
{
    return round->pattern == PS_SIGNAL_TPS1
               ? ps_status_all_lanes(round->status, round->lanes, PS_CLOCK_RECOVERED)
               : ps_status_trained(round->status, round->lanes);
}

// The end of an attempt to train.
struct ps_training_attempt {
    enum {
        PS_ATTEMPT_TRAINED,
        PS_ATTEMPT_FAILED,
        PS_ATTEMPT_LEFT_OPEN, // nothing failed, and DPCD 102 was never cleared
        PS_ATTEMPT_CUT,       // the input, or the power, ends while it goes on
    } outcome;
    bool cleared; // the source has ended it through DPCD 102
    ps_time start, last_step;
    enum ps_edp_signal pattern;
    const struct ps_training_round *round; // the last, or NULL
};

struct ps_link_change {
    enum ps_edp_signal signal, previous;
    int lanes;
};

// From the event's time to `to`.
struct ps_unknown_bits {
    unsigned unknown, undriven; // lanes at x, and at z
    ps_time to;
};

// From the event's time to `last`.
struct ps_symbol_errors {
    int lane;
    uint64_t count;
    ps_time last;
};

// What the lanes show of how they are wired. Each of the first three begins and may end.
struct ps_wiring_sign {
    enum {
        PS_WIRING_STILL,
        PS_WIRING_INVERTED,
        PS_WIRING_ORDER,
        PS_WIRING_BIT_ORDER,
        PS_WIRING_SKEW,  // present if the source skews its lanes
        PS_WIRING_DELAY, // what the cable adds to that; always present
    } what;
    bool present;
    int lane;                // that is still, inverted or late
    bool high;               // a still lane's level
    bool driven;             // a still lane is known to be one that the source drives
    int order[PS_MAX_LANES]; // the lane that the source meant, for each one received
    int lanes;               // in `order`
    int delay;     // in symbols, between the earliest lane and `lane`; -1 if too long to measure
    bool inferred; // from skew alone, which a cable can imitate
    const char *evidence; // in words; static
    ps_time last_good;    // when it was last seen to be absent, or -PS_NEVER
};

// A few hundred symbols that are neither a training pattern nor part of a stream.
struct ps_unrecognised {
    size_t symbols, errors; // on lane 0
    bool plain_zeros;
    bool after_bs; // a stream has begun, which cannot be descrambled yet
};

// Each BS or SR. In this and the next three, `damaged` says that symbol errors or dead lanes may
// have spoilt it, so that it tells nothing about the source.
struct ps_blanking {
    bool reset, enhanced, damaged;
    uint8_t triples[3 * PS_VBID_COPIES]; // VB-ID, Mvid and Maud
    unsigned vbid;                       // by majority
    enum ps_scrambling {
        PS_SCRAMBLING_AS_BEFORE, // nothing new was learnt
        PS_SCRAMBLING_ABSENT,
        PS_SCRAMBLING_FOUND,    // in mid-stream, or as it should be
        PS_SCRAMBLING_SEEDED,   // an SR started it from `seed`
        PS_SCRAMBLING_UNSEEDED, // an SR did not start it from either seed
        PS_SCRAMBLING_SLIPPED,  // it has left its sequence without an SR
    } scrambling;
    int seed;
    int seed_offset; // for PS_SCRAMBLING_UNSEEDED: symbols past the nearer seed
};

// An active line, from BE to BS.
struct ps_stream_line {
    ps_time end;
    int lanes;
    size_t length; // of each lane's bytes
    const uint8_t *bytes[PS_MAX_LANES];
    int64_t symbols;
    // From one FE to the next, in symbols; 0 if there is none. The longest is among those with so
    // much fill that they cannot be two units, of which the first was full.
    int64_t shortest_unit, longest_unit;
    int64_t period, previous_period; // from the last line's end, in symbols; 0 if unknown
    int y;                           // in its frame; -1 if the frame's start was not seen
    bool muted;                      // VB-ID says that there is no video
    bool damaged;
};

struct ps_msa_arrival {
    const struct ps_msa *msa; // NULL if it is laid out for lanes that cannot be read
    int lanes;                // that it is laid out for
    bool adopted;             // from now on, it describes the stream
    bool damaged;
};

// The end of a frame's active lines, or of as many as were seen.
struct ps_stream_frame {
    ps_time start;
    bool whole;
    bool endless; // it has twice the MSA's lines, and VB-ID has not flagged a vertical blanking
    bool late;    // told again, now that the first MSA has come
    bool damaged;
    const struct ps_msa *msa; // NULL if there is none yet
    int lines;
    int v_total;                       // 0 if unknown
    double line_symbols, span_symbols; // a line's mean length, and the span it was measured over
    // Lines whose bytes are not those that the MSA calls for
    int misfits;
    bool misfits_alike; // they all have one length, and no line fits
    ps_time misfit_time, misfit_end;
    size_t misfit_length, wanted_length;
};

struct ps_edp_event {
    enum ps_edp_event_kind kind;
    ps_time time;
    union {
        bool on;
        struct ps_hpd_change hpd;
        struct ps_aux_noise noise;
        const struct ps_aux_exchange *exchange;
        const struct ps_dpcd_access *access;
        struct ps_pattern_change pattern;
        const struct ps_training_round *round;
        const struct ps_training_attempt *attempt;
        struct ps_link_change link;
        struct ps_unknown_bits bits;
        struct ps_symbol_errors errors;
        const struct ps_wiring_sign *wiring;
        struct ps_unrecognised unrecognised;
        const struct ps_blanking *blanking;
        const struct ps_stream_line *line;
        struct ps_msa_arrival msa;
        const struct ps_stream_frame *frame;
    };
};

struct ps_edp_sink {
    void (*take)(void *context, const struct ps_edp_event *event);
    void *context;
};

// PS_EDP_EMIT(sink, SUPPLY, time, .on = true)
#define PS_EDP_EMIT(sink, name, when, ...)                                                         \
    (sink)->take((sink)->context,                                                                  \
                 &(struct ps_edp_event){.kind = PS_EDP_##name, .time = (when), __VA_ARGS__})
