// What goes with each BS: the SR in place of every 512th, VB-ID, and the low byte of Mvid.
#include "edp/rules/rule_sets.h"

// With asynchronous clocks Mvid is a count, which moves by one, and by one more with its sampling.
// Spread adds up to 0.07 % at 5.4 Gb/s, where the count takes only two of its periods.
enum { MVID_WANDER = 2, MOST_SPREAD_WANDER = 30 };

struct memory {
    int blankings; // since the last SR, or since the stream was found
    bool sr_seen, any_sr, damaged;
    // A source may start its count again, or put in an SR, when it turns from idle to video or
    // back. This many intervals may then be of any length up to twice the usual.
    int free_intervals;
    int frames_since_turn; // that have ended
    ps_time overdue_time;

    // The Mvid byte that came nearest to the MSA's since that MSA
    bool has_msa, has_byte;
    int mvid, byte;
    bool has_last_byte;
    int last_byte, largest_step; // from one Mvid byte to the next

    // The frames whose Mvid byte was off, and the one in which it was furthest off
    struct mvid_misses {
        uint64_t count;
        ps_time first, last;
        int byte, mvid;
        long due;
    } misses;
};

static void report_interval(const struct ps_edp_state *state, ps_time time, int count, bool reset)
{
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_SR_INTERVAL, PS_WARNING, time, .cause = PS_CAUSE_SR_INTERVAL,
                              .damage = count > PS_BS_PER_SR ? PS_SYMPTOMS_PICTURE : 0,
                              PS_MEASURED(count, PS_BS_PER_SR, PS_BS_PER_SR)),
                   reset ? "an SR came after %d BS" : "%d BS have passed without an SR", count);
}

static void judge_sr(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                     const struct ps_blanking *blanking)
{
    const int count = memory->blankings += memory->blankings < INT32_MAX;
    const bool is_free = memory->free_intervals > 0 || state->signal == PS_SIGNAL_IDLE;
    memory->damaged |= blanking->damaged;
    if (!blanking->reset) {
        if (count == 2 * PS_BS_PER_SR && !memory->damaged && !memory->overdue_time)
            memory->overdue_time = time;
        return;
    }
    if (memory->sr_seen && !memory->damaged) {
        ps_journal_judged(state->journal, PS_RULE_EDP_SR_INTERVAL);
        if (count != PS_BS_PER_SR && (!is_free || count >= 2 * PS_BS_PER_SR))
            report_interval(state, time, count, true);
    } else if (memory->overdue_time) {
        report_interval(state, memory->overdue_time, count, false);
    }
    memory->overdue_time = 0;
    // An SR that was put in comes within a frame of the turn. A later one is part of the count.
    if (memory->frames_since_turn > 1)
        memory->free_intervals = 0;
    memory->free_intervals -= memory->free_intervals > 0;
    memory->sr_seen = memory->any_sr = true;
    memory->damaged = blanking->damaged;
    memory->blankings = 0;
}

static void end_count(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    const bool late =
        memory->blankings > PS_BS_PER_SR && !memory->damaged && !memory->free_intervals;
    if (memory->overdue_time && !memory->any_sr && ps_edp_saw_pattern(state) && !state->last_gap)
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_SR_INTERVAL, PS_ERROR, memory->overdue_time, .unseen_for = PS_NEVER),
            "no SR is ever sent after training, so a panel cannot descramble");
    else if (memory->overdue_time || late)
        report_interval(state, memory->overdue_time ? memory->overdue_time : time,
                        memory->blankings, false);
    *memory = (struct memory){.any_sr = memory->any_sr};
}

static void judge_vbid(const struct ps_edp_state *state, ps_time time, const uint8_t *triples)
{
    const int vbid = triples[0];
    ps_journal_judged(state->journal, PS_RULE_EDP_VBID);
    if (triples[3] != vbid || triples[6] != vbid || triples[9] != vbid)
        PS_RAISE(state->journal, EDP_VBID, PS_WARNING, time,
                 "the copies of VB-ID differ: %02X %02X %02X %02X", vbid, triples[3], triples[6],
                 triples[9]);
    else if (vbid & PS_VBID_RESERVED)
        PS_RAISE(state->journal, EDP_VBID, PS_WARNING, time,
                 "VB-ID is %02X, which has reserved bits set", vbid);
    else if (vbid & PS_VBID_NO_VIDEO && !(vbid & PS_VBID_VERTICAL_BLANKING))
        PS_RAISE(state->journal, EDP_VBID, PS_WARNING, time,
                 "VB-ID is %02X, which has the no-video flag without the blanking flag", vbid);
}

