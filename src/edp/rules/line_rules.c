// The active lines: their bytes, their transfer units, and that they and their frames keep time.
#include "edp/rules/rule_sets.h"

// By how much a line may be fuller than its pixel rate, beyond its last transfer unit. The first
// allows for spread and for a fill that is rounded up. The second would overflow a FIFO of 200
// pixels on a line of 1,920.
#define TOLERATED_SURPLUS 0.03
#define HARMFUL_SURPLUS 0.1

struct memory {
    int lines, v_total; // of the last frame under this MSA; 0 if unknown
    bool any_fit;       // a frame's lines had the length that the MSA calls for
};

static void judge_units(const struct ps_edp_state *state, ps_time time,
                        const struct ps_stream_line *line)
{
    const int64_t unit =
        line->longest_unit > PS_LARGEST_TRANSFER_UNIT ? line->longest_unit : line->shortest_unit;
    if (unit > PS_LARGEST_TRANSFER_UNIT ? unit == line->longest_unit
                                        : unit && unit < PS_SMALLEST_TRANSFER_UNIT)
        PS_RAISE_VALUE(state->journal, EDP_FILL, PS_WARNING, time, (double)unit,
                       PS_SMALLEST_TRANSFER_UNIT, PS_LARGEST_TRANSFER_UNIT,
                       "a transfer unit has %lld symbols; it must have 32 to 64", (long long)unit);
}

static void judge_fill(const struct ps_edp_state *state, ps_time time,
                       const struct ps_stream_line *line)
{
    const struct ps_msa *msa = &state->msa;
    if (!state->has_msa || !line->period || !ps_msa_displayable(msa) || line->symbols <= 0 ||
        !msa->nvid)
        return;
    ps_journal_judged(state->journal, PS_RULE_EDP_FILL);
    // The pixel rate follows from the line's length, and again from Mvid. One may be wrong.
    const double pixels_per_symbol =
        fmax(msa->h_total / (double)line->period, (double)msa->mvid / msa->nvid);
    const double due = pixels_per_symbol * 3 * ps_msa_bpc(msa) / 8 / line->lanes,
                 fill = (double)line->length / (double)line->symbols;
    // A line's last unit has no fill, so the line may end up to one unit early.
    const double surplus =
        (double)line->length / (double)(line->symbols + PS_LARGEST_TRANSFER_UNIT) / due - 1;
    // A line with more bytes than the MSA calls for has another fault.
    const bool too_long =
        (double)line->length > 1.01 * msa->width * 3 * ps_msa_bpc(msa) / 8 / line->lanes + 9;
    if (surplus > TOLERATED_SURPLUS && !too_long)
        PS_RAISE_VALUE(
            state->journal, EDP_FILL, surplus > HARMFUL_SURPLUS ? PS_ERROR : PS_WARNING, time,
            fill * PS_LARGEST_TRANSFER_UNIT, NAN, due * PS_LARGEST_TRANSFER_UNIT,
            "transfer units carry %.1f data symbols in 64, and the pixel rate calls for %.1f",
            fill * PS_LARGEST_TRANSFER_UNIT, due * PS_LARGEST_TRANSFER_UNIT);
}

static void judge_steady(const struct ps_edp_state *state, ps_time time, ps_time unseen_for,
                         const char *what, int64_t before, int64_t now, int64_t slack)
{
    if (!before || !now)
        return;
    ps_journal_judged(state->journal, PS_RULE_TIMING_UNSTABLE);
    if (llabs(now - before) > slack)
        ps_journal_add(
            state->journal,
            PS_FINDING(
                TIMING_UNSTABLE, PS_ERROR, time, .unseen_for = unseen_for, .subject = slack == 0,
                .wires =
                    ps_edp_wires_since(state, time - PS_MIN(unseen_for, 2 * state->frame_time)),
                .until = time + state->frame_time,
                PS_MEASURED((double)now, (double)(before - slack), (double)(before + slack))),
            "the %s changes from %lld to %lld", what, (long long)before, (long long)now);
}

static void take_line(const struct ps_edp_state *state, ps_time time,
                      const struct ps_stream_line *line)
{
    judge_units(state, time, line);
    judge_fill(state, time, line);
    judge_steady(state, line->end,
                 ps_edp_symbol_times(state, (double)(line->period + line->previous_period)),
                 "line's length in link clocks", line->previous_period, line->period,
                 ps_line_wander(line->period));
}

// If every line has the same wrong length, it is the MSA's width or depth that is wrong.
static void judge_length(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                         const struct ps_stream_frame *frame)
{
    const struct ps_msa *msa = frame->msa;
    if (frame->wanted_length)
        ps_journal_judged(state->journal, PS_RULE_EDP_LINE_LENGTH);
    memory->any_fit |= frame->wanted_length && frame->lines && !frame->misfits;
    if (!frame->misfits)
        return;
    const bool throughout = frame->misfits_alike && (frame->misfits > 1 || !memory->any_fit);
    ps_journal_add(
        state->journal,
        PS_FINDING(EDP_LINE_LENGTH, PS_ERROR, frame->misfit_time, .count = (uint64_t)frame->misfits,
                   .within = frame->misfit_end - frame->misfit_time,
                   .wires = ps_edp_wires_since(state, frame->start),
                   .last_time = throughout ? time : 0,
                   .unseen_for = throughout ? 2 * state->frame_time : 0,
                   .cause = throughout ? PS_CAUSE_MSA : PS_CAUSE_UNSTABLE_TIMING,
                   .symptom = throughout ? PS_SYMPTOM_BAD_STREAM
                                         : PS_SYMPTOM_BAD_STREAM | PS_SYMPTOM_UNSTEADY,
                   .confidence = PS_LIKELY,
                   .damage = throughout ? PS_SYMPTOM_WRONG_SIZE | PS_SYMPTOM_OVERFULL : 0,
                   PS_MEASURED((double)frame->misfit_length, (double)frame->wanted_length,
                               (double)frame->wanted_length)),
        "a line carries %zu bytes on each lane; %d pixels at %d bpc need %zu", frame->misfit_length,
        msa->width, ps_msa_bpc(msa), frame->wanted_length);
}

static void take_frame(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                       const struct ps_stream_frame *frame)
{
    if (frame->endless)
        return;
    if (frame->msa)
        judge_length(memory, state, time, frame);
    if (frame->damaged || (frame->late && memory->lines))
        return;
    // Either of the two frames may be the odd one.
    const ps_time two_frames = time - frame->start + 2 * state->frame_time;
    const int lines = frame->whole ? frame->lines : 0,
              v_total = ps_edp_refresh_varies(state) ? 0 : frame->v_total;
    judge_steady(state, time, two_frames, "number of active lines", memory->lines, lines, 0);
    if (!lines || !memory->lines || lines == memory->lines)
        judge_steady(state, time, two_frames, "number of lines in a frame", memory->v_total,
                     v_total, 0);
    memory->lines = lines ? lines : memory->lines;
    memory->v_total = v_total ? v_total : memory->v_total;
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_LINE && !event->line->damaged && !event->line->muted)
        take_line(state, event->time, event->line);
    else if (event->kind == PS_EDP_FRAME)
        take_frame(memory, state, event->time, event->frame);
    else if (event->kind == PS_EDP_STREAM_END)
        *memory = (struct memory){0};
}

const struct ps_edp_rule_set ps_line_rules = {sizeof(struct memory), take};
