// That training succeeds, that it is ended, and that a link which loses its lock is trained again.
#include "edp/rules/rule_sets.h"

#include "base/text.h"

// DisplayPort 1.1a gives a source this long to answer an IRQ.
#define RETRAIN_WITHIN (100 * PS_MS)
// A source may start its video first and clear DPCD 102 after. With a few DEFERs that takes up to
// the first of these. One that has not done it after the second was not about to.
#define CLEARING_TIME (1 * PS_MS)
#define LATEST_CLEARING (20 * PS_MS)

struct memory {
    bool failed; // since the link was last good
    struct ps_training_round first_failure, last_round;
    ps_time lost_time;  // when the source read that the trained link had no lock; or 0
    ps_time video_time; // when video began under an announced pattern; or 0
};

// The lanes that lack what the round's pattern is for, a bit for each.
static unsigned failing_lanes(const struct ps_training_round *round)
{
    const int wanted = round->pattern == PS_SIGNAL_TPS1 ? PS_CLOCK_RECOVERED : PS_LANE_TRAINED;
    unsigned lanes = 0;
    for (int lane = 0; lane < round->lanes; lane++)
        lanes |= (ps_status_of_lane(round->status, lane) & wanted) != wanted ? 1U << lane : 0;
    return lanes;
}

static void describe_failure(const struct ps_training_round *round, char *text, size_t size)
{
    const unsigned lanes = failing_lanes(round);
    const int lane = lanes ? __builtin_ctz(lanes) : 0;
    if (!lanes && round->pattern == PS_SIGNAL_TPS1)
        ps_append(text, size, "it was ended after clock recovery, with no equalisation");
    else if (!lanes)
        ps_append(text, size, "the lanes locked but did not align");
    else
        ps_append(text, size, "lane %d had %s at swing %d, pre-emphasis %d", lane,
                  ps_status_of_lane(round->status, lane) & PS_CLOCK_RECOVERED
                      ? "its clock but no equalisation"
                      : "no clock recovery",
                  round->written[lane].swing, round->written[lane].emphasis);
}

enum sequel { MENDED, GIVEN_UP, UNSEEN };

static void report_failure(struct memory *memory, const struct ps_edp_state *state,
                           enum sequel sequel)
{
    const struct ps_training_round *first = &memory->first_failure, *last = &memory->last_round;
    char text[300] = "";
    if (!memory->failed)
        return;
    memory->failed = false;
    describe_failure(first, text, sizeof text);
    if (sequel == UNSEEN)
        PS_APPEND(text, "; the input ends during the next attempt");
    else if (first->lanes != last->lanes || first->rate_mbps != last->rate_mbps)
        PS_APPEND(text, "; the source fell back to %d lane%s at %g Gb/s, %s", last->lanes,
                  ps_plural(last->lanes), last->rate_mbps / 1000.0,
                  sequel == MENDED ? "which trained" : "in vain");
    else
        PS_APPEND(text, "; %s",
                  sequel == MENDED ? "a later attempt succeeded"
                                   : "the source did not fall back to a lower rate or fewer lanes");
    char rate[40] = "a rate that was not set";
    if (first->rate_mbps)
        PS_FORMAT(rate, "%g Gb/s", first->rate_mbps / 1000.0);
    // DisplayPort 1.1a lets a calibrated embedded link go from TPS1 straight to its stream.
    const bool went_on = ps_round_passed(last) && state->stream_start > last->time;
    ps_journal_add(
        state->journal,
        PS_FINDING(TRAINING_FAILED, sequel == GIVEN_UP && !went_on ? PS_ERROR : PS_WARNING,
                   first->time, .last_time = sequel == GIVEN_UP ? last->time : 0,
                   .wires = failing_lanes(first),
                   .damage = sequel == MENDED ? PS_SYMPTOM_VIDEO_INTERVAL
                                              : PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_SYMBOL_ERRORS),
        "training %d lane%s at %s failed: %s", first->lanes, ps_plural(first->lanes), rate, text);
}

