// That each frame has an MSA, that it is true, and that the panel and the link can take it.
#include "edp/rules/rule_sets.h"

// The MSA may come after the first frame, and a part of another, which it describes too.
enum { FRAMES_BEFORE_MSA = 2 };

struct memory {
    bool content_waiting; // an MSA was adopted, and no video has followed it yet
    ps_time msa_time;
    bool flag_missing; // frames cannot be told apart

    bool any_msa, msa_since_frame; // the latter since the last frame began
    int frames;                    // that have ended in this stream
    ps_time first_without;         // the first frame that had none

    bool has_odd_msa; // the last MSA differs from the one in force
    ps_time odd_time;

    // A frame that contradicts the MSA is the MSA's fault, unless other frames agree with that MSA.
    bool has_misfit, height_fits, total_fits;
    struct ps_stream_frame misfit;
    ps_time misfit_time, last_misfit_time;
    struct ps_msa misfit_msa;
};

static void judge_bandwidth(const struct ps_edp_state *state, ps_time time)
{
    const struct ps_msa *msa = &state->msa;
    const int bpc = ps_msa_bpc(msa), lanes = state->lanes;
    const double pixel_hz = msa->nvid ? state->symbol_hz * msa->mvid / msa->nvid : 0;
    const double needed = pixel_hz * 3 * bpc, available = state->symbol_hz * 8 * lanes;
    ps_journal_judged(state->journal, PS_RULE_EDP_BANDWIDTH);
    if (needed > available)
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_BANDWIDTH, PS_ERROR, time,
                       .unseen_for = FRAMES_BEFORE_MSA * state->frame_time,
                       PS_MEASURED(needed, NAN, available)),
            "%.1f MHz at %d bpc needs %.2f Gb/s, and %d lane%s at %.2f Gb/s can carry %.2f Gb/s%s",
            pixel_hz / 1e6, bpc, needed / 1e9, lanes, ps_plural(lanes), state->symbol_hz / 1e8,
            available / 1e9, bpc == 8 && needed * 6 / 8 <= available ? "; 6 bpc would fit" : "");
}

static void report_unmodelled(const struct ps_edp_state *state, ps_time time, const char *why)
{
    const struct ps_msa *msa = &state->msa;
    ps_journal_skip(state->journal, PS_RULE_EDP_FORMAT, why);
    PS_RAISE(state->journal, EDP_FORMAT, PS_NOTE, time,
             "the MSA describes %dx%d pixels; %s, so they are not decoded", msa->width, msa->height,
             why);
}

static void judge_content(struct memory *memory, const struct ps_edp_state *state)
{
    const struct ps_msa *msa = &state->msa;
    const int bpc = ps_msa_bpc(msa);
    const ps_time time = memory->msa_time;
    if (!memory->content_waiting)
        return;
    memory->content_waiting = false;
    ps_journal_judged(state->journal, PS_RULE_EDP_FORMAT);
    struct ps_finding finding =
        PS_FINDING(EDP_FORMAT, PS_ERROR, time, .unseen_for = FRAMES_BEFORE_MSA * state->frame_time);
    if (msa->misc1 & PS_MISC1_FORMAT_IN_VSC) {
        report_unmodelled(state, time, "a format that the VSC packet gives is not modelled");
    } else if (ps_msa_is_rgb(msa) && state->panel && bpc > state->panel->bpc) {
        finding = PS_FINDING(EDP_FORMAT, PS_ERROR, time, .unseen_for = finding.unseen_for,
                             PS_MEASURED(bpc, NAN, state->panel->bpc));
        ps_journal_add(state->journal, finding,
                       "the stream has %d bpc, and the panel takes only %d", bpc,
                       state->panel->bpc);
    } else if (ps_msa_is_rgb(msa) && bpc > 8) {
        report_unmodelled(state, time, "more than 8 bits per colour are not modelled");
    } else if (!ps_msa_displayable(msa)) {
        ps_journal_add(
            state->journal, finding,
            "the MSA describes %dx%d %s at %d bpc; a panel takes RGB at 6 or 8 bpc, up to %d "
            "pixels wide",
            msa->width, msa->height, ps_msa_format(msa), bpc, PS_MAX_ACTIVE);
    }
    if (ps_msa_is_rgb(msa) && bpc)
        judge_bandwidth(state, time);
}

// The MSA was wrong from when it came, though only the end of a frame shows it.
static struct ps_finding untrue_msa(const struct memory *memory, enum ps_severity severity,
                                    ps_time time, const struct ps_stream_frame *frame)
{
    return PS_FINDING(EDP_MSA, severity, time,
                      .unseen_for = time - PS_MIN(memory->msa_time, frame->start));
}

static void report_misfit(struct memory *memory, const struct ps_edp_state *state)
{
    const struct ps_msa *msa = &memory->misfit_msa;
    const struct ps_stream_frame *frame = &memory->misfit;
    const bool wrong_height = frame->whole && frame->lines != msa->height;
    if (memory->has_misfit && !(wrong_height ? memory->height_fits : memory->total_fits)) {
        struct ps_finding finding = untrue_msa(memory, PS_ERROR, memory->misfit_time, frame);
        finding.last_time = memory->last_misfit_time;
        ps_journal_add(state->journal, finding,
                       "the MSA says %d active lines in %d, and the stream has %d in %d",
                       msa->height, msa->v_total, frame->whole ? frame->lines : msa->height,
                       frame->v_total ? frame->v_total : msa->v_total);
    }
    memory->has_misfit = memory->height_fits = memory->total_fits = false;
}

