// No lane of a running link is x or z.
//
// Before the lanes start they may be anything, and so they may when a transmitter is reset or shut
// down outside its video. A long z is an open lane, which the wiring rules report.
#include "edp/rules/rule_sets.h"

#include "base/text.h"

enum {
    JOINED_SYMBOLS = 16, // blocks this close are one stretch
    SKEW_SYMBOLS = 32,   // a lane may start this much after lane 0, with its words' rounding
    OPEN_SYMBOLS = 64,   // from this length a z is a lane that stands still
    CHUNK_SYMBOLS = 512, // the symbol errors that it causes are timed no better than this
};

struct stretch {
    bool open, unknown;
    ps_time from, to;
    enum ps_edp_signal signal; // that the lanes carried before it
    bool in_running_link;
    char place[80];
};

struct memory {
    struct stretch lanes[PS_MAX_LANES];
    int frames, last_y; // so far
};

static void report(const struct stretch *stretch, const struct ps_edp_state *state, int lane,
                   bool ends)
{
    const ps_time margin = ps_edp_symbol_times(state, CHUNK_SYMBOLS);
    // A serial lane has no clock beside it to show whether the dump went on.
    const bool may_be_unrecorded =
        state->last_gap >= stretch->from - margin && state->last_gap <= stretch->to;
    const double symbols = round(ps_seconds(stretch->to - stretch->from) * state->symbol_hz) + 2;
    if (!stretch->unknown && symbols > OPEN_SYMBOLS)
        return;
    ps_journal_add(
        state->journal,
        PS_FINDING(PICTURE_UNKNOWN, may_be_unrecorded ? PS_WARNING : PS_ERROR, stretch->from,
                   .last_time = stretch->to, .subject = lane, .wires = 1U << lane,
                   .unseen_for = margin,
                   .damage = ps_rule_info(PS_RULE_PICTURE_UNKNOWN)->explains_if_shown &
                             ~(unsigned)PS_SYMPTOM_SYMBOL_ERRORS,
                   .until = ends ? stretch->to + margin + ps_edp_recovery_time(state) : 0),
        "lane %d is %c for %s, from %s%s", lane, stretch->unknown ? 'x' : 'z',
        ends ? ps_show(symbols / state->symbol_hz, PS_UNIT_SECONDS).text : "the rest of the input",
        *stretch->place ? stretch->place : "a point after the training has begun",
        may_be_unrecorded ? "; or else the dump stops there" : "");
}

// `restarts`: training begins again after it.
static void close_stretch(struct stretch *stretch, const struct ps_edp_state *state, int lane,
                          bool restarts)
{
    if (stretch->open && lane < state->lanes &&
        (stretch->in_running_link ||
         (restarts && stretch->unknown && stretch->signal == PS_SIGNAL_VIDEO)))
        report(stretch, state, lane, true);
    stretch->open = false;
}

static void take_bits(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                      struct ps_unknown_bits bits)
{
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct stretch *stretch = &memory->lanes[lane];
        if (!((bits.unknown | bits.undriven) >> lane & 1))
            continue;
        // The parser lags, so one that has not been placed yet is not closed either.
        const bool apart = time - stretch->to > ps_edp_symbol_times(state, JOINED_SYMBOLS);
        if (stretch->open && apart &&
            (stretch->in_running_link || !ps_signal_is_stream(stretch->signal)))
            close_stretch(stretch, state, lane, false);
        if (!stretch->open)
            *stretch = (struct stretch){.open = true, .from = time, .signal = state->signal};
        stretch->unknown |= bits.unknown >> lane & 1;
        stretch->to = bits.to;
    }
}

static void take_line(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                      const struct ps_stream_line *line)
{
    memory->frames += line->y == 0;
    memory->last_y = line->y;
    for (struct stretch *stretch = memory->lanes; stretch < memory->lanes + PS_MAX_LANES;
         stretch++) {
        if (!stretch->open || *stretch->place || stretch->from < time || stretch->from > line->end)
            continue;
        const int x = (int)((double)(stretch->from - time) / (double)PS_MAX(line->end - time, 1) *
                            (state->has_msa ? state->msa.width : 0));
        if (line->y < 0 || !state->has_msa)
            PS_FORMAT(stretch->place, "within an active line");
        else
            PS_FORMAT(stretch->place, "about x=%d in line y=%d of frame %d", x, line->y,
                      memory->frames - 1);
    }
}

static void take_blanking(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    const ps_time skew = ps_edp_symbol_times(state, SKEW_SYMBOLS);
    for (struct stretch *stretch = memory->lanes; stretch < memory->lanes + PS_MAX_LANES;
         stretch++) {
        if (!stretch->open || time < stretch->from + skew)
            continue;
        stretch->in_running_link |=
            stretch->to > state->stream_start + skew || ps_signal_is_stream(stretch->signal);
        if (!*stretch->place)
            PS_FORMAT(stretch->place, "%s",
                      stretch->from < state->stream_start && !ps_signal_is_stream(stretch->signal)
                          ? "before the stream begins"
                      : state->signal == PS_SIGNAL_IDLE ? "within the idle pattern"
                                                        : "within the video's blanking");
    }
}

static void end_session(struct memory *memory, const struct ps_edp_state *state)
{
    const bool shut_down = ps_shadow_asleep(&state->dpcd);
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct stretch *stretch = &memory->lanes[lane];
        const bool after_video =
            stretch->signal == PS_SIGNAL_IDLE && state->carried[PS_SIGNAL_VIDEO];
        const bool cuts_link = stretch->open && stretch->unknown && !stretch->in_running_link &&
                               lane < state->lanes && stretch->signal != PS_SIGNAL_NONE &&
                               stretch->from >= state->stream_start && !after_video && !shut_down &&
                               (!state->power_recorded || state->powered);
        if (cuts_link && stretch->signal == PS_SIGNAL_VIDEO && !*stretch->place &&
            memory->last_y >= 0)
            PS_FORMAT(stretch->place, "after line y=%d of frame %d", memory->last_y,
                      memory->frames - 1);
        if (cuts_link)
            report(stretch, state, lane, false);
        close_stretch(stretch, state, lane, false);
    }
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_BLANKING) {
        ps_journal_judged(state->journal, PS_RULE_PICTURE_UNKNOWN);
        take_blanking(memory, state, event->time);
    } else if (event->kind == PS_EDP_LINE) {
        take_line(memory, state, event->time, event->line);
    } else if (event->kind == PS_EDP_UNKNOWN_BITS) {
        take_bits(memory, state, event->time, event->bits);
    } else if (event->kind == PS_EDP_ROUND) {
        for (int lane = 0; lane < event->round->lanes; lane++) {
            struct stretch *stretch = &memory->lanes[lane];
            stretch->in_running_link |= stretch->open && stretch->unknown &&
                                        stretch->to >= event->time &&
                                        !ps_status_of_lane(event->round->status, lane);
        }
    } else if (event->kind == PS_EDP_LINK && ps_signal_is_pattern(event->link.signal)) {
        for (int lane = 0; lane < PS_MAX_LANES; lane++) {
            if (memory->lanes[lane].to < event->time + ps_edp_symbol_times(state, CHUNK_SYMBOLS))
                close_stretch(&memory->lanes[lane], state, lane, true);
        }
    } else if (ps_edp_ends_session(event)) {
        end_session(memory, state);
    }
}

const struct ps_edp_rule_set ps_unknown_bit_rules = {sizeof(struct memory), take};
