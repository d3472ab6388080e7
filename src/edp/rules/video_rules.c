// That lanes which are driven come to carry video, and that it does not stop while the panel is
// lit.
#include "edp/rules/rule_sets.h"

#include "video/timing.h"

enum {
    // Three idle lines, in which a stream would have shown a BS.
    LONG_ENOUGH = 3 * PS_IDLE_LINE_SYMBOLS,
    // A source may mute the line or two that it is in when the video starts or stops.
    FEW_LINES = 2,
};

struct memory {
    int64_t lines, muted_lines;
    ps_time muted_time;
    int64_t unrecognised, errors, plain; // symbols, outside any stream
    ps_time unrecognised_time;

    // Since the last line, if nothing has happened that would excuse a pause
    ps_time last_line;
    bool flagged; // the source has said that there is no video, or has turned the lanes off
    bool lit;     // the backlight has been on throughout
    ps_time frame_time;
    struct ps_msa msa;
};

static void judge_pause(struct memory *memory, const struct ps_edp_state *state, ps_time now,
                        bool resumes)
{
    const ps_time since = memory->last_line, pause = now - since;
    memory->last_line = 0;
    if (!since || !memory->frame_time || pause <= PS_PAUSE_FRAMES * memory->frame_time ||
        state->last_gap >= since)
        return;
    if (ps_edp_feature_on(state, PS_DPCD_SELF_REFRESH) || ps_edp_refresh_varies(state)) {
        ps_journal_skip(
            state->journal, PS_RULE_EDP_NO_VIDEO,
            "the video pauses under self refresh or variable refresh, which are not modelled");
        return;
    }
    // With no backlight to go by, video that ends or changes its mode is taken to be meant to.
    const bool unlit = state->backlight_recorded && !memory->lit,
               goes_on = resumes && ps_msa_same_video(&memory->msa, &state->msa);
    if (memory->flagged && (unlit || (!memory->lit && !goes_on)))
        return;
    // The source had got its video going, so of other faults only an unplug can have stopped it.
    const bool is_unplugged = state->hpd_recorded && !state->hpd_high;
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_NO_VIDEO, memory->flagged && !memory->lit ? PS_WARNING : PS_ERROR,
                              since, .cause = PS_CAUSE_VIDEO_STOPS,
                              .symptom = is_unplugged ? PS_SYMPTOM_NO_VIDEO : 0, .last_time = now,
                              .until = resumes ? now + 2 * memory->frame_time : 0,
                              // The size is the MSA's, which a pause does not change.
                              .damage = (PS_SYMPTOMS_RASTER & ~PS_SYMPTOM_WRONG_SIZE) |
                                        PS_SYMPTOM_BAD_STREAM | PS_SYMPTOM_VIDEO_INTERVAL),
                   "the video stops for %s, or %.1f frames, %s",
                   ps_show(ps_seconds(pause), PS_UNIT_SECONDS).text,
                   (double)pause / (double)memory->frame_time,
                   !memory->flagged ? "though VB-ID says that it runs"
                   : memory->lit    ? "while the backlight is on"
                                    : "and then goes on as before");
}

static void take_line(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                      const struct ps_stream_line *line)
{
    if (line->muted) {
        memory->muted_time = memory->muted_lines ? memory->muted_time : time;
        memory->muted_lines += !line->damaged;
        return;
    }
    ps_journal_judged(state->journal, PS_RULE_EDP_NO_VIDEO);
    memory->lines++;
    if (time - memory->last_line > memory->frame_time)
        judge_pause(memory, state, time, true);
    memory->last_line = line->end;
    memory->flagged = false;
    memory->lit = state->backlight_on;
}

