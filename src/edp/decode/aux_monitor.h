// Monitors the AUX pair: pairs requests with replies, logs them, and checks their form.
#pragma once

#include "edp/codec/aux_request.h"
#include "rules/journal.h"

enum { PS_MOST_AUX_LOGGED = 20000 };

struct ps_aux_log {
    PS_LIST(struct ps_aux_transaction) transactions;
    uint64_t left_out; // past the limit
};

// Zero-initialise one, and set the fields before the gap.
struct ps_aux_monitor {
    struct ps_journal *journal;
    struct ps_aux_log *log;
    ps_time resolution; // of the edges' times
    void (*on_transaction)(void *context, const struct ps_aux_request *request,
                           const struct ps_aux_transaction *transaction);
    void *context;

    struct ps_aux_decoder decoder;
    // Hears the pair with its legs crossed, until the decoder has had a whole message.
    struct ps_aux_decoder crossed;
    struct ps_aux_message first_crossed;   // if its length is not 0
    struct ps_aux_message first_malformed; // held until it is known whether the legs are crossed
    bool heard;
    struct ps_aux_message waiting;    // a request, if its length is not 0
    struct ps_aux_message unanswered; // likewise; the first of `timeouts` equal ones
    int timeouts;
};

void ps_aux_monitor_level(struct ps_aux_monitor *monitor, ps_time time, enum ps_level level);
// Says that the pair has not changed up to `now`.
void ps_aux_monitor_poll(struct ps_aux_monitor *monitor, ps_time now);
void ps_aux_monitor_finish(struct ps_aux_monitor *monitor, ps_time end);
