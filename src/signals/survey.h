// A first reading of a capture, one chunk at a time, which keeps each wire's edges so that the
// signals can be recognised by what they do.
#pragma once

#include "signals/binding.h"

// A reset and a power cycle make up to this many changes: x, 0, 1 and back, twice.
enum { PS_IDLE_CHANGES = 8 };

struct ps_edge {
    ps_time time;
    uint64_t bits;
};

// One bit of the capture, or a vector that could hold an eDP lane's words. The survey reads x and z
// as 0, which is enough to recognise a signal. The samplers keep them apart for the monitors.
struct ps_wire {
    struct ps_slice slice;
    struct ps_slice_name name, stem; // wires whose names differ only in a number share a stem
    int index;                       // that number, or -1 if the name has none
    bool negative;                   // it is named as an N leg, and its P leg is not there
    PS_LIST(struct ps_edge) edges;   // in this chunk
    uint64_t bits_at_start, bits;    // its value at the start and at the end of this chunk
    // These cover all the chunks so far.
    uint64_t fingerprint; // equal for wires that have made the same changes
    size_t changes;
    bool was_clock, was_fast_data; // see ps_wire_period, and FAST_EDGES in survey.c
};

// Zero-initialise one.
struct ps_survey {
    struct ps_trace *trace;
    PS_LIST(struct ps_wire) wires; // a wire's place in this list is its tap
    size_t left_out;               // wires that a later pass must take
    bool ended;
};

// Taps the wires, leaving out aliases, and N legs whose P legs are there. A trace has only
// PS_MAX_TAPS taps, so a large one needs several passes, which count from 0.
void ps_survey_start(struct ps_survey *survey, struct ps_trace *trace, size_t pass);
bool ps_survey_next_chunk(struct ps_survey *survey, struct ps_error *error);
void ps_survey_free(struct ps_survey *survey);

// Returns the wire that watches these bits under any of their names, or NULL.
const struct ps_wire *ps_survey_wire(const struct ps_survey *survey, struct ps_slice slice);
// Lists the wires that have `member`'s stem, in the order of their numbers. Returns how many there
// are, which may be more than `most`.
size_t ps_survey_family(const struct ps_survey *survey, const struct ps_wire *member,
                        const struct ps_wire **family, size_t most);

// A signal may start, stop or be disturbed anywhere in a chunk, so it is examined in several
// windows of `size` edges. These give their number and their first edges, the latest window first.
size_t ps_wire_windows(const struct ps_wire *wire, size_t size);
const struct ps_edge *ps_wire_window(const struct ps_wire *wire, size_t size, size_t window);

// Returns a clock's period in this chunk, or 0 if the wire is not a steady clock. `duty` is the
// share of the period for which it is high.
double ps_wire_period(const struct ps_wire *wire, double *duty);
// Whether it has changed no more often than a reset explains, in all the chunks so far.
bool ps_wire_is_idle(const struct ps_wire *wire);
void ps_bind_wire(struct ps_bindings *bindings, const struct ps_survey *survey, enum ps_role role,
                  const struct ps_wire *wire, const char *how);
