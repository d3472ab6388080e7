// Which 8b/10b errors count: those within a stream, and those in a round of equalisation that the
// sink passed.
//
// A transmitter may cut a pattern off in mid-period, start its encoder afresh, or stop in mid-word.
// So an error is held until a later BS shows that it was not at such a change.
#include "edp/rules/rule_sets.h"

#include "base/text.h"

enum {
    SKEW_SYMBOLS = 32,                  // the other lanes change this much after lane 0, at most
    CHUNK_SYMBOLS = 256,                // that are decoded together
    CHANGE_SYMBOLS = 4 * CHUNK_SYMBOLS, // a change of pattern is timed by the chunks around it
    LAST_SYMBOLS = 80, // lanes that stop this near the input's end are not yet known to be still
};

struct errors {
    uint64_t count;
    ps_time first, last;
};

struct memory {
    struct errors held[PS_MAX_LANES], in_stream[PS_MAX_LANES];
    struct errors in_round[PS_MAX_LANES], in_passed_rounds[PS_MAX_LANES];
    ps_time last_in_training[PS_MAX_LANES]; // of the errors, counted or not
    ps_time unknown_until[PS_MAX_LANES];    // when each lane was last x or z; 0 if never
    bool miswired[PS_MAX_LANES];
    ps_time round_start; // errors before this do not count against the round
};

static void add(struct errors *sum, struct errors more)
{
    if (more.count == 0)
        return;
    sum->first = sum->count ? sum->first : more.first;
    sum->count += more.count;
    sum->last = more.last;
}

static void count_held(struct memory *memory, const struct ps_edp_state *state, ps_time before)
{
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        if (memory->held[lane].count == 0 || memory->held[lane].first >= before)
            continue;
        if (lane < state->lanes && !ps_shadow_asleep(&state->dpcd))
            add(&memory->in_stream[lane], memory->held[lane]);
        memory->held[lane].count = 0;
    }
}

static void take_link_change(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                             struct ps_link_change change)
{
    const ps_time start = time + ps_edp_symbol_times(state, SKEW_SYMBOLS),
                  margin = ps_edp_symbol_times(state, CHANGE_SYMBOLS);
    if (ps_signal_is_stream(change.signal) && ps_signal_is_stream(change.previous))
        return;
    if (change.previous == PS_SIGNAL_VIDEO)
        count_held(memory, state, time - margin);
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct errors *held = &memory->held[lane];
        // Errors that last up to the change are part of it, unless they broke into the video.
        if (change.previous == PS_SIGNAL_IDLE && held->last < time - margin && lane < state->lanes)
            add(&memory->in_stream[lane], *held);
        const bool into_stream =
            ps_signal_is_stream(change.signal) && held->count && held->last > start;
        *held = into_stream ? (struct errors){1, PS_MAX(held->first, start), held->last}
                            : (struct errors){0};
        if (ps_signal_is_pattern(change.signal))
            memory->in_round[lane].count = 0;
    }
    memory->round_start = PS_MAX(memory->round_start, time + margin);
}

static void take_errors(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                        struct ps_symbol_errors event)
{
    const struct errors errors = {event.count, time, event.last};
    // A symbol with x or z in it is no code at all, and is reported as that.
    if (memory->unknown_until[event.lane] &&
        event.last <= memory->unknown_until[event.lane] + ps_edp_symbol_times(state, CHUNK_SYMBOLS))
        return;
    if (ps_signal_is_pattern(state->signal))
        memory->last_in_training[event.lane] = event.last;
    if (!ps_signal_is_stream(state->signal) ||
        event.last > state->stream_start + ps_edp_symbol_times(state, SKEW_SYMBOLS))
        add(&memory->held[event.lane], errors);
    if (ps_signal_equalises(state->signal) && time > memory->round_start)
        add(&memory->in_round[event.lane], errors);
}

