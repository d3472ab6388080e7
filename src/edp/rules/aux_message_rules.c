// The form and the timing of single AUX messages.
#include "edp/rules/rule_sets.h"

#include "base/text.h"

// From DisplayPort 1.1a.
#define SHORTEST_HALF_BIT 0.4e-6
#define LONGEST_HALF_BIT 0.6e-6
#define REPLY_DEADLINE (300 * PS_US)
enum { FEWEST_ZEROS = 26 };
// In percent of a half-bit, from table 3-1 of TI's application note SDAA295. A receiver must take
// the first between neighbours, and the second over a message. A sender must keep to the third.
#define RECEIVER_STEP 5.0
#define RECEIVER_SPREAD 10.0
#define SENDER_SPREAD 8.0
// The ends of a message are known to within its first level and its STOP.
#define MESSAGE_SLACK (5 * PS_US)

struct memory {
    ps_time unanswered_end; // of the last request, if nothing came after it; otherwise 0
};

static void judge_rate(const struct ps_edp_state *state, const struct ps_aux_message *message,
                       unsigned damage)
{
    const double half = message->half_bit_ps / (double)PS_SECOND;
    // A thousandth is what a crystal and the rounding of times can add.
    if (half < SHORTEST_HALF_BIT * 0.999 || half > LONGEST_HALF_BIT * 1.001)
        ps_journal_add(state->journal,
                       PS_FINDING(AUX_RATE, PS_ERROR, message->start, .damage = damage,
                                  .until = message->end + PS_AUX_GIVEN_UP,
                                  PS_MEASURED(half, SHORTEST_HALF_BIT, LONGEST_HALF_BIT)),
                       "an AUX message has half-bits of %.0f ns; they must be 400 to 600 ns",
                       half * 1e9);
}

static void judge_jitter(const struct ps_edp_state *state, const struct ps_aux_message *message,
                         unsigned damage)
{
    // Sampling alone can make two equal half-bits differ by one step of the capture's time.
    const double percent = 100 / message->half_bit_ps, doubt = (double)state->resolution * percent;
    const double step = message->largest_step_ps * percent,
                 spread = (message->longest_half_ps - message->shortest_half_ps) * percent;
    const bool abrupt = step - doubt > RECEIVER_STEP;
    if (!abrupt && spread - doubt <= SENDER_SPREAD)
        return;
    const bool too_much = abrupt || spread - doubt > RECEIVER_SPREAD;
    const double limit = abrupt ? RECEIVER_STEP : too_much ? RECEIVER_SPREAD : SENDER_SPREAD;
    const enum ps_severity severity = message->two_lengths ? PS_NOTE
                                      : too_much           ? PS_ERROR
                                                           : PS_WARNING;
    ps_journal_add(
        state->journal,
        PS_FINDING(AUX_JITTER, severity, message->start, .damage = damage,
                   .until = message->end + PS_AUX_GIVEN_UP,
                   PS_MEASURED(abrupt ? step : spread, NAN, limit)),
        "half-bits within one AUX message run from %.0f to %.0f ns, and differ by %.1f %% "
        "%s; %s only %.0f %%%s",
        message->shortest_half_ps / 1e3, message->longest_half_ps / 1e3, abrupt ? step : spread,
        abrupt ? "from one to the next" : "in all",
        too_much ? "a receiver need take" : "a sender is allowed", limit,
        message->two_lengths
            ? ". They have only those two lengths, so this may be the capture's sampling"
            : "");
    if (message->two_lengths)
        ps_journal_skip(state->journal, PS_RULE_AUX_JITTER, "the capture's sampling is too coarse");
}

