// AUX requests that were never served, and what the link lost by each.
//
// AUX trouble explains a fault of the link only if the link needed the request. That shows only
// later, so the findings wait until the panel loses power or the input ends.
#pragma once

#include "edp/rules/link_state.h"

// A request with its repeats.
struct ps_aux_tries {
    struct ps_aux_transaction last;
    enum ps_aux_outcome outcome; // of the last
    int count;
    ps_time start;
    bool before_hpd; // all came while HPD had not yet risen
};

struct ps_lost_requests {
    struct ps_lost_request {
        struct ps_aux_tries tries;
        uint64_t times;
        ps_time last_time;
        unsigned damage;      // a set of enum ps_symptom
        bool link_stops_here; // the link was down, and the source has done nothing for it since
        ps_time mended_time;  // when the same was served after all; or 0
    } list[32];
    size_t count;
};

void ps_lost_add(struct ps_lost_requests *lost, const struct ps_edp_state *state,
                 const struct ps_aux_tries *tries);
// Each request that is served.
void ps_lost_mend(struct ps_lost_requests *lost, const struct ps_aux_exchange *exchange);
// The lanes have begun a stream, so the source has not stopped.
void ps_lost_link_runs(struct ps_lost_requests *lost);
// Raises the findings, and empties the list.
void ps_lost_judge(struct ps_lost_requests *lost, const struct ps_edp_state *state);
