// That the link which the source sets is one that the panel has, and is the one on the lanes.
#include "edp/rules/rule_sets.h"

enum {
    // DPCD 100 for 1.62, 2.7, 5.4 and 8.1 Gb/s
    RBR = 0x06,
    HBR = 0x0A,
    HBR2 = 0x14,
    HBR3 = 0x1E,
    // One BS may be caught in the middle of a change.
    STEADY_BLANKINGS = 3,
};
// A driver puts the panel to sleep up to two frames of 50 Hz before it stops the video.
#define SLEEP_BEFORE_STOP (40 * PS_MS)

struct memory {
    bool settings_waiting; // DPCD 100 or 101 was written, and is not yet judged
    ps_time settings_time;
    bool set_before_lanes;
    ps_time attempt_time, asleep_since, framing_time;
    bool rate_told, lanes_told, sleep_told, framing_told;
    int wrong_rates, wrong_framings; // BS in a row
    int rounds_at_other_rate;        // in a row
    int most_lanes, top_rate;        // on the lanes
};

static void judge_set_rate(const struct ps_edp_state *state, ps_time time)
{
    const int rate = state->dpcd.value[PS_DPCD_RATE],
              top = PS_MAX(ps_shadow_capability(&state->dpcd, PS_DPCD_MAX_RATE), 0);
    const bool standard = rate == RBR || rate == HBR || rate == HBR2 || rate == HBR3;
    if (rate == 0 && state->dpcd.known[PS_DPCD_RATE_INDEX])
        ps_journal_skip(state->journal, PS_RULE_TRAINING_LINK,
                        "the rate is chosen from the table at DPCD 010, which is not modelled");
    else if (standard && rate > top &&
             (!top || ps_shadow_may_understate(&state->dpcd, PS_DPCD_MAX_RATE)))
        ps_journal_skip(state->journal, PS_RULE_TRAINING_LINK, "the panel's top rate was not read");
    else if (rate && (!standard || rate > top))
        ps_journal_add(state->journal,
                       PS_FINDING(TRAINING_LINK, PS_ERROR, time, .subject = rate,
                                  .cause = PS_CAUSE_UNSUPPORTED_RATE),
                       "the source sets %g Gb/s, an unsupported rate; %s has only %s",
                       rate * PS_RATE_UNIT_MBPS / 1000.0, top ? "this panel" : "DPCD 100",
                       top == RBR    ? "1.62"
                       : top == HBR  ? "1.62 and 2.7"
                       : top == HBR2 ? "1.62, 2.7 and 5.4"
                                     : "1.62, 2.7, 5.4 and 8.1");
}

static void judge_settings(struct memory *memory, const struct ps_edp_state *state)
{
    if (!memory->settings_waiting)
        return;
    memory->settings_waiting = false;
    const int capability = ps_shadow_capability(&state->dpcd, PS_DPCD_MAX_LANES),
              offered = capability < 0 ? 0 : capability & PS_LANE_COUNT_MASK,
              most = offered ? offered : PS_MAX_LANES,
              lanes = state->dpcd.value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
    if (offered)
        ps_journal_judged(state->journal, PS_RULE_TRAINING_LINK);
    judge_set_rate(state, memory->settings_time);
    if (state->dpcd.known[PS_DPCD_LANES] && (!ps_shadow_lanes(&state->dpcd) || lanes > most))
        ps_journal_add(state->journal,
                       PS_FINDING(TRAINING_LINK, PS_ERROR, memory->settings_time, .subject = lanes,
                                  .damage = PS_SYMPTOMS_STREAM | PS_SYMPTOM_DEAD_WIRE),
                       "the source sets %d lanes; a link has 1, 2 or 4, and this panel at most %d",
                       lanes, most);
}

// The source may wake the panel as late as the step that announces the first pattern.
static void judge_awake(struct memory *memory, const struct ps_edp_state *state)
{
    if (!memory->attempt_time)
        return;
    if (state->setup_seen || state->dpcd.known[PS_DPCD_POWER])
        ps_journal_judged(state->journal, PS_RULE_EDP_POWER_STATE);
    if (ps_shadow_asleep(&state->dpcd))
        PS_RAISE(state->journal, EDP_POWER_STATE, PS_ERROR, memory->attempt_time,
                 "training begins while DPCD 600 says that the panel is asleep");
    memory->attempt_time = 0;
}

static void take_access(struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_dpcd_access *access)
{
    if (ps_access_writes(access, PS_DPCD_RATE) || ps_access_writes(access, PS_DPCD_LANES)) {
        memory->settings_waiting = true;
        memory->settings_time = access->start;
        memory->set_before_lanes |=
            !state->last_word || (!state->first_signal_time && state->captured);
    }
    if (ps_access_writes(access, PS_DPCD_POWER) &&
        ps_shadow_asleep(&state->dpcd) != !!memory->asleep_since)
        memory->asleep_since = memory->asleep_since ? 0 : access->request_end;
}

