// Whether each AUX request is served in the end: the sink's replies, and the source's retries.
#include "edp/rules/lost_requests.h"
#include "edp/rules/rule_sets.h"

// A source must try four times after silence. Linux and libgfxinit try up to 32 times after DEFER.
enum { TRIES_AFTER_SILENCE = 4, TRIES_AFTER_DEFER = 32 };
// How long an embedded sink may miss requests: when it wakes, by DisplayPort 1.1a, and from power
// to HPD, by eDP's usual T3.
#define LONGEST_WAKE (20 * PS_MS)
#define LONGEST_START (200 * PS_MS)

struct memory {
    struct ps_aux_tries tries; // of a request that is still to be served, if `count` is not 0
    struct ps_aux_transaction unanswered; // the first of `silences` in a row
    int silences;
    int noises; // messages in a row that are neither requests nor replies
    ps_time noise_start, last_message;
    bool any_reply;
    int hasty_steps; // new requests sent before the last had timed out
    struct ps_lost_requests lost;
};

// A source may shorten a read that it repeats, and polls a slow I2C write for its status.
static bool repeats(const struct ps_aux_tries *tries, const struct ps_aux_exchange *exchange)
{
    struct ps_aux_request before;
    const struct ps_aux_request *now = &exchange->request;
    ps_aux_parse(&tries->last.request, &before);
    if (before.address != now->address || (before.command ^ now->command) & PS_AUX_NATIVE)
        return false;
    if (ps_aux_action(now) == PS_AUX_READ)
        return ps_aux_action(&before) == PS_AUX_READ && !before.size == !now->size;
    return ps_aux_action(now) == PS_AUX_WRITE_STATUS ||
           ps_aux_same_bytes(&tries->last.request, &exchange->transaction->request);
}

// Linux puts a throw-away read of one byte in front of each try, to wake the sink.
static bool is_probe(const struct ps_aux_request *request)
{
    return request->command == (PS_AUX_NATIVE | PS_AUX_READ) && request->size == 1 &&
           (request->address == PS_DPCD_REVISION || request->address == PS_DPCD_LANE_STATUS ||
            request->address == PS_DPCD_PATTERN);
}

static void note_silences(struct memory *memory, const struct ps_edp_state *state,
                          const char *sequel)
{
    if (memory->silences == 0)
        return;
    const struct ps_aux_text text = ps_aux_describe(&memory->unanswered);
    ps_journal_add(state->journal,
                   PS_FINDING(AUX_NO_REPLY, PS_NOTE, memory->unanswered.request.start,
                              .count = (uint64_t)memory->silences),
                   "\"%s\" (%s), %d time%s; %s", text.brief, text.meaning, memory->silences,
                   ps_plural(memory->silences), sequel);
    memory->silences = 0;
}

static void give_up(struct memory *memory, const struct ps_edp_state *state)
{
    if (memory->tries.count)
        ps_lost_add(&memory->lost, state, &memory->tries);
    memory->tries.count = memory->silences = 0;
}

// Requests that cannot be read are lost to the sink too, if they are never read again.
static void end_noise(struct memory *memory, const struct ps_edp_state *state, bool given_up)
{
    if (memory->noises >= (given_up ? 1 : TRIES_AFTER_SILENCE))
        ps_journal_add(
            state->journal,
            PS_FINDING(AUX_SYNTAX, PS_ERROR, memory->noise_start,
                       .damage = PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_LINK_SETUP | PS_SYMPTOM_BAD_EDID),
            "%d AUX message%s in a row cannot be read, so a request may have been lost",
            memory->noises, ps_plural(memory->noises));
    memory->noises = 0;
}

static void take_noise(struct memory *memory, const struct ps_edp_event *event)
{
    memory->noise_start = memory->noises++ ? memory->noise_start : event->time;
    memory->last_message = event->noise.message->end;
    // It may be the source's next try.
    if (memory->tries.count) {
        memory->tries.count++;
        memory->tries.outcome = PS_OUTCOME_GARBLED;
    }
}

static void take_silence(struct memory *memory, const struct ps_edp_state *state,
                         const struct ps_aux_transaction *transaction)
{
    const ps_time time = transaction->request.start;
    if (memory->silences++ == 0)
        memory->unanswered = *transaction;
    // Its reply is awaited for a while, so the supply may have come on since.
    const bool unpowered =
        state->power_recorded &&
        (state->powered ? state->was_off && time < state->power_time : time >= state->power_time);
    if (unpowered)
        ps_journal_add(state->journal,
                       PS_FINDING(AUX_UNPOWERED, PS_ERROR, time, .unseen_for = PS_AUX_TIMEOUT,
                                  .until = transaction->request.end + PS_AUX_GIVEN_UP),
                       "\"%s\" (%s) cannot be answered, because the supply is off",
                       ps_aux_describe(transaction).brief, ps_aux_describe(transaction).meaning);
    memory->tries.before_hpd &=
        !unpowered && state->hpd_recorded && (!state->plugged || time < state->plug_time);
}