static void judge_no_video(const struct memory *memory, const struct ps_edp_state *state)
{
    static const enum ps_edp_signal furthest_first[] = {PS_SIGNAL_VIDEO, PS_SIGNAL_IDLE,
                                                        PS_SIGNAL_TPS4,  PS_SIGNAL_TPS3,
                                                        PS_SIGNAL_TPS2,  PS_SIGNAL_TPS1};
    const enum ps_edp_signal *furthest = furthest_first,
                             *end = furthest_first + PS_COUNT(furthest_first);
    while (furthest < end && !state->carried[*furthest])
        furthest++;
    const bool has_stream = furthest < end && ps_signal_is_stream(*furthest);
    if (memory->muted_lines > FEW_LINES)
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_NO_VIDEO, PS_ERROR, memory->muted_time, .cause = PS_CAUSE_VBID),
            "%lld lines of pixels are sent, but VB-ID has the no-video flag throughout",
            (long long)memory->muted_lines);
    else if (state->training_unfinished)
        ps_journal_skip(state->journal, PS_RULE_EDP_NO_VIDEO, "training did not succeed");
    else if (!has_stream && memory->unrecognised - memory->plain > LONG_ENOUGH)
        PS_RAISE(state->journal, EDP_NO_VIDEO, PS_ERROR, memory->unrecognised_time,
                 "the lanes carry no stream that can be followed; %.1f %% of lane 0's symbols are "
                 "illegal 8b/10b codes or have the wrong disparity",
                 100.0 * (double)memory->errors / (double)memory->unrecognised);
    else if (furthest < end && *furthest == PS_SIGNAL_VIDEO && !state->last_gap)
        PS_RAISE(state->journal, EDP_NO_VIDEO, PS_WARNING, state->last_video,
                 "VB-ID says that video runs, but no line of pixels comes");
    else if (furthest < end && *furthest != PS_SIGNAL_VIDEO)
        PS_RAISE(state->journal, EDP_NO_VIDEO, PS_WARNING, state->last_word,
                 "the lanes get no further than %s, and never carry video",
                 ps_edp_signal_name(*furthest));
}

// A pause counts only on a link that is sound, awake and not being trained.
static bool excuses_pause(const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    return event->kind == PS_EDP_SYMBOL_ERRORS ||
           (event->kind == PS_EDP_UNKNOWN_BITS &&
            (event->bits.unknown | event->bits.undriven) & ((1U << state->lanes) - 1)) ||
           event->kind == PS_EDP_PATTERN || event->kind == PS_EDP_SUPPLY ||
           (event->kind == PS_EDP_BLANKING && event->blanking->damaged) ||
           (event->kind == PS_EDP_WIRING && event->wiring->what == PS_WIRING_STILL &&
            event->wiring->lane < state->lanes) ||
           (event->kind == PS_EDP_LINK && !ps_signal_is_stream(event->link.signal)) ||
           (event->kind == PS_EDP_HPD && event->hpd.what == PS_HPD_REPLUGGED) ||
           (event->kind == PS_EDP_ACCESS && ps_shadow_asleep(&state->dpcd));
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_LINE) {
        take_line(memory, state, event->time, event->line);
    } else if (excuses_pause(state, event)) {
        if (!memory->flagged && ps_signal_is_stream(ps_edp_signal_at(state, event->time - 1)))
            judge_pause(memory, state, PS_MIN(event->time, state->last_video), false);
        memory->last_line = 0;
    } else if (event->kind == PS_EDP_FRAME) {
        memory->frame_time = state->has_msa ? state->frame_time : 0;
        memory->msa = state->msa;
    } else if (event->kind == PS_EDP_LINK && event->link.signal == PS_SIGNAL_IDLE) {
        memory->flagged |= event->time - memory->last_line <= PS_PAUSE_FRAMES * memory->frame_time;
    } else if (event->kind == PS_EDP_BACKLIGHT) {
        // It may come on in the blanking after the last line.
        memory->lit =
            event->on && (memory->lit || event->time - memory->last_line < memory->frame_time);
    } else if (event->kind == PS_EDP_UNRECOGNISED) {
        memory->unrecognised_time = memory->unrecognised ? memory->unrecognised_time : event->time;
        memory->unrecognised += (int64_t)event->unrecognised.symbols;
        memory->plain += event->unrecognised.plain_zeros ? (int64_t)event->unrecognised.symbols : 0;
        memory->errors += (int64_t)event->unrecognised.errors;
    } else if (event->kind == PS_EDP_END) {
        judge_pause(memory, state, state->last_word, false);
        if (memory->lines == 0)
            judge_no_video(memory, state);
    }
}

const struct ps_edp_rule_set ps_video_rules = {sizeof(struct memory), take};
