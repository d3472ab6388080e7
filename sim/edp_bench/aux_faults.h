// Faults on AUX: noise on the pair, and a panel that answers falsely.
//
// A request that is to get a false answer never reaches the RTL. The answer is made up here
// instead.
#pragma once

#include "edp/source/source.h"
#include "scenario.h"

// Zero-initialise one, set the first two fields, and free the queue.
struct ps_aux_faults {
    const struct ps_scenario *scenario;
    uint64_t random;

    bool deaf;            // every request is ignored, whatever the scenario says
    ps_time hidden_until; // the source's edges up to here must not reach the RTL
    struct ps_pin_queue replies;
    int run;
};

// `edges` holds the request's edges, and may gain a glitch. `active` is whether the faults are on.
void ps_aux_faults_take(struct ps_aux_faults *faults, bool active,
                        const struct ps_aux_request *request, const struct ps_aux_message *message,
                        struct ps_pin_queue *edges);
