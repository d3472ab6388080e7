// A first look at a capture, a chunk at a time, to tell its signals by what they do.
#pragma once

#include "signals/binding.h"

struct ps_edge {
    ps_time time;
    uint64_t bits;
};

// One bit of the capture, or a vector that could hold an eDP lane's words.
struct ps_wire {
    struct ps_slice slice;
    struct ps_slice_name name, stem; // a family of wires shares a stem
    int index;                       // in its family; -1 if the name has no number
    bool negative;                   // it is named as an N leg, and its P leg is not there
    PS_LIST(struct ps_edge) edges;   // in this chunk
    uint64_t fingerprint;            // so far
    uint64_t bits;
};

// Zero-initialise one.
struct ps_survey {
    struct ps_trace *trace;
    PS_LIST(struct ps_wire) wires; // a wire's place is its tap
    size_t left_out;               // for want of room
    bool ended;
    int doubtful_chunks;
    struct ps_error doubt; // why a link that was seen could not be settled
};

// Taps the wires, leaving out aliases, and N legs whose P legs are there.
void ps_survey_start(struct ps_survey *survey, struct ps_trace *trace);
bool ps_survey_next_chunk(struct ps_survey *survey, struct ps_error *error);
void ps_survey_free(struct ps_survey *survey);

// The wire that a role is bound to, or NULL.
const struct ps_wire *ps_survey_wire(const struct ps_survey *survey, struct ps_slice slice);
// The wires that have `member`'s stem, by index. Gives their number, which may be more than `most`.
size_t ps_survey_family(const struct ps_survey *survey, const struct ps_wire *member,
                        const struct ps_wire **family, size_t most);
// A clock's period in this chunk, or 0 if it is not a steady one. `duty` is the share that it is
// high.
double ps_wire_period(const struct ps_wire *wire, double *duty);
void ps_bind_wire(struct ps_bindings *bindings, const struct ps_survey *survey, enum ps_role role,
                  const struct ps_wire *wire, const char *how);

// Each looks at the present chunk, and binds its link's roles if they are clear.
void ps_find_lvds(struct ps_survey *survey, struct ps_bindings *bindings);
void ps_find_edp(struct ps_survey *survey, struct ps_bindings *bindings);
