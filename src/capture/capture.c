#include "capture/capture.h"

#include "base/pipeline.h"
#include "capture/lane_sampler.h"
#include "capture/pair_sampler.h"
#include "capture/serial_sampler.h"
#include "capture/symbol_dump.h"
#include "signals/signal_finder.h"
#include "trace/trace_file.h"

struct ps_capture {
    struct ps_capture_options options;
    struct ps_symbol_dump *dump;
    struct ps_trace *trace;
    struct ps_bindings bindings;
    bool played;
};

// Some changes, read on one thread to be played on the other.
struct batch {
    size_t count;
    bool last;
    ps_time time;
    double progress;
    struct ps_change changes[4 * PS_TRACE_BATCH];
};

enum destination { TO_PAIR_SAMPLER, TO_SERIAL_SAMPLER, TO_LANE_SAMPLER, TO_SLOW_PIN };

// One play of a trace.
struct player {
    const struct ps_pin_sink *sink;
    struct tapped {
        enum ps_role role;
        enum destination destination;
        bool real, inverted;
        uint64_t mask;
    } taps[PS_ROLE_COUNT + 1]; // AUX may have two
    struct ps_lane_sampler lanes;
    struct ps_serial_sampler serial;
    struct ps_pair_sampler pairs;

    const struct ps_capture_options *options;
    struct ps_capture_summary *summary;
    bool done;
    struct batch batches[PS_PIPELINE_DEPTH];
    // The reading thread's
    struct ps_trace *trace;
    struct ps_error *error;
    bool drained;
};

struct ps_capture *ps_capture_open(const char *path, const struct ps_capture_options *options,
                                   struct ps_error *error)
{
    struct ps_capture *capture = PS_NEW(struct ps_capture);
    capture->options = *options;
    if (!ps_is_symbol_dump(path))
        capture->trace = ps_trace_open(path, error);
    else if (options->signal_count)
        ps_error_set(error, "%s: a symbol dump has no signals for --signal to name", path);
    else
        capture->dump = ps_symbol_dump_open(path, options->lanes, options->rate_mbps, error);
    if (capture->dump ||
        (capture->trace && ps_find_signals(capture->trace, options->signals, options->signal_count,
                                           &capture->bindings, error)))
        return capture;
    ps_capture_close(capture);
    return NULL;
}

const struct ps_bindings *ps_capture_bindings(const struct ps_capture *capture)
{
    return &capture->bindings;
}

const struct ps_trace *ps_capture_trace(const struct ps_capture *capture)
{
    return capture->trace;
}

ps_time ps_capture_resolution(const struct ps_capture *capture)
{
    return capture->trace ? capture->trace->resolution : 1;
}

static enum destination destination_of(enum ps_role role, int width)
{
    if (!ps_role_is_fast(role))
        return TO_SLOW_PIN;
    if (ps_role_is(role, PS_KIND_PAIR))
        return TO_PAIR_SAMPLER;
    return ps_role_is(role, PS_KIND_LANE) && width == 1 ? TO_SERIAL_SAMPLER : TO_LANE_SAMPLER;
}

static struct player *create_player(struct ps_capture *capture, const struct ps_pin_sink *sink)
{
    struct ps_trace *trace = capture->trace;
    struct player *player = PS_NEW(struct player);
    player->sink = player->lanes.sink = player->serial.sink = player->pairs.sink = sink;
    player->pairs.strobe_window_ps = capture->options.strobe_window_ps;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_binding *binding = &capture->bindings.roles[role];
        if (!binding->used)
            continue;
        const struct ps_signal *signal = &trace->signals.items[binding->slice.signal];
        const int width = binding->slice.width;
        const struct tapped tapped = {role, destination_of(role, width),
                                      signal->kind == PS_SIGNAL_REAL, binding->inverted,
                                      binding->inverted ? ps_low_bits(width) : 0};
        player->taps[ps_trace_tap(trace, signal, binding->slice.lowest, width)] = tapped;
        if (binding->partner.width)
            player->taps[ps_trace_tap(trace, &trace->signals.items[binding->partner.signal],
                                      binding->partner.lowest, 1)] = tapped;
        if (ps_role_is(role, PS_KIND_LANE) && width > 1)
            player->lanes.widths[ps_role_info(role)->lane] = width;
    }
    return player;
}

static void flush(struct player *player, ps_time now)
{
    ps_lane_sampler_flush(&player->lanes, now);
    ps_serial_sampler_flush(&player->serial, now);
    ps_pair_sampler_flush(&player->pairs, now);
}

