// Reads a waveform file as a stream of changes, in bounded memory.
// Open it with trace_file.h, tap the signals that matter, and read until no change is left.
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "base/memory.h"

enum ps_signal_kind { PS_SIGNAL_BITS, PS_SIGNAL_REAL, PS_SIGNAL_TEXT, PS_SIGNAL_EVENT };

struct ps_signal {
    char *name; // with its scopes, joined by dots, and without a range
    enum ps_signal_kind kind;
    int width;
    int left, right; // the indices of its most and least significant bits
    size_t net;      // aliases share one
};

// Up to 64 bits. A bit that is set in `unknown` is z if it is set in `bits` too, and otherwise x.
struct ps_value {
    union {
        uint64_t bits;
        double real;
    };
    uint64_t unknown;
};

struct ps_change {
    ps_time time;
    size_t tap;
    struct ps_value value;
};

struct ps_tap {
    int lowest, width;
    uint64_t mask; // `width` ones
    bool real;
    size_t next; // another tap on the same net, plus one; or 0
};

struct ps_trace {
    char *path;
    PS_LIST(struct ps_signal) signals;
    ps_time resolution; // of its time stamps, at least 1
    int64_t tick_fs;    // a VCD's timescale
    ps_time time;       // how far it has been read
    bool truncated;
    double progress; // from 0 to 1, or negative if unknown

    // For the formats' readers
    PS_LIST(struct ps_tap) taps;
    PS_LIST(size_t) first_tap; // for each net, plus one; or 0
    struct ps_input *input;
    struct ps_scanner *scanner;
    void *reader;
    bool (*read)(struct ps_trace *trace, struct ps_change *changes, size_t *count,
                 struct ps_error *error);
    void (*close)(void *reader);
};

enum { PS_MAX_TAPS = 1024, PS_TRACE_BATCH = 4096, PS_MAX_SIGNALS = 200000 };
// Leaves room to add to any time that was read.
#define PS_LONGEST_TRACE (1000000 * PS_SECOND)

// Promises that it will not be rewound again.
void ps_trace_commit(struct ps_trace *trace);
// Asks for `width` bits of a signal, from `lowest` up, where 0 is its least significant bit.
size_t ps_trace_tap(struct ps_trace *trace, const struct ps_signal *signal, int lowest, int width);
// Fills at most PS_TRACE_BATCH changes, in order of time. A count of 0 is the end.
bool ps_trace_read(struct ps_trace *trace, struct ps_change *changes, size_t *count,
                   struct ps_error *error);

static inline uint64_t ps_low_bits(int width)
{
    return width >= 64 ? UINT64_MAX : ((uint64_t)1 << width) - 1;
}

// For the formats' readers: the part of a value, spelt most significant bit first, that a tap
// takes.
struct ps_value ps_tap_digits(const struct ps_tap *tap, const char *digits, size_t length);
// For the formats' readers: adds a signal. `scope` is empty or ends with a dot; `name` may end with
// a range, and is changed.
void ps_trace_declare(struct ps_trace *trace, const char *scope, char *name,
                      enum ps_signal_kind kind, int width, size_t net);

// Summed over changes, it does not depend on their order within one time.
uint64_t ps_change_fingerprint(const char *name, ps_time time, struct ps_value value);
