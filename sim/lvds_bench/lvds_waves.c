#include "lvds_bench/lvds_waves.h"

#include "lvds/codec/mapping.h"

struct ps_lvds_waves {
    struct ps_tracer *tracer;
    struct ps_step_ring ring;
    struct ps_lvds_format source, panel;
    size_t slot_names[PS_DATA_PAIRS], words[PS_MAX_CHANNELS][PS_DATA_PAIRS], locked, de;
    bool on;
    enum ps_trace_coverage drawing;
    uint64_t levels[PS_MAX_CHANNELS]; // of the last slot drawn; a bit for each pair
    struct ps_lvds_step last;         // only its span and cable, for where the pairs end
};

static const struct ps_value undriven = {.bits = 1, .unknown = 1}, unrecorded = {.unknown = 1};

static bool is_driven(const struct ps_lvds_waves *waves, int channel, int pair)
{
    return channel < waves->source.channels &&
           (pair == PS_CLOCK_PAIR || pair < ps_mapping_pairs(waves->source.mapping));
}

static ps_time edge_time(const struct ps_lvds_step *step, int channel, int pair, int64_t slot)
{
    return ps_clock_edge(&step->sent.span.clock, (double)slot / PS_SLOTS) +
           llround(ps_pair_edge_offset(&step->cable, channel, pair, slot));
}

// Each pair takes the value where its own slot begins.
static void draw_all_pairs(struct ps_lvds_waves *waves, const struct ps_lvds_step *step,
                           int64_t word, struct ps_value value)
{
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        for (int pair = 0; pair < PS_PAIRS; pair++) {
            if (is_driven(waves, channel, pair))
                ps_tracer_value(waves->tracer, ps_pair_role(channel, pair),
                                edge_time(step, channel, pair, word * PS_SLOTS), value);
        }
    }
}

static void draw_receiver(struct ps_lvds_waves *waves, ps_time time, const uint64_t *aligned)
{
    for (int channel = 0; channel < waves->panel.channels; channel++) {
        for (int pair = 0; pair < ps_mapping_pairs(waves->panel.mapping); pair++) {
            // Slot 0 is put on top, so that a word reads in the order of its pair's waveform.
            uint64_t slots = 0;
            for (int slot = 0; aligned && slot < PS_SLOTS; slot++)
                slots = slots << 1 | (*aligned >> (28 * channel + PS_SLOTS * pair + slot) & 1);
            ps_tracer_output(waves->tracer, waves->words[channel][pair], time, aligned, slots,
                             PS_SLOTS);
        }
    }
    const int de_bit = 2 * PS_SLOTS + (waves->panel.mirror ? PS_SLOTS - 1 : 0);
    ps_tracer_output(waves->tracer, waves->locked, time, aligned, aligned && *aligned >> 63, 1);
    ps_tracer_output(waves->tracer, waves->de, time, aligned, aligned && *aligned >> de_bit & 1, 1);
}

static void set_drawing(struct ps_lvds_waves *waves, const struct ps_lvds_step *step, int64_t word,
                        enum ps_trace_coverage coverage, bool on)
{
    const ps_time time = ps_clock_edge(&step->sent.span.clock, (double)word);
    if (waves->drawing == PS_COVER_EVERYTHING && coverage != PS_COVER_EVERYTHING) {
        ps_tracer_beat(waves->tracer, time, 0, NULL);
        draw_receiver(waves, time, NULL);
        for (int pair = 0; pair < ps_mapping_pairs(waves->source.mapping); pair++)
            ps_recorder_text(waves->tracer->recorder, waves->slot_names[pair], time, "");
    }
    if (coverage == PS_COVER_NOTHING && (waves->drawing != coverage || waves->on != on))
        draw_all_pairs(waves, step, word, on ? unrecorded : undriven);
    waves->drawing = coverage;
    waves->on = on;
}

static void draw_word(struct ps_lvds_waves *waves, const struct ps_lvds_step *step, size_t clock,
                      bool first)
{
    for (int slot = 0; slot < PS_SLOTS; slot++) {
        const int64_t number = (step->sent.span.first + (int64_t)clock) * PS_SLOTS + slot;
        for (int channel = 0; channel < step->sent.channels; channel++) {
            const uint64_t levels = step->words[channel][clock] >> slot;
            for (int pair = 0; pair < PS_PAIRS; pair++) {
                const uint64_t level = levels >> 8 * pair & 1;
                if (is_driven(waves, channel, pair) &&
                    ((first && slot == 0) || level != (waves->levels[channel] >> pair & 1)))
                    ps_tracer_value(waves->tracer, ps_pair_role(channel, pair),
                                    edge_time(step, channel, pair, number),
                                    (struct ps_value){.bits = level});
                waves->levels[channel] = (waves->levels[channel] & ~(1U << pair)) | level << pair;
            }
        }
        for (int pair = 0; waves->drawing == PS_COVER_EVERYTHING && pair < step->sent.pairs; pair++)
            ps_recorder_text(waves->tracer->recorder, waves->slot_names[pair],
                             edge_time(step, 0, pair, number),
                             ps_lvds_slot_name(waves->source, pair, slot));
    }
}