static void play_pin(struct player *player, const struct tapped *tap,
                     const struct ps_change *change)
{
    struct ps_pin_change pin = {.time = change->time, .role = tap->role};
    if (tap->real && !change->value.unknown) {
        pin.level = PS_ANALOG;
        pin.volts = tap->inverted ? -change->value.real : change->value.real;
    } else if (change->value.unknown) {
        pin.level = change->value.bits && !tap->real ? PS_UNDRIVEN : PS_UNKNOWN;
    } else {
        pin.level = change->value.bits ^ tap->mask ? PS_HIGH : PS_LOW;
    }
    flush(player, change->time);
    if (player->sink->pin)
        player->sink->pin(player->sink->context, &pin);
}

static void play_changes(struct player *player, const struct ps_change *changes, size_t count)
{
    for (const struct ps_change *change = changes; change < changes + count; change++) {
        const struct tapped *tap = &player->taps[change->tap];
        const struct ps_value value = {.bits = change->value.bits ^
                                               (tap->mask & ~change->value.unknown),
                                       .unknown = change->value.unknown};
        if (tap->destination == TO_PAIR_SAMPLER)
            ps_pair_sampler_change(&player->pairs, tap->role, change->time, value);
        else if (tap->destination == TO_SLOW_PIN)
            play_pin(player, tap, change);
        else if (tap->destination == TO_SERIAL_SAMPLER)
            ps_serial_sampler_change(&player->serial, tap->role, change->time, value);
        else
            ps_lane_sampler_change(&player->lanes, tap->role, change->time, value);
    }
}

static void read_batch(void *context, void *item)
{
    struct player *player = context;
    struct batch *batch = item;
    batch->count = 0;
    while (!player->drained && batch->count + PS_TRACE_BATCH <= PS_COUNT(batch->changes)) {
        size_t count = 0;
        player->drained =
            !ps_trace_read(player->trace, batch->changes + batch->count, &count, player->error) ||
            count == 0;
        batch->count += count;
    }
    batch->last = player->drained;
    batch->time = player->trace->time;
    batch->progress = player->trace->progress;
}

static void play_batch(void *context, void *item)
{
    struct player *player = context;
    const struct batch *batch = item;
    const struct ps_capture_options *options = player->options;
    struct ps_capture_summary *summary = player->summary;
    for (const struct ps_change *change = batch->changes;
         options->fingerprinted && change < batch->changes + batch->count; change++)
        summary->fingerprint += ps_change_fingerprint(ps_role_name(player->taps[change->tap].role),
                                                      change->time, change->value);
    play_changes(player, batch->changes, batch->count);
    if (options->progress)
        options->progress(batch->progress, batch->time);
    player->done = batch->last;
}

static bool play_trace(struct ps_capture *capture, const struct ps_pin_sink *sink,
                       struct ps_capture_summary *summary, struct ps_error *error)
{
    struct player *player = create_player(capture, sink);
    struct ps_trace *trace = player->trace = capture->trace;
    struct ps_pipeline pipeline = {read_batch, play_batch, .context = player};
    player->options = &capture->options;
    player->summary = summary;
    player->error = error;
    while (!player->done)
        ps_pipeline_push(&pipeline, &player->batches[ps_pipeline_slot(&pipeline)], true);
    ps_pipeline_close(&pipeline);
    flush(player, trace->time);
    ps_pair_sampler_finish(&player->pairs, trace->time);
    summary->unknown_clock = player->pairs.unknown_clock;
    summary->unclocked = player->pairs.channels[0].unclocked;
    free(player);
    summary->end = trace->time;
    summary->truncated = trace->truncated;
    return !*error->message;
}

bool ps_capture_play(struct ps_capture *capture, const struct ps_pin_sink *sink,
                     struct ps_capture_summary *summary, struct ps_error *error)
{
    *summary = (struct ps_capture_summary){0};
    *error->message = '\0';
    if (capture->dump)
        return ps_symbol_dump_play(capture->dump, sink, capture->options.progress, summary, error);
    if (capture->played && !ps_trace_rewind(capture->trace, error))
        return false;
    if (!capture->options.replayed)
        ps_trace_commit(capture->trace);
    capture->played = true;
    return play_trace(capture, sink, summary, error);
}

void ps_capture_close(struct ps_capture *capture)
{
    if (!capture)
        return;
    ps_symbol_dump_close(capture->dump);
    ps_trace_close(capture->trace);
    free(capture);
}
