#include "edp_bench/edp_waves.h"

#include "bench/step_ring.h"

struct ps_edp_waves {
    struct ps_tracer *tracer;
    int lanes;
    size_t symbol_variables[PS_MAX_LANES];
    bool lanes_on;
    enum ps_trace_coverage drawing;
    struct ps_step_ring ring;
};

static void draw_unrecorded(struct ps_edp_waves *waves, ps_time time, int lanes_on)
{
    for (int lane = 0; lane < waves->lanes; lane++)
        ps_tracer_value(waves->tracer, ps_lane_role(lane), time,
                        (struct ps_value){.bits = lane < lanes_on ? 0 : PS_LANE_WORD_MASK,
                                          .unknown = PS_LANE_WORD_MASK});
    ps_tracer_value(waves->tracer, PS_ROLE_LINK_CLK, time,
                    (struct ps_value){.unknown = lanes_on > 0});
}

static void set_drawing(struct ps_edp_waves *waves, enum ps_trace_coverage coverage, ps_time time,
                        int lanes_on)
{
    if (waves->drawing == PS_COVER_EVERYTHING && coverage != PS_COVER_EVERYTHING) {
        ps_tracer_beat(waves->tracer, time, 0, NULL);
        for (int lane = 0; lane < waves->lanes; lane++)
            ps_recorder_text(waves->tracer->recorder, waves->symbol_variables[lane], time, "");
    }
    if (coverage == PS_COVER_NOTHING &&
        (waves->drawing != coverage || waves->lanes_on != (lanes_on > 0)))
        draw_unrecorded(waves, time, lanes_on);
    waves->drawing = coverage;
    waves->lanes_on = lanes_on > 0;
}

// The lanes change as the clock falls, and the receiver's outputs as it rises.
static void draw_clock(struct ps_edp_waves *waves, const struct ps_edp_step *step, size_t clock,
                       ps_time falls, ps_time rises, const uint32_t *pixels)
{
    const struct ps_sent_block *sent = &step->sent;
    // Lanes beyond these have no pin to arrive at.
    const int lanes = PS_MIN(sent->lanes.lanes, waves->lanes);
    ps_tracer_value(waves->tracer, PS_ROLE_LINK_CLK, falls, (struct ps_value){.bits = 0});
    for (int lane = 0; lane < lanes; lane++)
        ps_tracer_value(waves->tracer, ps_lane_role(lane), falls,
                        (struct ps_value){.bits = sent->words[lane][clock]});
    ps_tracer_value(waves->tracer, PS_ROLE_LINK_CLK, rises, (struct ps_value){.bits = 1});
    if (waves->drawing != PS_COVER_EVERYTHING)
        return;
    ps_tracer_beat(waves->tracer, rises, step->received.beats[clock], pixels);
    for (size_t symbol = 2 * clock; symbol < 2 * clock + 2; symbol++) {
        for (int lane = 0; lane < lanes; lane++)
            ps_recorder_text(
                waves->tracer->recorder, waves->symbol_variables[lane], symbol % 2 ? rises : falls,
                ps_symbol_show(sent->symbols[lane][symbol], sent->signals[symbol]).text);
    }
}

static void draw_step(void *context, const void *item)
{
    struct ps_edp_waves *waves = context;
    const struct ps_edp_step *step = item;
    const struct ps_lane_block *block = &step->sent.lanes;
    const struct ps_span *span = &block->span;
    const ps_time half = (ps_time)(span->clock.period_ps / 2);
    ps_tracer_advance(waves->tracer, step->from);
    if (block->lanes == 0)
        set_drawing(waves, PS_COVER_NOTHING, step->from + 1, 0);
    if (span->count == 0)
        return;
    const ps_time first = ps_span_time(span, 0);
    if (!ps_tracer_covers_any(waves->tracer, first, ps_span_time(span, (int64_t)span->count))) {
        set_drawing(waves, PS_COVER_NOTHING, first - half, block->lanes);
        return;
    }
    const uint32_t *pixels = step->received.pixels;
    for (size_t clock = 0; clock < span->count; clock++) {
        const ps_time time = ps_span_time(span, (int64_t)clock);
        set_drawing(waves, ps_tracer_coverage(waves->tracer, time), time - half, block->lanes);
        if (waves->drawing != PS_COVER_NOTHING)
            draw_clock(waves, step, clock, time - half, time, pixels);
        pixels += step->received.beats[clock] & PS_BEAT_COUNT;
    }
}

struct ps_edp_waves *ps_edp_waves_create(struct ps_tracer *tracer, int lanes)
{
    static const char *const names[PS_MAX_LANES] = {"symbol0", "symbol1", "symbol2", "symbol3"};
    struct ps_edp_waves *waves = PS_NEW(struct ps_edp_waves);
    waves->tracer = tracer;
    waves->lanes = PS_MIN(lanes, PS_MAX_LANES);
    waves->ring = ps_step_ring_create(sizeof(struct ps_edp_step), tracer ? draw_step : NULL, waves);
    if (!tracer)
        return waves;
    ps_tracer_declare_pin(tracer, "AUX", PS_ROLE_HPD, 1);
    ps_tracer_declare_pin(tracer, "AUX", PS_ROLE_AUX, 1);
    ps_tracer_declare_track(tracer, "AUX", PS_TRACK_AUX, "transaction");
    ps_tracer_declare_track(tracer, "AUX", PS_TRACK_TRAINING, "training");
    ps_tracer_declare_track(tracer, "Main link", PS_TRACK_LINK, "lanes_carry");
    ps_tracer_declare_pin(tracer, "Main link", PS_ROLE_LINK_CLK, 1);
    for (int lane = 0; lane < waves->lanes; lane++)
        ps_tracer_declare_pin(tracer, "Main link", ps_lane_role(lane), PS_LANE_WORD_BITS);
    for (int lane = 0; lane < waves->lanes; lane++)
        waves->symbol_variables[lane] =
            ps_recorder_declare(tracer->recorder, "Before scrambling",
                                (struct ps_vcd_variable){"source", names[lane], PS_SIGNAL_TEXT, 1});
    ps_tracer_declare_pixels(tracer, lanes);
    draw_unrecorded(waves, 0, 0);
    return waves;
}

struct ps_edp_step *ps_edp_waves_next_step(struct ps_edp_waves *waves, ps_time from)
{
    struct ps_edp_step *step = ps_step_ring_next(&waves->ring);
    step->from = from;
    step->sent.lanes = (struct ps_lane_block){0};
    step->sent.keeps_symbols = waves->tracer;
    return step;
}

void ps_edp_waves_finish(struct ps_edp_waves *waves)
{
    ps_step_ring_drain(&waves->ring);
}

void ps_edp_waves_destroy(struct ps_edp_waves *waves)
{
    if (waves)
        free(waves->ring.steps);
    free(waves);
}