static void judge_ending(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                         const struct ps_training_attempt *attempt)
{
    const bool cleared = attempt->cleared;
    const ps_time since = PS_MAX(memory->video_time, cleared ? 0 : attempt->last_step);
    if (memory->video_time &&
        state->last_video - since > (cleared ? LATEST_CLEARING : CLEARING_TIME))
        ps_journal_add(
            state->journal,
            PS_FINDING(TRAINING_ORDER, PS_ERROR, memory->video_time, .unseen_for = CLEARING_TIME),
            "the lanes carry video, but DPCD 102 still announces %s",
            ps_edp_signal_name(attempt->pattern));
    else if (attempt->outcome == PS_ATTEMPT_LEFT_OPEN)
        PS_RAISE(state->journal, TRAINING_ORDER, PS_ERROR, attempt->last_step,
                 "training is never ended: DPCD 102 still announces %s, %s after the last step",
                 ps_edp_signal_name(attempt->pattern),
                 ps_show(ps_seconds(time - attempt->last_step), PS_UNIT_SECONDS).text);
    else if (memory->video_time && !cleared)
        PS_RAISE(state->journal, TRAINING_ORDER, PS_NOTE, memory->video_time,
                 "the video begins while DPCD 102 still announces %s. It ends too soon to show "
                 "whether the source clears that",
                 ps_edp_signal_name(attempt->pattern));
    memory->video_time = 0;
}

static void take_attempt(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                         const struct ps_training_attempt *attempt)
{
    judge_ending(memory, state, time, attempt);
    if (attempt->round)
        memory->last_round = *attempt->round;
    if (attempt->outcome == PS_ATTEMPT_FAILED && !memory->failed) {
        memory->failed = true;
        memory->first_failure = memory->last_round;
    } else if (attempt->outcome == PS_ATTEMPT_TRAINED) {
        if (attempt->round)
            ps_journal_judged(state->journal, PS_RULE_TRAINING_FAILED);
        report_failure(memory, state, MENDED);
    } else if (attempt->outcome == PS_ATTEMPT_CUT &&
               (!attempt->round || ps_round_passed(attempt->round))) {
        report_failure(memory, state, UNSEEN);
    }
}

static void judge_loss(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    if (memory->lost_time && time - memory->lost_time > RETRAIN_WITHIN)
        PS_RAISE(state->journal, TRAINING_LOST, PS_WARNING, memory->lost_time,
                 "the sink reported that the link had lost its lock, and the source did not train "
                 "it again in the next %s",
                 ps_show(ps_seconds(time - memory->lost_time), PS_UNIT_SECONDS).text);
    memory->lost_time = 0;
}

static void take_status(struct memory *memory, const struct ps_edp_state *state,
                        const struct ps_dpcd_access *access)
{
    const uint32_t address = ps_access_covers(access, PS_DPCD_LANE_STATUS)
                                 ? PS_DPCD_LANE_STATUS
                                 : PS_DPCD_LANE_STATUS_COPY;
    if (access->write || !ps_access_covers(access, address))
        return;
    const int lanes = PS_MIN(PS_MAX(ps_shadow_lanes(&state->dpcd), 1),
                             ps_access_covers(access, address + 1) ? PS_MAX_LANES : 2);
    ps_journal_judged(state->journal, PS_RULE_TRAINING_LOST);
    if (ps_status_all_lanes(access->data + (address - access->address), lanes, PS_LANE_TRAINED))
        memory->lost_time = 0;
    else if (!memory->lost_time)
        memory->lost_time = access->start;
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_ATTEMPT) {
        take_attempt(memory, state, event->time, event->attempt);
    } else if (event->kind == PS_EDP_LINE && state->announced && !memory->video_time) {
        memory->video_time = event->time;
    } else if (event->kind == PS_EDP_LINK && ps_signal_is_pattern(event->link.signal)) {
        memory->video_time = 0;
    } else if (event->kind == PS_EDP_ACCESS && state->trained &&
               !ps_edp_feature_on(state, PS_DPCD_SELF_REFRESH)) {
        take_status(memory, state, event->access);
    } else if (ps_edp_ends_session(event)) {
        judge_loss(memory, state, event->time);
        report_failure(memory, state, GIVEN_UP);
    } else if (memory->lost_time && !state->trained) {
        // The source trains again, or has turned the link off and expects no lock.
        judge_loss(memory, state, event->time);
    }
}

const struct ps_edp_rule_set ps_training_outcome_rules = {sizeof(struct memory), take};
