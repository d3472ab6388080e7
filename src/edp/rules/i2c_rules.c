// I2C over AUX: how a transfer ends, slow writes, and reads of the EDID that were deferred.
#include "edp/rules/rule_sets.h"

struct memory {
    struct ps_aux_message deferred_write; // if its length is not 0
    bool open, stop_asked;
    ps_time last_time;
    int natives_since; // while the transfer is open

    // Of the present read of the EDID
    bool start_seen;
    size_t edid_bytes, deferred_bytes;
    ps_time first_deferral;
};

// Each read of an EDID is the same request, so one that was not repeated shows only in the sum.
static void end_transfer(struct memory *memory, const struct ps_edp_state *state)
{
    const size_t bytes = memory->edid_bytes, asked = bytes + memory->deferred_bytes;
    if (memory->start_seen && asked >= PS_EDID_BLOCK)
        ps_journal_judged(state->journal, PS_RULE_EDID_INCOMPLETE);
    if (memory->start_seen && memory->deferred_bytes && bytes % PS_EDID_BLOCK &&
        asked % PS_EDID_BLOCK == 0) {
        ps_journal_add(state->journal,
                       PS_FINDING(AUX_RETRY, PS_ERROR, memory->first_deferral,
                                  .cause = PS_CAUSE_DEFER, .damage = PS_SYMPTOM_BAD_EDID),
                       "deferred EDID reads were never repeated: the source went on as if they had "
                       "been served");
        PS_RAISE_VALUE(state->journal, EDID_INCOMPLETE, PS_ERROR, memory->last_time, (double)bytes,
                       (double)asked, NAN,
                       "the source got %zu of the %zu bytes that it asked for, so its EDID is bad",
                       bytes, asked);
    }
    memory->start_seen |= memory->open;
    memory->edid_bytes = memory->deferred_bytes = 0;
    memory->open = false;
}

static void judge_slow_write(struct memory *memory, const struct ps_edp_state *state,
                             const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_transaction *transaction = exchange->transaction;
    if (memory->deferred_write.length &&
        ps_aux_same_bytes(&transaction->request, &memory->deferred_write))
        PS_RAISE(
            state->journal, AUX_I2C, PS_WARNING, transaction->request.start,
            "a deferred I2C write was sent again, and not polled, so the sink may write it twice");
    memory->deferred_write.length = 0;
    if (ps_aux_action(&exchange->request) == PS_AUX_WRITE && exchange->request.size &&
        transaction->reply.length && transaction->reply.bytes[0] == PS_AUX_I2C_DEFER)
        memory->deferred_write = transaction->request;
}

static void take_exchange(struct memory *memory, const struct ps_edp_state *state,
                          const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_request *request = &exchange->request;
    const bool served = exchange->outcome == PS_OUTCOME_SERVED,
               reads_data = ps_aux_action(request) == PS_AUX_READ && request->size;
    judge_slow_write(memory, state, exchange);
    memory->last_time = exchange->transaction->request.start;
    memory->natives_since = 0;
    memory->start_seen |= !reads_data && !memory->edid_bytes && !memory->deferred_bytes;
    if (reads_data && request->address == PS_I2C_EDID && exchange->outcome == PS_OUTCOME_DEFERRED) {
        memory->first_deferral =
            memory->deferred_bytes ? memory->first_deferral : memory->last_time;
        memory->deferred_bytes += request->size;
    }
    if (reads_data && request->address == PS_I2C_EDID && served)
        memory->edid_bytes += exchange->transaction->reply.length - 1;
    memory->open |= served;
    if ((served && !(request->command & PS_AUX_MOT)) || exchange->outcome == PS_OUTCOME_REFUSED) {
        ps_journal_judged(state->journal, PS_RULE_AUX_I2C);
        end_transfer(memory, state);
    }
    memory->stop_asked = !(request->command & PS_AUX_MOT);
}

static void end_session(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    // Another thread of a driver may put a native request or two between the steps of a transfer.
    enum { INTERLEAVED = 2 };
    const bool left =
        memory->natives_since > INTERLEAVED || time - memory->last_time > PS_AUX_GIVEN_UP;
    if (memory->open && left && !memory->stop_asked)
        PS_RAISE(state->journal, AUX_I2C, PS_WARNING, memory->last_time,
                 "an I2C transfer was never ended: its last request has MOT set");
    if (left)
        end_transfer(memory, state);
    *memory = (struct memory){.start_seen = true};
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_TRANSACTION && event->exchange->request.command & PS_AUX_NATIVE)
        memory->natives_since += memory->natives_since < INT16_MAX;
    else if (event->kind == PS_EDP_TRANSACTION)
        take_exchange(memory, state, event->exchange);
    else if (ps_edp_ends_session(event))
        end_session(memory, state, event->time);
}

const struct ps_edp_rule_set ps_i2c_rules = {sizeof(struct memory), take};
