// Each lane arrives at its own pins, the right way round, and moves.
//
// A finding waits until its fault has ended, or the input has, since only then is it known whether
// the fault met the video. If it did not it is a warning: a source may train around it.
#include "edp/rules/rule_sets.h"

#include "base/text.h"
#include "edp/codec/hpd.h"

#include <math.h>

// The symbol errors at a fault's two ends are timed by the chunk, of 256 symbols, that they are in.
enum { EDGE_SYMBOLS = 1024 };
// A sink that is built for 5.4 Gb/s takes this many symbols of delay at the lower rates too.
enum { TOLERATED_DELAY = 4 };

struct fault {
    bool open;
    bool proved; // a still lane is one that should move
    struct ps_wiring_sign sign;
    ps_time time;
    enum ps_edp_signal signal; // that the lanes carried when it began
    bool with_unplug;
};

struct memory {
    struct fault still[PS_MAX_LANES], inverted[PS_MAX_LANES], order;
    struct fault lane_0_alone; // the last time that it was still while another lane moved
    ps_time unplug_time;       // when HPD last fell, unless that was for an IRQ; or 0
    ps_time dropout;           // when lanes that carried video all stopped; or 0
};

static struct ps_finding finding_for(const struct ps_edp_state *state, const struct fault *fault,
                                     ps_time end, enum ps_cause cause, unsigned wires)
{
    const ps_time edge = ps_edp_symbol_times(state, EDGE_SYMBOLS);
    const bool came_or_went = fault->sign.last_good != -PS_NEVER || end != PS_NEVER;
    const bool met_video = fault->signal == PS_SIGNAL_VIDEO || state->last_video >= fault->time;
    return PS_FINDING(EDP_WIRING, met_video ? PS_ERROR : PS_WARNING, fault->time, .cause = cause,
                      .subject = (int)wires, .wires = wires,
                      .last_time = end == PS_NEVER ? state->last_word : end,
                      .unseen_for = fault->sign.last_good == -PS_NEVER
                                        ? PS_NEVER
                                        : fault->time - fault->sign.last_good + edge,
                      .until = end == PS_NEVER ? 0 : end + edge + ps_edp_recovery_time(state),
                      // A lane that is wrong from first to last carries only legal codes.
                      .damage = PS_SYMPTOMS_NO_LINK | PS_SYMPTOMS_STREAM |
                                (came_or_went ? PS_SYMPTOM_SYMBOL_ERRORS : 0));
}

// A lane at x looks still. That is another rule's fault if the stillness ends with the x.
static bool was_unknown(const struct ps_edp_state *state, int lane, ps_time end)
{
    return state->unknown_until[lane] &&
           state->unknown_until[lane] >=
               PS_MIN(end, state->last_word) - ps_edp_symbol_times(state, EDGE_SYMBOLS);
}

static void close_still(struct fault *fault, const struct ps_edp_state *state, ps_time end)
{
    const int lane = fault->sign.lane;
    if (fault->open && fault->proved && !was_unknown(state, lane, end)) {
        struct ps_finding finding = finding_for(state, fault, end, PS_CAUSE_LANE_STUCK, 1U << lane);
        finding.symptom = PS_SYMPTOM_DEAD_WIRE;
        // If HPD went with it, the whole cable may have.
        if (fault->with_unplug)
            finding.confidence = PS_LIKELY;
        ps_journal_add(state->journal, finding,
                       "lane %d stands still at %d: it is open, shorted or not driven", lane,
                       fault->sign.high);
    }
    fault->open = false;
}

static void close_inverted(struct fault *fault, const struct ps_edp_state *state, ps_time end)
{
    if (fault->open)
        ps_journal_add(
            state->journal,
            finding_for(state, fault, end, PS_CAUSE_PAIR_INVERTED, 1U << fault->sign.lane),
            "lane %d is inverted: %s", fault->sign.lane, fault->sign.evidence);
    fault->open = false;
}

static void close_order(struct fault *fault, const struct ps_edp_state *state, ps_time end)
{
    const struct ps_wiring_sign *sign = &fault->sign;
    char listed[32] = "";
    bool reversed = true;
    unsigned moved = 0;
    if (!fault->open)
        return;
    fault->open = false;
    for (int lane = 0; lane < sign->lanes; lane++) {
        PS_APPEND(listed, "%s%d", lane ? ", " : "", sign->order[lane]);
        reversed &= sign->order[lane] == sign->lanes - 1 - lane;
        moved |= sign->order[lane] != lane ? 1U << lane : 0;
    }
    struct ps_finding finding = finding_for(state, fault, end, PS_CAUSE_LANES_SWAPPED, moved);
    // Much skew in a cable can look like another order. A sink that cannot align bears it out.
    if (sign->inferred) {
        finding.confidence = PS_LIKELY;
        finding.severity = fault->proved ? PS_ERROR : PS_WARNING;
    }
    ps_journal_add(state->journal, finding, "the lanes arrive in the order %s%s, by %s", listed,
                   reversed ? ", which is reversed" : "", sign->evidence);
}

