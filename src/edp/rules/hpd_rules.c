// HPD: that it rises and stays high, the length of its pulses, and the source's answer to an IRQ.
#include "edp/codec/hpd.h"
#include "edp/rules/rule_sets.h"

// From DisplayPort 1.1a.
#define ANSWER_WITHIN (100 * PS_MS)
// eDP's usual T3, for a panel whose profile has none.
#define LATEST_PLUG (200 * PS_MS)
// The shortest T12 of the panels in Linux's panel-edp table. A shorter low is no power cycle.
#define SHORTEST_POWER_CYCLE (150 * PS_MS)
// The lanes are timed by their words, so they may seem to die just before HPD does.
#define SAME_MOMENT (5 * PS_US)

struct memory {
    bool interrupted;
    ps_time interrupt_time;
    int sound_lines; // that came after HPD last fell, and before any damage to the lanes
};

// Without VDD, a long low after the video has stopped may just be the panel's power going.
static bool may_be_power_cycle(const struct ps_edp_state *state, ps_time fell, ps_time until,
                               bool risen)
{
    return !state->power_recorded && state->last_video <= fell + PS_HPD_UNPLUG &&
           (!risen || until - fell >= SHORTEST_POWER_CYCLE);
}

static void report_unplug(const struct memory *memory, const struct ps_edp_state *state,
                          ps_time fell, ps_time until, bool risen)
{
    const double low = ps_seconds(until - fell);
    // Lanes that go on unharmed were not pulled out with HPD.
    const unsigned spared =
        memory->sound_lines > 1
            ? PS_SYMPTOM_DEAD_WIRE | PS_SYMPTOM_SYMBOL_ERRORS | PS_SYMPTOM_BAD_PIXELS
            : 0;
    if (may_be_power_cycle(state, fell, until, risen)) {
        ps_journal_skip(state->journal, PS_RULE_HPD_UNPLUG,
                        "HPD falls, and without VDD that may be the panel's power going");
        return;
    }
    ps_journal_add(
        state->journal,
        PS_FINDING(HPD_UNPLUG, risen ? PS_WARNING : PS_ERROR, fell, .unseen_for = SAME_MOMENT,
                   .until = risen ? until + ps_edp_recovery_time(state) + PS_HPD_UNPLUG : 0,
                   .damage = ps_rule_info(PS_RULE_HPD_UNPLUG)->explains_if_shown & ~spared,
                   PS_MEASURED(low, NAN, ps_seconds(PS_HPD_UNPLUG))),
        "HPD was low for %s, which a source takes as an unplug",
        ps_show(low, PS_UNIT_SECONDS).text);
}

static void take_pulse(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                       ps_time low)
{
    // A hundredth is allowed for the sink's clock.
    ps_journal_judged(state->journal, PS_RULE_HPD_PULSE);
    if (low + state->resolution < PS_HPD_SHORTEST_IRQ * 99 / 100 ||
        low - state->resolution > PS_HPD_LONGEST_IRQ * 101 / 100)
        PS_RAISE_VALUE(
            state->journal, HPD_PULSE, PS_WARNING, time - low, ps_seconds(low),
            ps_seconds(PS_HPD_SHORTEST_IRQ), ps_seconds(PS_HPD_LONGEST_IRQ),
            "HPD was low for %s, which a source %s", ps_show(ps_seconds(low), PS_UNIT_SECONDS).text,
            low < PS_HPD_GLITCH ? "ignores as a glitch" : "may or may not take as an IRQ");
    if (low >= PS_HPD_GLITCH && !memory->interrupted)
        *memory = (struct memory){true, .interrupt_time = time};
}

static void judge_interrupt(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                            bool answered)
{
    const ps_time waited = time - memory->interrupt_time;
    if (!memory->interrupted || waited < 0)
        return;
    memory->interrupted = false;
    if (answered)
        ps_journal_judged(state->journal, PS_RULE_HPD_IRQ);
    if (state->aux_seen && waited > ANSWER_WITHIN)
        PS_RAISE_VALUE(state->journal, HPD_IRQ, PS_ERROR, memory->interrupt_time,
                       ps_seconds(waited), NAN, ps_seconds(ANSWER_WITHIN),
                       "the source had not read the link status %s after an IRQ; it has 100 ms",
                       ps_show(ps_seconds(waited), PS_UNIT_SECONDS).text);
}

// The status is at DPCD 200 to 205, and again from 2002 to 200F.
static bool reads_status(const struct ps_aux_request *request)
{
    const uint32_t first = request->address, last = first + (uint32_t)request->size - 1;
    return request->command == (PS_AUX_NATIVE | PS_AUX_READ) &&
           ((first <= PS_DPCD_ALIGN_STATUS && last >= PS_DPCD_SINK_COUNT) ||
            (first <= PS_DPCD_LANE_STATUS_COPY + 3 && last >= PS_DPCD_SINK_COUNT_COPY));
}

static ps_time latest_plug(const struct ps_panel *panel)
{
    const struct ps_limit *t3 = panel ? &panel->limits[PS_RULE_POWER_T3] : NULL;
    return t3 && t3->given && t3->max > 0 ? PS_MAX(ps_from_seconds(t3->max), LATEST_PLUG)
                                          : LATEST_PLUG;
}

static void end_session(const struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_edp_event *event)
{
    const bool had_power = event->kind == PS_EDP_END ? state->powered : state->had_power;
    const ps_time lasted = event->time - state->on_time;
    if (!state->hpd_recorded || (state->power_recorded && !had_power))
        return;
    if (state->plugged) {
        ps_journal_judged(state->journal, PS_RULE_HPD_MISSING);
        ps_journal_judged(state->journal, PS_RULE_HPD_UNPLUG);
    }
    if (state->plugged && !state->hpd_high && event->time - state->hpd_time > PS_HPD_UNPLUG)
        report_unplug(memory, state, state->hpd_time, event->time, false);
    else if (!state->plugged && had_power && lasted > latest_plug(state->panel))
        PS_RAISE(state->journal, HPD_MISSING, PS_ERROR, state->on_time,
                 "HPD did not rise in the %s that the panel had power",
                 ps_show(ps_seconds(lasted), PS_UNIT_SECONDS).text);
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_LINE) {
        memory->sound_lines += !state->hpd_high && event->time > state->hpd_time &&
                               state->last_damage < state->hpd_time - SAME_MOMENT &&
                               memory->sound_lines < INT16_MAX;
    } else if (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_FELL) {
        memory->sound_lines = 0;
    } else if (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_PULSED) {
        take_pulse(memory, state, event->time, event->hpd.low_for);
    } else if (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_REPLUGGED) {
        judge_interrupt(memory, state, event->time - event->hpd.low_for, false);
        report_unplug(memory, state, event->time - event->hpd.low_for, event->time, true);
    } else if ((event->kind == PS_EDP_TRANSACTION && reads_status(&event->exchange->request)) ||
               event->kind == PS_EDP_PATTERN) {
        judge_interrupt(memory, state, event->time, true);
    } else if (ps_edp_ends_session(event)) {
        end_session(memory, state, event);
        judge_interrupt(memory, state, event->time, false);
    }
}

const struct ps_edp_rule_set ps_hpd_rules = {sizeof(struct memory), take};