static int miss(int byte, long mvid)
{
    return abs((int8_t)(uint8_t)(byte - mvid));
}

static void judge_mvid(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                       const struct ps_stream_frame *frame)
{
    if (!memory->has_byte || !frame->whole || !frame->msa || frame->late)
        return;
    memory->has_byte = false;
    const long due = frame->line_symbols > 0
                         ? lround(ps_mvid_for_line(frame->msa, frame->line_symbols))
                         : memory->mvid;
    // If the MSA does not fit the lines, it is the MSA that is wrong.
    if (frame->line_symbols > 0 &&
        ps_mvid_contradicts(frame->msa, frame->line_symbols, frame->span_symbols) &&
        miss(memory->byte, memory->mvid) > MVID_WANDER) {
        ps_journal_skip(state->journal, PS_RULE_EDP_MVID, "the MSA's own Mvid is wrong");
        return;
    }
    ps_journal_judged(state->journal, PS_RULE_EDP_MVID);
    struct mvid_misses *misses = &memory->misses;
    if (miss(memory->byte, memory->mvid) <= MVID_WANDER)
        return;
    if (!misses->count || miss(memory->byte, memory->mvid) > miss(misses->byte, misses->mvid))
        *misses = (struct mvid_misses){misses->count, misses->count ? misses->first : time,
                                       time,          memory->byte,
                                       memory->mvid,  due};
    misses->count++;
    misses->last = time;
}

// Only the whole stream shows how far its Mvid moves.
static void report_mvid(const struct memory *memory, const struct ps_edp_state *state)
{
    const struct mvid_misses *misses = &memory->misses;
    if (misses->count && miss(misses->byte, misses->mvid) >
                             MVID_WANDER + PS_MIN(memory->largest_step, MOST_SPREAD_WANDER))
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_MVID, PS_WARNING, misses->first, .cause = PS_CAUSE_MVID,
                       .count = misses->count, .last_time = misses->last),
            "the Mvid byte after BS is %02X; the MSA's Mvid is %06X, and the measured pixel rate "
            "calls for %06lX",
            misses->byte, misses->mvid, misses->due);
}

static void take_blanking(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                          const struct ps_blanking *blanking)
{
    const int byte = blanking->triples[1];
    // Where a capture begins, the other lanes may not yet have been sampled for the first BS.
    const bool is_first = memory->blankings == 0 && !memory->sr_seen;
    judge_sr(memory, state, time, blanking);
    if (blanking->damaged || is_first)
        return;
    judge_vbid(state, time, blanking->triples);
    if (!memory->has_msa || state->signal != PS_SIGNAL_VIDEO)
        return;
    if (memory->has_last_byte)
        memory->largest_step = PS_MAX(memory->largest_step, miss(byte, memory->last_byte));
    memory->has_last_byte = true;
    memory->last_byte = byte;
    if (!memory->has_byte || miss(byte, memory->mvid) < miss(memory->byte, memory->mvid)) {
        memory->byte = byte;
        memory->has_byte = true;
    }
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_BLANKING) {
        take_blanking(memory, state, event->time, event->blanking);
    } else if (event->kind == PS_EDP_MSA && event->msa.msa) {
        memory->has_msa = !event->msa.damaged;
        memory->has_byte = false;
        memory->mvid = event->msa.msa->mvid;
    } else if (event->kind == PS_EDP_FRAME) {
        memory->frames_since_turn += memory->free_intervals && !event->frame->late;
        judge_mvid(memory, state, event->time, event->frame);
    } else if (event->kind == PS_EDP_LINK && ps_signal_is_stream(event->link.previous) &&
               ps_signal_is_stream(event->link.signal)) {
        memory->free_intervals = 2;
        memory->frames_since_turn = 0;
    } else if (event->kind == PS_EDP_STREAM_END) {
        report_mvid(memory, state);
        end_count(memory, state, event->time);
    }
}

const struct ps_edp_rule_set ps_blanking_rules = {sizeof(struct memory), take};