static void mark_judged(const struct ps_edp_state *state, const struct ps_aux_exchange *exchange)
{
    ps_journal_judged(state->journal, PS_RULE_AUX_NO_REPLY);
    ps_journal_judged(state->journal, PS_RULE_AUX_UNPOWERED);
    ps_journal_judged(state->journal, PS_RULE_HPD_EARLY_AUX);
    if (exchange->transaction->reply.length)
        ps_journal_judged(state->journal, PS_RULE_AUX_NACK);
    if (exchange->outcome == PS_OUTCOME_SERVED &&
        exchange->request.command == (PS_AUX_NATIVE | PS_AUX_READ))
        ps_journal_judged(state->journal, PS_RULE_AUX_SHORT_REPLY);
}

static void take_exchange(struct memory *memory, const struct ps_edp_state *state,
                          const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_transaction *transaction = exchange->transaction;
    struct ps_aux_tries *tries = &memory->tries;
    struct ps_aux_request before;
    memory->any_reply |= transaction->reply.length > 0;
    memory->hasty_steps +=
        !memory->any_reply && tries->count && !repeats(tries, exchange) &&
        transaction->request.start - memory->last_message < PS_AUX_TIMEOUT * 3 / 4;
    memory->last_message =
        transaction->reply.length ? transaction->reply.end : transaction->request.end;
    if (exchange->outcome == PS_OUTCOME_CUT)
        return;
    if (exchange->outcome != PS_OUTCOME_GARBLED)
        end_noise(memory, state, false);
    mark_judged(state, exchange);
    if (tries->count && repeats(tries, exchange)) {
        ps_journal_judged(state->journal, PS_RULE_AUX_RETRY);
    } else if (tries->count && is_probe(&exchange->request) &&
               exchange->outcome == PS_OUTCOME_SERVED) {
        return;
    } else {
        const bool woke_sink = tries->count && tries->outcome == PS_OUTCOME_SILENT &&
                               transaction->reply.length &&
                               ps_aux_parse(&tries->last.request, &before) && is_probe(&before) &&
                               before.address == PS_DPCD_REVISION;
        if (!woke_sink)
            give_up(memory, state);
        *tries = (struct ps_aux_tries){.start = transaction->request.start, .before_hpd = true};
    }
    tries->last = *transaction;
    tries->outcome = exchange->outcome;
    tries->count++;
    if (exchange->outcome == PS_OUTCOME_SILENT)
        take_silence(memory, state, transaction);
    if (transaction->reply.length) {
        note_silences(memory, state, "the next try was answered");
        tries->before_hpd = false;
    }
    // Probing an I2C address that nothing has, such as the segment pointer's, is no fault.
    const bool refused =
        exchange->outcome == PS_OUTCOME_REFUSED &&
        (exchange->request.command & PS_AUX_NATIVE || exchange->request.address == PS_I2C_EDID);
    if (refused || exchange->outcome == PS_OUTCOME_SHORT)
        give_up(memory, state);
    if (exchange->outcome == PS_OUTCOME_SERVED)
        ps_lost_mend(&memory->lost, exchange);
    if (exchange->outcome == PS_OUTCOME_SERVED || exchange->outcome == PS_OUTCOME_REFUSED)
        tries->count = 0;
}

// The input ends while the source may still be trying.
static bool has_tried_enough(const struct ps_aux_tries *tries, const struct ps_edp_state *state)
{
    const ps_time lasted = tries->last.request.end - tries->start;
    if (tries->outcome != PS_OUTCOME_SILENT)
        return tries->count >= TRIES_AFTER_DEFER;
    if (tries->before_hpd)
        return lasted > LONGEST_START;
    return ps_shadow_asleep(&state->dpcd) ? lasted > LONGEST_WAKE
                                          : tries->count >= TRIES_AFTER_SILENCE;
}

// A design often has one signal for each direction, and a capture may have only the first.
static void report_unrecorded_replies(struct memory *memory, const struct ps_edp_state *state)
{
    ps_journal_add(
        state->journal,
        PS_FINDING(AUX_NO_REPLY, PS_WARNING,
                   memory->lost.count ? memory->lost.list->tries.start : memory->tries.start,
                   .confidence = PS_LIKELY, .symptom = PS_SYMPTOM_AUX_SILENCE),
        "no request has a reply, yet the source goes on at once as if each had. The replies "
        "are probably on a signal that was not recorded, so what they say is not judged");
    *memory = (struct memory){0};
}

static void end_session(struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_edp_event *event)
{
    const bool given_up =
        event->kind != PS_EDP_END || event->time - memory->last_message > PS_AUX_GIVEN_UP;
    end_noise(memory, state, given_up);
    if (!memory->any_reply && memory->hasty_steps > 1) {
        report_unrecorded_replies(memory, state);
        return;
    }
    if (memory->tries.count && !given_up && !has_tried_enough(&memory->tries, state)) {
        if (memory->silences)
            ps_journal_skip(state->journal, PS_RULE_AUX_NO_REPLY,
                            "the input ends while the source is still trying");
        note_silences(memory, state, "the input ends there");
        memory->tries.count = 0;
    }
    give_up(memory, state);
    ps_lost_judge(&memory->lost, state);
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_TRANSACTION)
        take_exchange(memory, state, event->exchange);
    else if (event->kind == PS_EDP_AUX_NOISE && !event->noise.crossed)
        take_noise(memory, event);
    else if (event->kind == PS_EDP_LINK && ps_signal_is_stream(event->link.signal))
        ps_lost_link_runs(&memory->lost);
    else if (ps_edp_ends_session(event))
        end_session(memory, state, event);
}

const struct ps_edp_rule_set ps_aux_request_rules = {sizeof(struct memory), take};