static void judge_message(const struct ps_edp_state *state, const struct ps_aux_message *message,
                          bool whole_preamble, bool unheard)
{
    // Bad timing explains a silence only if it is that very request that got no reply.
    const unsigned damage = unheard ? PS_SYMPTOM_AUX_SILENCE | PS_SYMPTOM_AUX_RETRY : 0;
    ps_journal_judged(state->journal, PS_RULE_AUX_SYNTAX);
    ps_journal_judged(state->journal, PS_RULE_AUX_RATE);
    ps_journal_judged(state->journal, PS_RULE_AUX_JITTER);
    judge_rate(state, message, damage);
    judge_jitter(state, message, damage);
    if (!whole_preamble)
        return;
    ps_journal_judged(state->journal, PS_RULE_AUX_PREAMBLE);
    if (message->zeros < FEWEST_ZEROS)
        PS_RAISE_VALUE(state->journal, AUX_PREAMBLE, PS_WARNING, message->start, message->zeros,
                       FEWEST_ZEROS, NAN, "an AUX message starts with only %d zeros",
                       message->zeros);
}

static void judge_waits(const struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_aux_transaction *transaction)
{
    const struct ps_aux_message *request = &transaction->request, *reply = &transaction->reply;
    const ps_time wait = request->start - memory->unanswered_end,
                  delay = reply->start - request->end;
    if (memory->unanswered_end)
        ps_journal_judged(state->journal, PS_RULE_AUX_TIMEOUT);
    if (memory->unanswered_end && wait < PS_AUX_TIMEOUT - MESSAGE_SLACK)
        PS_RAISE_VALUE(state->journal, AUX_TIMEOUT, PS_WARNING, request->start, ps_seconds(wait),
                       ps_seconds(PS_AUX_TIMEOUT), NAN,
                       "the source sent again after waiting only %s for a reply",
                       ps_show(ps_seconds(wait), PS_UNIT_SECONDS).text);
    if (reply->length)
        ps_journal_judged(state->journal, PS_RULE_AUX_REPLY_TIME);
    if (reply->length && delay > REPLY_DEADLINE + MESSAGE_SLACK / 2)
        PS_RAISE_VALUE(state->journal, AUX_REPLY_TIME, PS_WARNING, reply->start, ps_seconds(delay),
                       NAN, ps_seconds(REPLY_DEADLINE), "a reply began %s after its request",
                       ps_show(ps_seconds(delay), PS_UNIT_SECONDS).text);
}

static void judge_noise(const struct ps_edp_state *state, struct ps_aux_noise noise)
{
    const struct ps_aux_message *message = noise.message;
    const struct ps_finding finding =
        PS_FINDING(AUX_SYNTAX, PS_ERROR, message->start, .until = message->end + PS_AUX_TIMEOUT);
    char bytes[3 * PS_AUX_MAX_BYTES] = "";
    ps_append_hex(bytes, sizeof bytes, message->bytes, message->length, " ");
    if (noise.crossed)
        ps_journal_add(state->journal,
                       PS_FINDING(AUX_SYNTAX, PS_ERROR, message->start,
                                  .cause = PS_CAUSE_PAIR_INVERTED, .damage = PS_SYMPTOMS_NO_LINK),
                       "AUX is inverted: its messages decode only with P and N exchanged. If that "
                       "is only the probe, put ~ before the name in --signal aux=NAME");
    else if (message->problem)
        ps_journal_add(state->journal, finding, "an AUX message is malformed: %s",
                       message->problem);
    else
        ps_journal_add(state->journal, finding,
                       "the AUX message %s is neither a request nor a reply to the last one",
                       bytes);
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_AUX_NOISE) {
        judge_noise(state, event->noise);
        memory->unanswered_end = 0;
    } else if (event->kind == PS_EDP_TRANSACTION) {
        const struct ps_aux_exchange *exchange = event->exchange;
        const struct ps_aux_transaction *transaction = exchange->transaction;
        const bool silent = exchange->outcome == PS_OUTCOME_SILENT;
        judge_message(state, &transaction->request, !exchange->preamble_cut, silent);
        if (transaction->reply.length)
            judge_message(state, &transaction->reply, true, false);
        judge_waits(memory, state, transaction);
        memory->unanswered_end = silent ? transaction->request.end : 0;
    }
}

const struct ps_edp_rule_set ps_aux_message_rules = {sizeof(struct memory), take};
