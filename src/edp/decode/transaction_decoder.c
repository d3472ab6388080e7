#include "edp/decode/transaction_decoder.h"

// A reply later than the timeout breaks a rule, but up to here it is still taken as the reply.
#define LATEST_REPLY (700 * PS_US)
// No level in a message lasts longer than five half-bits of 0.6 us. An edge this soon after the
// input begins may therefore be from the middle of one.
#define LONGEST_LEVEL (3500 * PS_NS)
// The low half of STOP is four half-bits long, and needs no edge after it.
#define STOP_LOW (2400 * PS_NS)

static bool may_be_cut(const struct ps_transaction_decoder *decoder,
                       const struct ps_aux_message *message)
{
    return message->start - decoder->start <= LONGEST_LEVEL;
}

static enum ps_aux_outcome outcome_of(const struct ps_aux_request *request,
                                      const struct ps_aux_message *reply)
{
    if (reply->bytes[0] == PS_AUX_NACK || reply->bytes[0] == PS_AUX_I2C_NACK)
        return PS_OUTCOME_REFUSED;
    if (reply->bytes[0] != PS_AUX_ACK)
        return PS_OUTCOME_DEFERRED;
    const bool native_read = request->command == (PS_AUX_NATIVE | PS_AUX_READ);
    return native_read && reply->length - 1 < request->size ? PS_OUTCOME_SHORT : PS_OUTCOME_SERVED;
}

// `outcome` is for when there is no reply.
static void complete(struct ps_transaction_decoder *decoder, const struct ps_aux_message *reply,
                     enum ps_aux_outcome outcome)
{
    struct ps_aux_transaction transaction = {.request = decoder->waiting};
    struct ps_aux_exchange exchange = {.transaction = &transaction,
                                       .outcome = outcome,
                                       .preamble_cut = may_be_cut(decoder, &decoder->waiting)};
    decoder->waiting.length = 0;
    ps_aux_parse(&transaction.request, &exchange.request);
    if (reply) {
        transaction.reply = *reply;
        exchange.outcome = outcome_of(&exchange.request, reply);
    }
    // The input may open with an ACK and data that happen to read as an I2C write.
    const bool was_a_reply = !reply && decoder->messages <= 2 &&
                             transaction.request.bytes[0] == PS_AUX_ACK &&
                             transaction.request.start - decoder->start < LATEST_REPLY &&
                             exchange.request.address != PS_I2C_EDID;
    if (!was_a_reply)
        PS_EDP_EMIT(decoder->sink, TRANSACTION, transaction.request.start, .exchange = &exchange);
}

// Both ends share the pair, so a message's direction follows from its place and its form.
static bool is_reply(const struct ps_transaction_decoder *decoder,
                     const struct ps_aux_message *message)
{
    struct ps_aux_request asked, other;
    if (decoder->waiting.length == 0 || !ps_aux_parse(&decoder->waiting, &asked) ||
        !ps_aux_answers(&asked, message))
        return false;
    return message->start - decoder->waiting.end <= PS_AUX_TIMEOUT ||
           !ps_aux_parse(message, &other) || !ps_aux_same_bytes(message, &decoder->waiting);
}

static void emit_noise(struct ps_transaction_decoder *decoder, const struct ps_aux_message *message)
{
    const bool in_place_of_reply =
        decoder->waiting.length && message->start - decoder->waiting.end < PS_AUX_TIMEOUT;
    if (decoder->waiting.length && !in_place_of_reply)
        complete(decoder, NULL, PS_OUTCOME_SILENT);
    PS_EDP_EMIT(decoder->sink, AUX_NOISE, message->start, .noise = {message, false});
    if (in_place_of_reply)
        complete(decoder, NULL, PS_OUTCOME_GARBLED);
}

static void release_held(struct ps_transaction_decoder *decoder)
{
    for (size_t i = 0; i < decoder->held_count; i++)
        emit_noise(decoder, &decoder->held[i]);
    decoder->held_count = 0;
}

static void take_malformed(struct ps_transaction_decoder *decoder,
                           const struct ps_aux_message *message)
{
    if (may_be_cut(decoder, message))
        return;
    if (decoder->messages)
        emit_noise(decoder, message);
    else if (decoder->held_count < PS_COUNT(decoder->held))
        decoder->held[decoder->held_count++] = *message;
}

static void take_message(struct ps_transaction_decoder *decoder,
                         const struct ps_aux_message *message)
{
    enum { A_FEW = 8 };
    struct ps_aux_request request;
    if (message->problem) {
        take_malformed(decoder, message);
        return;
    }
    release_held(decoder);
    decoder->messages = PS_MIN(decoder->messages + 1, A_FEW);
    if (is_reply(decoder, message)) {
        complete(decoder, message, PS_OUTCOME_SERVED);
    } else if (ps_aux_parse(message, &request)) {
        if (decoder->waiting.length)
            complete(decoder, NULL, PS_OUTCOME_SILENT);
        decoder->waiting = *message;
    } else if (decoder->messages > 1) { // the first may answer a request from before the input
        emit_noise(decoder, message);
    }
}

void ps_transactions_poll(struct ps_transaction_decoder *decoder, ps_time now)
{
    struct ps_aux_message message;
    if (decoder->wire.state != PS_AUX_QUIET && ps_aux_poll(&decoder->wire, now, &message))
        take_message(decoder, &message);
    if (decoder->waiting.length && decoder->wire.state == PS_AUX_QUIET &&
        now - decoder->waiting.end > LATEST_REPLY)
        complete(decoder, NULL, PS_OUTCOME_SILENT);
}

void ps_transactions_level(struct ps_transaction_decoder *decoder, ps_time time,
                           enum ps_level level)
{
    struct ps_aux_message message;
    if (!decoder->started)
        decoder->start = time;
    decoder->started = true;
    ps_transactions_poll(decoder, time);
    if (ps_aux_decode(&decoder->wire, time, level, &message))
        take_message(decoder, &message);
    const enum ps_level crossed = level == PS_HIGH ? PS_LOW : level == PS_LOW ? PS_HIGH : level;
    if (!decoder->messages && !decoder->first_crossed.length &&
        ps_aux_decode(&decoder->crossed, time, crossed, &message) && !message.problem)
        decoder->first_crossed = message;
}

void ps_transactions_finish(struct ps_transaction_decoder *decoder, ps_time end)
{
    struct ps_aux_message message;
    ps_transactions_poll(decoder, end);
    // A capture may well stop at the last edge of a STOP.
    if (decoder->wire.state == PS_AUX_STOP)
        ps_transactions_poll(decoder, end + STOP_LOW);
    if (!decoder->first_crossed.length && decoder->crossed.state == PS_AUX_STOP &&
        ps_aux_poll(&decoder->crossed, end + STOP_LOW, &message))
        decoder->first_crossed = message;
    if (decoder->waiting.length) {
        const bool timed_out =
            decoder->wire.state == PS_AUX_QUIET && end - decoder->waiting.end > PS_AUX_TIMEOUT;
        complete(decoder, NULL, timed_out ? PS_OUTCOME_SILENT : PS_OUTCOME_CUT);
    }
    if (!decoder->messages && decoder->first_crossed.length)
        PS_EDP_EMIT(decoder->sink, AUX_NOISE, decoder->first_crossed.start,
                    .noise = {&decoder->first_crossed, true});
    else
        release_held(decoder);
}