static bool runs_at_other_rate(const struct ps_edp_state *state)
{
    const int set = state->dpcd.value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS;
    return set && set != ps_edp_measured_rate(state);
}

static void report_other_rate(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    if (memory->rate_told)
        return;
    memory->rate_told = true;
    ps_journal_add(
        state->journal,
        PS_FINDING(TRAINING_LINK, PS_ERROR, time, .unseen_for = time - memory->settings_time),
        "the lanes run at %g Gb/s, but DPCD 100 says %g", ps_edp_measured_rate(state) / 1000.0,
        state->dpcd.value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS / 1000.0);
}

static void judge_rate(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    memory->top_rate = ps_edp_measured_rate(state);
    memory->wrong_rates = runs_at_other_rate(state) ? memory->wrong_rates + 1 : 0;
    if (memory->wrong_rates >= STEADY_BLANKINGS)
        report_other_rate(memory, state, time);
}

// A PLL may still be changing its rate in the first round, so it takes two that fail, or the last.
static void judge_training_rate(struct memory *memory, const struct ps_edp_state *state,
                                const struct ps_training_round *round)
{
    const bool lanes_seen = ps_signal_is_pattern(ps_edp_signal_at(state, round->request_end)) &&
                            state->last_word > round->request_end - round->waited / 2;
    const bool wrong = lanes_seen && !ps_round_passed(round) && runs_at_other_rate(state);
    memory->rounds_at_other_rate = wrong ? memory->rounds_at_other_rate + 1 : 0;
    if (memory->rounds_at_other_rate > 1)
        report_other_rate(memory, state, round->time);
}

// Gives what is wrong with the stream's framing, or NULL.
static const char *framing_fault(const struct ps_edp_state *state, bool enhanced,
                                 enum ps_severity *severity)
{
    const int lanes = ps_shadow_capability(&state->dpcd, PS_DPCD_MAX_LANES),
              edp = ps_shadow_capability(&state->dpcd, PS_DPCD_EDP_CAPABILITY);
    const bool announced = state->dpcd.value[PS_DPCD_LANES] & PS_ENHANCED_FRAMING,
               set = state->dpcd.known[PS_DPCD_LANES],
               only_enhanced = edp >= 0 && edp & PS_ONLY_ENHANCED_FRAMING;
    *severity = PS_ERROR;
    if (set || only_enhanced)
        ps_journal_judged(state->journal, PS_RULE_EDP_FRAMING);
    else
        ps_journal_skip(state->journal, PS_RULE_EDP_FRAMING, "the write to DPCD 101 was not seen");
    if (enhanced && only_enhanced) // whatever DPCD 101 says
        return NULL;
    if (enhanced && lanes >= 0 && !(lanes & PS_ENHANCED_FRAMING))
        return "DPCD 002 says that the panel lacks it";
    if (set && enhanced != announced)
        return announced ? "DPCD 101 announces enhanced" : "DPCD 101 announces default";
    *severity = PS_WARNING;
    return only_enhanced ? "DPCD 00D says that the panel uses only enhanced framing" : NULL;
}

static void judge_framing(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                          bool enhanced)
{
    enum ps_severity severity;
    const char *fault = framing_fault(state, enhanced, &severity);
    memory->wrong_framings = fault ? memory->wrong_framings + 1 : 0;
    memory->framing_time = memory->wrong_framings == 1 ? time : memory->framing_time;
    if (memory->wrong_framings < STEADY_BLANKINGS || memory->framing_told)
        return;
    memory->framing_told = true;
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_FRAMING, severity, memory->framing_time, .count = 1),
                   "the stream has %s framing, but %s", enhanced ? "enhanced" : "default", fault);
}

// A source may set the next link while it is still idle on the last, so only video is judged.
static void take_video_blanking(struct memory *memory, const struct ps_edp_state *state,
                                ps_time time, const struct ps_blanking *blanking)
{
    judge_settings(memory, state);
    judge_rate(memory, state, time);
    if (!blanking->damaged)
        judge_framing(memory, state, time, blanking->enhanced);
    memory->most_lanes = state->lanes;
    if (!memory->asleep_since || time - memory->asleep_since <= SLEEP_BEFORE_STOP ||
        memory->sleep_told)
        return;
    memory->sleep_told = true;
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_POWER_STATE, PS_WARNING, memory->asleep_since,
                              .damage = PS_SYMPTOMS_NO_LINK),
                   "the video runs on after DPCD 600 has put the panel to sleep");
}

