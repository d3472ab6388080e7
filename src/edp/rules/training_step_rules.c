// The source's duties in each step of link training: the order, the waits and the drive levels.
#include "edp/rules/rule_sets.h"

#include "base/text.h"

// From DisplayPort 1.1a, and 1.2 for DPCD 00E.
#define RECOVERY_WAIT (100 * PS_US)
#define EQUALISATION_WAIT (400 * PS_US)
#define WAIT_UNIT (4 * PS_MS)
enum { MOST_WAIT_UNITS = 4, MOST_LEVELS = 3 };

struct memory {
    // A source may poll the status. The reading that counts is the last before it writes again.
    bool has_round, has_previous;
    struct ps_training_round round, previous;
    enum ps_edp_signal carried; // at that reading; none if it is not clear
    ps_time last_error;

    int ignored; // requests, in this attempt
    bool ignored_after_write;
    ps_time first_ignored;
    char ignored_rounds[400];
};

static ps_time wait_for(const struct ps_edp_state *state, enum ps_edp_signal pattern)
{
    const int units =
        PS_MIN(state->dpcd.value[PS_DPCD_TRAINING_WAIT] & PS_TRAINING_WAIT_MASK, MOST_WAIT_UNITS);
    return pattern == PS_SIGNAL_TPS1 ? RECOVERY_WAIT
           : units                   ? units * WAIT_UNIT
                                     : EQUALISATION_WAIT;
}

static void judge_acted_round(struct memory *memory, const struct ps_edp_state *state)
{
    const struct ps_training_round *round = &memory->round;
    if (!memory->has_round)
        return;
    memory->has_round = false;
    const ps_time needed = wait_for(state, round->pattern);
    ps_journal_judged(state->journal, PS_RULE_TRAINING_WAIT);
    if (round->waited + state->resolution < needed)
        PS_RAISE_VALUE(state->journal, TRAINING_WAIT, PS_WARNING, round->time,
                       ps_seconds(round->waited), ps_seconds(needed), NAN,
                       "the status of %s was read after %s, and not %s",
                       ps_edp_signal_name(round->pattern),
                       ps_show(ps_seconds(round->waited), PS_UNIT_SECONDS).text,
                       ps_show(ps_seconds(needed), PS_UNIT_SECONDS).text);
    if (memory->carried != PS_SIGNAL_NONE && memory->carried != round->pattern)
        ps_journal_add(state->journal,
                       PS_FINDING(TRAINING_ORDER, PS_WARNING, round->time,
                                  .damage = ps_round_passed(round) ? 0 : PS_SYMPTOMS_NO_LINK),
                       "DPCD 102 announces %s, and the lanes carry %s",
                       ps_edp_signal_name(round->pattern), ps_edp_signal_name(memory->carried));
}

static void judge_offered(const struct ps_edp_state *state, ps_time time,
                          enum ps_edp_signal pattern)
{
    const uint32_t address = pattern == PS_SIGNAL_TPS3 ? PS_DPCD_MAX_LANES : PS_DPCD_MAX_DOWNSPREAD;
    const int capability = ps_shadow_capability(&state->dpcd, address),
              bit = pattern == PS_SIGNAL_TPS3 ? PS_HAS_TPS3 : PS_HAS_TPS4;
    if ((pattern != PS_SIGNAL_TPS3 && pattern != PS_SIGNAL_TPS4) || capability < 0 ||
        capability & bit)
        return;
    if (ps_shadow_may_understate(&state->dpcd, address))
        ps_journal_skip(state->journal, PS_RULE_TRAINING_ORDER,
                        "the panel's true capabilities are at DPCD 2200, which was not read");
    else
        PS_RAISE(state->journal, TRAINING_ORDER, PS_ERROR, time,
                 "%s is announced to a panel that lacks it", ps_edp_signal_name(pattern));
}

static void take_pattern(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                         struct ps_pattern_change change)
{
    judge_acted_round(memory, state);
    if (change.pattern == change.previous)
        return;
    memory->has_previous = false;
    ps_journal_judged(state->journal, PS_RULE_TRAINING_ORDER);
    if (change.before_recovery)
        ps_journal_add(state->journal,
                       PS_FINDING(TRAINING_ORDER, PS_WARNING, time, .damage = PS_SYMPTOMS_NO_LINK),
                       "%s is announced before clock recovery has passed",
                       ps_edp_signal_name(change.pattern));
    judge_offered(state, time, change.pattern);
}