static void take_round(struct memory *memory, const struct ps_training_round *round)
{
    for (int lane = 0; lane < round->lanes; lane++) {
        const struct errors *errors = &memory->in_round[lane];
        // The PHY may follow the DPCD late, so only errors that last into the second half count.
        if (ps_signal_equalises(round->pattern) && ps_round_passed(round) &&
            errors->first < round->request_end &&
            errors->last > round->request_end - round->waited / 2)
            add(&memory->in_passed_rounds[lane], *errors);
        memory->in_round[lane].count = 0;
    }
}

// Lanes that err at the same time have one fault, unless one of them has a fault of its own.
static void report(const struct memory *memory, const struct ps_edp_state *state,
                   const struct errors *lanes, const char *when)
{
    unsigned told = 0;
    for (int first = 0; first < PS_MAX_LANES; first++) {
        struct errors sum = lanes[first];
        unsigned group = 1U << first;
        char names[32];
        if (sum.count == 0 || told & group)
            continue;
        PS_FORMAT(names, "%d", first);
        for (int lane = first + 1; lane < PS_MAX_LANES && !memory->miswired[first]; lane++) {
            const struct errors *other = &lanes[lane];
            if (!other->count || memory->miswired[lane] || other->first > sum.last ||
                other->last < sum.first)
                continue;
            sum = (struct errors){sum.count + other->count, PS_MIN(sum.first, other->first),
                                  PS_MAX(sum.last, other->last)};
            group |= 1U << lane;
            PS_APPEND(names, ", %d", lane);
        }
        told |= group;
        // Errors that go on through a new training explain its failure too.
        const bool several = group != 1U << first;
        const ps_time margin = ps_edp_symbol_times(state, CHANGE_SYMBOLS);
        ps_journal_add(state->journal,
                       PS_FINDING(EDP_SYMBOL_ERRORS, PS_ERROR, sum.first, .last_time = sum.last,
                                  .count = sum.count, .subject = (int)group, .wires = group,
                                  .unseen_for = margin,
                                  .until = PS_MAX(sum.last, memory->last_in_training[first]) +
                                           margin + ps_edp_recovery_time(state)),
                       "lane%s %s %s illegal 8b/10b codes or the wrong disparity %s",
                       several ? "s" : "", names, several ? "carry" : "carries", when);
    }
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_BLANKING) {
        ps_journal_judged(state->journal, PS_RULE_EDP_SYMBOL_ERRORS);
        count_held(memory, state, event->time);
    } else if (event->kind == PS_EDP_SYMBOL_ERRORS) {
        take_errors(memory, state, event->time, event->errors);
    } else if (event->kind == PS_EDP_UNKNOWN_BITS) {
        for (int lane = 0; lane < PS_MAX_LANES; lane++) {
            if ((event->bits.unknown | event->bits.undriven) >> lane & 1)
                memory->unknown_until[lane] = event->bits.to;
        }
    } else if (event->kind == PS_EDP_LINK) {
        take_link_change(memory, state, event->time, event->link);
    } else if (event->kind == PS_EDP_ROUND) {
        take_round(memory, event->round);
    } else if (event->kind == PS_EDP_WIRING && event->wiring->present &&
               ps_signal_is_stream(state->signal) &&
               (event->wiring->what == PS_WIRING_STILL ||
                event->wiring->what == PS_WIRING_INVERTED)) {
        memory->miswired[event->wiring->lane] = true;
    } else if (event->kind == PS_EDP_GAP && ps_signal_is_stream(state->signal)) {
        count_held(memory, state, PS_NEVER);
    } else if (event->kind == PS_EDP_END) {
        if (ps_signal_is_stream(state->signal))
            count_held(memory, state, state->last_word - ps_edp_symbol_times(state, LAST_SYMBOLS));
        report(memory, state, memory->in_passed_rounds,
               "in a round of training that the sink passed");
        report(memory, state, memory->in_stream, "after training");
    }
}

const struct ps_edp_rule_set ps_symbol_error_rules = {sizeof(struct memory), take};