static void draw_step(void *context, const void *item)
{
    struct ps_lvds_waves *waves = context;
    const struct ps_lvds_step *step = item;
    const struct ps_span *span = &step->sent.span;
    ps_tracer_advance(waves->tracer, step->from);
    if (step->sent.channels == 0 && waves->on)
        set_drawing(waves, &waves->last,
                    waves->last.sent.span.first + (int64_t)waves->last.sent.span.count,
                    PS_COVER_NOTHING, false);
    if (span->count == 0)
        return;
    waves->last.sent = step->sent;
    waves->last.cable = step->cable;
    if (!ps_tracer_covers_any(waves->tracer, ps_span_time(span, 0),
                              ps_span_time(span, (int64_t)span->count))) {
        set_drawing(waves, step, span->first, PS_COVER_NOTHING, true);
        return;
    }
    const uint32_t *pixels = step->received.stream.pixels;
    for (size_t clock = 0; clock < span->count; clock++) {
        const ps_time time = ps_span_time(span, (int64_t)clock);
        const bool first = waves->drawing == PS_COVER_NOTHING;
        const unsigned beat = step->received.stream.beats[clock];
        set_drawing(waves, step, span->first + (int64_t)clock,
                    ps_tracer_coverage(waves->tracer, time), true);
        if (waves->drawing != PS_COVER_NOTHING)
            draw_word(waves, step, clock, first);
        if (waves->drawing == PS_COVER_EVERYTHING) {
            ps_tracer_beat(waves->tracer, time, beat, pixels);
            draw_receiver(waves, time, &step->received.aligned[clock]);
        }
        pixels += beat & PS_BEAT_COUNT;
    }
}

static void declare_channel(struct ps_lvds_waves *waves, int channel)
{
    static const char *const names[PS_DATA_PAIRS] = {"d0_slot", "d1_slot", "d2_slot", "d3_slot"};
    const char *group = channel ? "Second channel" : "Pairs";
    const int pairs =
        PS_MAX(ps_mapping_pairs(waves->source.mapping), ps_mapping_pairs(waves->panel.mapping));
    for (int step = 0; step <= pairs; step++) {
        const int pair = step ? step - 1 : PS_CLOCK_PAIR;
        ps_tracer_declare_pin(waves->tracer, group, ps_pair_role(channel, pair), 1);
        ps_tracer_value(waves->tracer, ps_pair_role(channel, pair), 0, undriven);
        if (channel == 0 && step && is_driven(waves, channel, pair))
            waves->slot_names[pair] = ps_recorder_declare(
                waves->tracer->recorder, group,
                (struct ps_vcd_variable){"source", names[pair], PS_SIGNAL_TEXT, 1});
    }
}

struct ps_lvds_waves *ps_lvds_waves_create(struct ps_tracer *tracer, struct ps_lvds_format source,
                                           struct ps_lvds_format panel)
{
    static const char *const names[PS_MAX_CHANNELS][PS_DATA_PAIRS] = {
        {"word0", "word1", "word2", "word3"}, {"word0_b", "word1_b", "word2_b", "word3_b"}};
    struct ps_lvds_waves *waves = PS_NEW(struct ps_lvds_waves);
    waves->tracer = tracer;
    waves->source = source;
    waves->panel = panel;
    waves->ring =
        ps_step_ring_create(sizeof(struct ps_lvds_step), tracer ? draw_step : NULL, waves);
    if (!tracer)
        return waves;
    ps_tracer_declare_pin(tracer, "DDC", PS_ROLE_VEDID, 0);
    ps_tracer_declare_pin(tracer, "DDC", PS_ROLE_SCL, 1);
    ps_tracer_declare_pin(tracer, "DDC", PS_ROLE_SDA, 1);
    ps_tracer_declare_track(tracer, "DDC", PS_TRACK_DDC, "ddc_byte");
    for (int channel = 0; channel < PS_MAX(source.channels, panel.channels); channel++)
        declare_channel(waves, channel);
    waves->locked = ps_tracer_declare_output(tracer, "locked", 1);
    for (int channel = 0; channel < PS_MIN(panel.channels, PS_MAX_CHANNELS); channel++) {
        for (int pair = 0; pair < ps_mapping_pairs(panel.mapping); pair++)
            waves->words[channel][pair] =
                ps_tracer_declare_output(tracer, names[channel][pair], PS_SLOTS);
    }
    waves->de = ps_tracer_declare_output(tracer, "de", 1);
    ps_tracer_declare_pixels(tracer, panel.channels);
    return waves;
}

struct ps_lvds_step *ps_lvds_waves_next_step(struct ps_lvds_waves *waves, ps_time from)
{
    struct ps_lvds_step *step = ps_step_ring_next(&waves->ring);
    step->from = from;
    step->sent = (struct ps_pair_block){.words = {step->words[0], step->words[1]}};
    return step;
}

void ps_lvds_waves_finish(struct ps_lvds_waves *waves)
{
    ps_step_ring_drain(&waves->ring);
}

void ps_lvds_waves_destroy(struct ps_lvds_waves *waves)
{
    if (waves)
        free(waves->ring.steps);
    free(waves);
}