static void judge_lines(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                        const struct ps_stream_frame *frame)
{
    const bool has_total = frame->v_total && !ps_edp_refresh_varies(state);
    const bool wrong_height = frame->whole && frame->lines != frame->msa->height,
               wrong_total = has_total && frame->v_total != frame->msa->v_total;
    memory->height_fits |= frame->whole && !wrong_height;
    memory->total_fits |= has_total && !wrong_total;
    if ((wrong_height || wrong_total) && !memory->has_misfit) {
        memory->has_misfit = true;
        memory->misfit = *frame;
        memory->misfit_msa = *frame->msa;
        memory->misfit_time = time;
    }
    memory->last_misfit_time = wrong_height || wrong_total ? time : memory->last_misfit_time;
}

static void judge_clock(const struct memory *memory, const struct ps_edp_state *state, ps_time time,
                        const struct ps_stream_frame *frame)
{
    const struct ps_msa *msa = frame->msa;
    struct ps_finding finding = untrue_msa(memory, PS_ERROR, time, frame);
    if (msa->nvid == 0) {
        ps_journal_add(state->journal, finding,
                       "the MSA has an Nvid of 0, so it gives no pixel clock");
    } else if (frame->line_symbols > 0 &&
               ps_mvid_contradicts(msa, frame->line_symbols, frame->span_symbols)) {
        const double due = ps_mvid_for_line(msa, frame->line_symbols);
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_MSA, PS_ERROR, time, .unseen_for = finding.unseen_for,
                       PS_MEASURED(msa->mvid, due * 0.99, due * 1.01)),
            "the MSA has Mvid %d, Nvid %d and %d pixels a line, but a line lasts %.1f link "
            "clocks, which calls for an Mvid of %.0f",
            msa->mvid, msa->nvid, msa->h_total, frame->line_symbols, due);
    } else if (msa->h_start + msa->width > msa->h_total ||
               msa->v_start + msa->height > msa->v_total) {
        ps_journal_add(state->journal, untrue_msa(memory, PS_WARNING, time, frame),
                       "the MSA starts its %dx%d at %d, %d, which does not fit in %dx%d",
                       msa->width, msa->height, msa->h_start, msa->v_start, msa->h_total,
                       msa->v_total);
    }
}

static void judge_frame(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                        const struct ps_stream_frame *frame)
{
    const struct ps_msa *msa = frame->msa;
    if (frame->endless) {
        struct ps_finding finding = untrue_msa(memory, PS_ERROR, time, frame);
        finding.cause = PS_CAUSE_VBID;
        finding.damage = PS_SYMPTOMS_STREAM;
        ps_journal_add(
            state->journal, finding,
            "%d lines of pixels pass without the vertical blanking flag in VB-ID; the MSA says "
            "that a frame has %d",
            frame->lines, msa->height);
        memory->flag_missing = true;
    }
    if (memory->flag_missing)
        return;
    if (frame->whole)
        ps_journal_judged(state->journal, PS_RULE_EDP_MSA);
    judge_lines(memory, state, time, frame);
    if (!memory->has_odd_msa)
        judge_clock(memory, state, time, frame);
}

static void take_frame(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                       const struct ps_stream_frame *frame)
{
    if (frame->msa && !frame->damaged)
        judge_frame(memory, state, time, frame);
    if (frame->late || frame->endless)
        return;
    // The first frame may come before its MSA, so it takes the blanking between two to show a lack.
    if (memory->frames++ && !memory->msa_since_frame && !frame->damaged && !memory->first_without)
        memory->first_without = frame->start;
    memory->msa_since_frame = false;
}

static void take_msa(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                     struct ps_msa_arrival arrival)
{
    memory->any_msa = memory->msa_since_frame = true;
    if (!arrival.msa || arrival.damaged)
        return;
    const bool same = ps_msa_same_video(arrival.msa, &state->msa);
    if (memory->has_odd_msa && same && !arrival.adopted)
        PS_RAISE(state->journal, EDP_MSA, PS_WARNING, memory->odd_time,
                 "one MSA differs from those before and after it. A sink should pass over it");
    memory->has_odd_msa = !same;
    memory->odd_time = time;
    if (arrival.adopted) {
        report_misfit(memory, state);
        memory->content_waiting = true;
        memory->msa_time = time;
    }
    if (state->signal == PS_SIGNAL_VIDEO)
        judge_content(memory, state);
}

static void end_input(struct memory *memory, const struct ps_edp_state *state)
{
    judge_content(memory, state);
    if (!memory->first_without)
        return;
    if (memory->any_msa)
        PS_RAISE(state->journal, EDP_MSA, PS_WARNING, memory->first_without,
                 "a frame comes without an MSA in the blanking before it");
    else
        ps_journal_add(state->journal,
                       PS_FINDING(EDP_MSA, PS_ERROR, memory->first_without, .unseen_for = PS_NEVER),
                       "frames pass, and no MSA is ever sent");
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_MSA) {
        take_msa(memory, state, event->time, event->msa);
    } else if (event->kind == PS_EDP_LINE && !event->line->muted) {
        judge_content(memory, state);
    } else if (event->kind == PS_EDP_BLANKING && !event->blanking->damaged &&
               event->blanking->vbid & PS_VBID_INTERLACED &&
               !(event->blanking->vbid & PS_VBID_RESERVED)) {
        PS_RAISE(state->journal, EDP_FORMAT, PS_ERROR, event->time,
                 "VB-ID says that the video is interlaced; a panel takes only whole frames");
    } else if (event->kind == PS_EDP_FRAME) {
        take_frame(memory, state, event->time, event->frame);
    } else if (event->kind == PS_EDP_STREAM_END) {
        report_misfit(memory, state);
        memory->frames = 0;
        memory->has_odd_msa = false;
    } else if (event->kind == PS_EDP_END) {
        end_input(memory, state);
    }
}

const struct ps_edp_rule_set ps_msa_rules = {sizeof(struct memory), take};