static void judge_stream_lanes(struct memory *memory, const struct ps_edp_state *state,
                               ps_time time, int lanes)
{
    const int set = ps_shadow_lanes(&state->dpcd);
    const struct ps_finding finding =
        PS_FINDING(TRAINING_LINK, PS_ERROR, time, .unseen_for = time - state->first_signal_time,
                   .damage = PS_SYMPTOMS_STREAM | PS_SYMPTOM_DEAD_WIRE | PS_SYMPTOM_SYMBOL_ERRORS);
    if (lanes == state->lanes || memory->lanes_told)
        return;
    memory->lanes_told = true;
    if (set && set != lanes)
        ps_journal_add(
            state->journal, finding,
            "DPCD 101 says %d lane%s, but %s are driven: the stream's MSA is laid out for %d", set,
            ps_plural(set), lanes > set ? "more" : "fewer", lanes);
    else
        ps_journal_add(
            state->journal, finding,
            "the stream's MSA is laid out for %d lanes, but only %d %s driven or recorded", lanes,
            state->lanes, state->lanes == 1 ? "is" : "are");
}

// Without the AUX traffic that sets the link up, the lanes are held against the panel's own DPCD.
static void judge_unannounced_link(const struct memory *memory, const struct ps_edp_state *state)
{
    const struct ps_panel *panel = state->panel;
    const int rate = memory->top_rate ? memory->top_rate : ps_edp_measured_rate(state),
              lanes = memory->most_lanes ? memory->most_lanes : state->lanes;
    if (!panel || !state->first_signal_time || memory->settings_time)
        return;
    ps_journal_judged(state->journal, PS_RULE_TRAINING_LINK);
    // A simulation may run its lanes at any speed, so only a real rate counts.
    const int code = rate % PS_RATE_UNIT_MBPS ? 0 : rate / PS_RATE_UNIT_MBPS;
    const bool too_fast = rate > panel->rate_mbps && (code == HBR || code == HBR2 || code == HBR3);
    if (lanes > panel->lanes || too_fast)
        ps_journal_add(
            state->journal,
            PS_FINDING(TRAINING_LINK, PS_ERROR, state->first_signal_time,
                       .cause = lanes > panel->lanes ? PS_CAUSE_NONE : PS_CAUSE_UNSUPPORTED_RATE),
            "the link has %d lane%s at %g Gb/s; this panel has at most %d at %g", lanes,
            ps_plural(lanes), rate / 1000.0, panel->lanes, panel->rate_mbps / 1000.0);
}

static void end_input(struct memory *memory, const struct ps_edp_state *state)
{
    // A driver may clear the link's registers when it shuts down, or stop half-way through them.
    if (ps_shadow_lanes(&state->dpcd))
        judge_settings(memory, state);
    judge_unannounced_link(memory, state);
    if (memory->set_before_lanes && state->stream_start && !state->attempts && !state->last_gap &&
        !ps_edp_saw_pattern(state))
        ps_journal_add(state->journal,
                       PS_FINDING(TRAINING_ORDER, PS_WARNING, state->first_signal_time,
                                  .damage = PS_SYMPTOMS_NO_LINK),
                       "the link is never trained: DPCD 102 announces no pattern, and none is seen "
                       "on the lanes");
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_ACCESS) {
        take_access(memory, state, event->access);
    } else if (event->kind == PS_EDP_PATTERN && event->pattern.begins_attempt) {
        memory->attempt_time = event->time;
    } else if (event->kind == PS_EDP_ROUND || event->kind == PS_EDP_ATTEMPT) {
        judge_settings(memory, state);
        judge_awake(memory, state);
        if (event->kind == PS_EDP_ROUND)
            judge_training_rate(memory, state, event->round);
        else if (memory->rounds_at_other_rate && event->attempt->outcome == PS_ATTEMPT_FAILED)
            report_other_rate(memory, state, event->attempt->last_step);
    } else if (event->kind == PS_EDP_BLANKING && state->signal == PS_SIGNAL_VIDEO) {
        take_video_blanking(memory, state, event->time, event->blanking);
    } else if (event->kind == PS_EDP_MSA && !event->msa.damaged) {
        judge_stream_lanes(memory, state, event->time, event->msa.lanes);
    } else if (event->kind == PS_EDP_SUPPLY && !event->on) {
        if (ps_shadow_lanes(&state->dpcd))
            judge_settings(memory, state);
        memory->asleep_since = 0;
        memory->settings_waiting = false;
    } else if (event->kind == PS_EDP_END) {
        end_input(memory, state);
    }
}

const struct ps_edp_rule_set ps_link_setup_rules = {sizeof(struct memory), take};