static void open_fault(struct fault *fault, const struct ps_edp_state *state, ps_time time,
                       const struct ps_wiring_sign *sign)
{
    *fault = (struct fault){true, sign->driven, *sign, time, .signal = state->signal};
}

// Lane 0 gives the lanes' state, so nothing more is heard while it is still. But a higher lane that
// moves on shows that the link was not turned off.
static void prove_by_higher_lanes(struct memory *memory, const struct ps_edp_state *state,
                                  ps_time now, bool at_end)
{
    for (int lane = 0; lane + 1 < state->lanes; lane++) {
        struct fault *fault = &memory->still[lane];
        const bool lasted = now - fault->time > ps_edp_symbol_times(state, EDGE_SYMBOLS);
        const bool never_ran = at_end && !state->trained && !state->carried[PS_SIGNAL_VIDEO];
        bool alone = false;
        for (int higher = lane + 1; fault->open && lasted && higher < state->lanes; higher++)
            alone |= !memory->still[higher].open;
        fault->proved |= alone && (fault->signal == PS_SIGNAL_VIDEO || never_ran);
        if (alone && lane == 0 && !fault->proved)
            memory->lane_0_alone = *fault;
    }
}

// A lane may move again before the parser, which runs behind, has shown that the video went on.
static bool was_still_in_video(const struct memory *memory, const struct ps_edp_state *state,
                               int lane)
{
    bool another_moves = false;
    for (int other = 0; other < state->lanes; other++)
        another_moves |= other != lane && !memory->still[other].open;
    return another_moves && lane < state->lanes && memory->still[lane].signal == PS_SIGNAL_VIDEO &&
           state->signal == PS_SIGNAL_VIDEO;
}

static void note_unplug(struct memory *memory)
{
    for (struct fault *fault = memory->still; fault < memory->still + PS_MAX_LANES; fault++)
        fault->with_unplug =
            memory->unplug_time && llabs(fault->time - memory->unplug_time) < PS_HPD_GLITCH;
}

static void take_order(struct fault *order, const struct ps_edp_state *state, ps_time time,
                       const struct ps_wiring_sign *sign)
{
    // An MSA settles what the skew had only suggested.
    const bool suggested = order->open && order->sign.inferred;
    const ps_time since = suggested && sign->present ? order->time : time;
    if (!suggested)
        close_order(order, state, time);
    order->open = false;
    if (sign->present)
        open_fault(order, state, since, sign);
}

// Each lane's symbols are counted from its own boundary, so a delay is known only to within one.
static void judge_delay(const struct ps_edp_state *state, ps_time time,
                        const struct ps_wiring_sign *sign)
{
    const int allowed = (int)ceil(PS_CABLE_SKEW_SECONDS * state->symbol_hz) + 1;
    struct ps_finding finding =
        PS_FINDING(EDP_LANE_SKEW, PS_ERROR, time, .cause = PS_CAUSE_SKEW, .subject = 1,
                   .unseen_for = PS_NEVER, .damage = PS_SYMPTOMS_NO_LINK | PS_SYMPTOMS_STREAM);
    ps_journal_judged(state->journal, PS_RULE_EDP_LANE_SKEW);
    if (sign->delay < 0) {
        ps_journal_add(state->journal, finding,
                       "lane %d has no BS near lane 0's: one of them is far behind, or they carry "
                       "different streams",
                       sign->lane);
    } else if (sign->delay > allowed) {
        finding.severity = sign->delay > TOLERATED_DELAY ? PS_ERROR : PS_WARNING;
        finding.damage = sign->delay > TOLERATED_DELAY ? finding.damage : 0;
        ps_journal_add(state->journal, finding,
                       "lane %d is %d symbols, or %s, later than its place; a sink need allow for "
                       "only %s",
                       sign->lane, sign->delay,
                       ps_show(sign->delay / state->symbol_hz, PS_UNIT_SECONDS).text,
                       ps_show(PS_CABLE_SKEW_SECONDS, PS_UNIT_SECONDS).text);
    }
}