// A source that has reached its highest level says so, and need go no further.
static bool ignores_request(const struct ps_edp_state *state,
                            const struct ps_training_round *previous,
                            const struct ps_training_round *round, int lane)
{
    const struct ps_drive asked = ps_status_request(previous->status, lane),
                          before = previous->written[lane], now = round->written[lane];
    const int flags = state->dpcd.value[PS_DPCD_DRIVE + lane];
    const bool can_do_more =
        (asked.swing > before.swing && !(flags & PS_MAX_SWING_REACHED)) ||
        (asked.emphasis > before.emphasis && !(flags & PS_MAX_EMPHASIS_REACHED));
    return can_do_more && now.swing == before.swing && now.emphasis == before.emphasis &&
           before.swing + before.emphasis < MOST_LEVELS &&
           (state->setup_seen || state->dpcd.known[PS_DPCD_DRIVE + lane]);
}

static void follow_requests(struct memory *memory, const struct ps_edp_state *state,
                            const struct ps_training_round *round)
{
    const struct ps_training_round *previous = &memory->previous;
    // A second reading straight after the first is part of the same round.
    if (!memory->has_previous || ps_round_passed(previous) || !previous->has_requests ||
        (!round->follows_write && round->time - previous->request_end < 2 * RECOVERY_WAIT))
        return;
    ps_journal_judged(state->journal, PS_RULE_TRAINING_ADJUST);
    for (int lane = 0; lane < round->lanes; lane++) {
        if (!ignores_request(state, previous, round, lane))
            continue;
        const struct ps_drive asked = ps_status_request(previous->status, lane),
                              now = round->written[lane];
        PS_APPEND(memory->ignored_rounds, "%s round %d, lane %d: requested %d/%d, written %d/%d",
                  memory->ignored ? ";" : "", memory->ignored + 1, lane, asked.swing,
                  asked.emphasis, now.swing, now.emphasis);
        memory->first_ignored = memory->ignored++ ? memory->first_ignored : round->time;
        memory->ignored_after_write |= round->follows_write;
        return;
    }
}

static void take_round(struct memory *memory, const struct ps_edp_state *state,
                       const struct ps_training_round *round)
{
    follow_requests(memory, state, round);
    memory->round = memory->previous = *round;
    memory->has_round = memory->has_previous = true;
    const bool recorded = state->last_gap == 0 || state->last_word >= round->time;
    const bool clear = recorded && memory->last_error < round->request_end - round->waited / 2;
    memory->carried = clear ? ps_edp_signal_at(state, round->request_end) : PS_SIGNAL_NONE;
    // What the lanes carried before a gap in the record may have changed in it.
    if (state->last_gap > state->history[0].time)
        memory->carried = PS_SIGNAL_NONE;
}

static void end_attempt(struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_training_attempt *attempt)
{
    const bool passed = !attempt->round || ps_round_passed(attempt->round);
    if (attempt->outcome != PS_ATTEMPT_CUT)
        judge_acted_round(memory, state);
    // A source that only polls until the sink passes has done no harm.
    if (memory->ignored_after_write ||
        (!passed && memory->ignored > (attempt->outcome == PS_ATTEMPT_CUT)))
        PS_RAISE(
            state->journal, TRAINING_ADJUST, passed ? PS_WARNING : PS_ERROR, memory->first_ignored,
            "the sink's requests were not applied (swing/pre-emphasis):%s", memory->ignored_rounds);
    *memory = (struct memory){.last_error = memory->last_error};
}

static void judge_drive(const struct ps_edp_state *state, const struct ps_dpcd_access *access)
{
    for (uint32_t lane = 0; lane < PS_MAX_LANES; lane++) {
        if (!ps_access_writes(access, PS_DPCD_DRIVE + lane))
            continue;
        const struct ps_drive drive = ps_drive_decode(state->dpcd.value[PS_DPCD_DRIVE + lane]);
        ps_journal_judged(state->journal, PS_RULE_TRAINING_DRIVE);
        if (drive.swing + drive.emphasis > MOST_LEVELS)
            PS_RAISE_VALUE(state->journal, TRAINING_DRIVE, PS_WARNING, access->start,
                           drive.swing + drive.emphasis, NAN, MOST_LEVELS,
                           "lane %u is set to swing %d with pre-emphasis %d, which no transmitter "
                           "can give",
                           lane, drive.swing, drive.emphasis);
    }
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_PATTERN)
        take_pattern(memory, state, event->time, event->pattern);
    else if (event->kind == PS_EDP_ROUND)
        take_round(memory, state, event->round);
    else if (event->kind == PS_EDP_ATTEMPT)
        end_attempt(memory, state, event->attempt);
    else if (event->kind == PS_EDP_ACCESS)
        judge_drive(state, event->access);
    else if (event->kind == PS_EDP_SYMBOL_ERRORS)
        memory->last_error = event->errors.last;
}

const struct ps_edp_rule_set ps_training_step_rules = {sizeof(struct memory), take};
