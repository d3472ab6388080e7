// Turns the AUX pair's levels into transactions: it pairs each request with its reply.
#pragma once

#include "edp/decode/events.h"

struct ps_transaction_decoder {
    const struct ps_edp_sink *sink;

    bool started;
    ps_time start; // of the input
    struct ps_aux_decoder wire;
    struct ps_aux_message waiting; // a request, if its length is not 0
    int messages;                  // whole ones so far, up to a few

    // Until a whole message has come, the pair is also heard with its legs crossed, and what is
    // malformed is held back.
    struct ps_aux_decoder crossed;
    struct ps_aux_message first_crossed; // if its length is not 0
    struct ps_aux_message held[4];
    size_t held_count;
};

void ps_transactions_level(struct ps_transaction_decoder *decoder, ps_time time,
                           enum ps_level level);
// Says that the pair has not changed up to `now`.
void ps_transactions_poll(struct ps_transaction_decoder *decoder, ps_time now);
void ps_transactions_finish(struct ps_transaction_decoder *decoder, ps_time end);