static void take_sign(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                      const struct ps_wiring_sign *sign)
{
    switch (sign->what) {
    case PS_WIRING_STILL:
        prove_by_higher_lanes(memory, state, time, false);
        note_unplug(memory);
        memory->still[sign->lane].proved |= was_still_in_video(memory, state, sign->lane);
        close_still(&memory->still[sign->lane], state, time);
        // After a fallback, a lane may be still because it is wired to one that is no longer used.
        if (sign->present &&
            !(memory->order.open && memory->order.sign.order[sign->lane] >= state->lanes))
            open_fault(&memory->still[sign->lane], state, time, sign);
        break;
    case PS_WIRING_INVERTED:
        close_inverted(&memory->inverted[sign->lane], state, time);
        if (sign->present)
            open_fault(&memory->inverted[sign->lane], state, time, sign);
        break;
    case PS_WIRING_ORDER:
        take_order(&memory->order, state, time, sign);
        break;
    case PS_WIRING_BIT_ORDER:
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_WIRING, PS_ERROR, time, .cause = PS_CAUSE_BIT_ORDER,
                       .unseen_for = PS_NEVER,
                       .damage = PS_SYMPTOM_SYMBOL_ERRORS | PS_SYMPTOM_LINK_SETUP),
            "%s: the lanes are legal 8b/10b only when that is undone. A word's bit 0 goes "
            "first on the wire, and is bit a of a symbol",
            sign->evidence);
        break;
    case PS_WIRING_DELAY:
        // Patterns repeat, so in training a long delay can look like another order.
        memory->order.open &= !(memory->order.sign.inferred && sign->delay < 0);
        judge_delay(state, time, sign);
        break;
    case PS_WIRING_SKEW:
        ps_journal_judged(state->journal, PS_RULE_EDP_LANE_SKEW);
        if (!sign->present)
            PS_RAISE(state->journal, EDP_LANE_SKEW, PS_WARNING, time,
                     "the lanes' training patterns are not two symbols apart");
        break;
    }
}

static void take_round(struct memory *memory, const struct ps_training_round *round)
{
    for (int lane = 0; lane < round->lanes; lane++) {
        struct fault *fault = &memory->still[lane];
        fault->proved |= fault->open && fault->time < round->time &&
                         !(ps_status_of_lane(round->status, lane) & PS_CLOCK_RECOVERED);
    }
    if (round->pattern != PS_SIGNAL_TPS1)
        memory->order.proved = !ps_round_passed(round);
}

// Lanes that are turned off need training before they carry a stream again.
static void take_link_change(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                             struct ps_link_change change)
{
    const ps_time since = memory->dropout;
    memory->dropout =
        change.signal == PS_SIGNAL_NONE && change.previous == PS_SIGNAL_VIDEO ? time : 0;
    if (!since || !ps_signal_is_stream(change.signal) || !state->captured ||
        was_unknown(state, 0, time) || state->power_time > since ||
        ps_edp_feature_on(state, PS_DPCD_SELF_REFRESH))
        return;
    const struct fault fault = {.sign.last_good = since, .time = since, .signal = PS_SIGNAL_VIDEO};
    struct ps_finding finding = finding_for(state, &fault, time, PS_CAUSE_LANE_STUCK, 0);
    finding.symptom = PS_SYMPTOM_DEAD_WIRE;
    ps_journal_add(state->journal, finding,
                   "%s still in the midst of the video, which goes on %s later with no training",
                   change.lanes == 1 ? "lane 0 stands" : "all the lanes stand",
                   ps_show(ps_seconds(time - since), PS_UNIT_SECONDS).text);
}

static void take_blanking(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    ps_journal_judged(state->journal, PS_RULE_EDP_WIRING);
    for (int lane = 0; state->signal == PS_SIGNAL_VIDEO && lane < state->lanes; lane++)
        memory->still[lane].proved |= memory->still[lane].open && memory->still[lane].time < time;
}

static void end_input(struct memory *memory, const struct ps_edp_state *state)
{
    prove_by_higher_lanes(memory, state, state->last_word, true);
    note_unplug(memory);
    // Lanes may start one by one, but this one never did.
    if (memory->lane_0_alone.open && !state->stream_start && !ps_edp_saw_pattern(state)) {
        memory->still[0] = memory->lane_0_alone;
        memory->still[0].proved = true;
    }
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        close_still(&memory->still[lane], state, PS_NEVER);
        close_inverted(&memory->inverted[lane], state, PS_NEVER);
    }
    close_order(&memory->order, state, PS_NEVER);
    if (state->lanes == 1)
        ps_journal_skip(state->journal, PS_RULE_EDP_LANE_SKEW, "the link has one lane");
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_BLANKING)
        take_blanking(memory, state, event->time);
    else if (event->kind == PS_EDP_WIRING)
        take_sign(memory, state, event->time, event->wiring);
    else if (event->kind == PS_EDP_ROUND)
        take_round(memory, event->round);
    else if (event->kind == PS_EDP_LINK)
        take_link_change(memory, state, event->time, event->link);
    else if (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_FELL)
        memory->unplug_time = event->time;
    else if (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_PULSED)
        memory->unplug_time = 0;
    else if (event->kind == PS_EDP_END)
        end_input(memory, state);
}

const struct ps_edp_rule_set ps_wiring_rules = {sizeof(struct memory), take};
