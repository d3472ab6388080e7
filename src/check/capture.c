#include "check/capture.h"

#include "base/text.h"
#include "check/lane_sampler.h"
#include "check/symbol_dump.h"
#include "trace/recorder.h"

#include <string.h>

struct ps_capture {
    struct ps_symbol_dump *dump;
    struct ps_trace *trace;
    enum ps_role roles[PS_ROLE_COUNT]; // by tap
    struct ps_lane_sampler lanes;
};

static bool fits(enum ps_role role, const struct ps_signal *signal)
{
    if (role >= PS_ROLE_LANE0)
        return signal->kind == PS_SIGNAL_BITS &&
               (signal->width == 10 || signal->width == 20 || signal->width == 40);
    if (signal->kind == PS_SIGNAL_REAL)
        return role == PS_ROLE_VDD || role == PS_ROLE_VLED;
    return signal->kind == PS_SIGNAL_BITS && signal->width == 1;
}

static bool find_signals(struct ps_capture *capture, struct ps_error *error)
{
    struct ps_trace *trace = capture->trace;
    bool found[PS_ROLE_COUNT] = {false};
    for (size_t i = 0; i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        const char *dot = strrchr(signal->name, '.');
        const enum ps_role role = ps_role_named(dot ? dot + 1 : signal->name);
        if (role == PS_ROLE_COUNT || found[role] || !fits(role, signal))
            continue;
        found[role] = true;
        capture->roles[ps_trace_tap(trace, signal, 0, signal->width)] = role;
        if (role >= PS_ROLE_LANE0)
            capture->lanes.widths[role - PS_ROLE_LANE0] = signal->width;
    }
    return trace->taps.count > 0 || ps_fail(error,
                                            "%s: none of its %zu signals is named after a pin of "
                                            "the connector, such as aux, hpd or lane0",
                                            trace->path, trace->signals.count);
}

struct ps_capture *ps_capture_open(const char *path, const struct ps_capture_options *options,
                                   struct ps_error *error)
{
    struct ps_capture *capture = PS_NEW(struct ps_capture);
    bool opened;
    if (ps_is_symbol_dump(path)) {
        capture->dump = ps_symbol_dump_open(path, options->lanes, options->rate_mbps, error);
        opened = capture->dump;
    } else {
        capture->trace = ps_trace_open(path, error);
        opened = capture->trace && find_signals(capture, error);
    }
    if (opened)
        return capture;
    ps_capture_close(capture);
    return NULL;
}

ps_time ps_capture_resolution(const struct ps_capture *capture)
{
    return capture->trace ? capture->trace->resolution : 1;
}

static struct ps_pin_change pin_change(enum ps_role role, const struct ps_change *change, bool real)
{
    struct ps_pin_change pin = {.time = change->time, .role = role};
    if (real && !change->value.unknown) {
        pin.level = PS_ANALOG;
        pin.volts = change->value.real;
    } else if (change->value.unknown) {
        pin.level = change->value.bits && !real ? PS_UNDRIVEN : PS_UNKNOWN;
    } else {
        pin.level = change->value.bits ? PS_HIGH : PS_LOW;
    }
    return pin;
}

bool ps_capture_play(struct ps_capture *capture, const struct ps_pin_sink *sink,
                     struct ps_capture_summary *summary, struct ps_error *error)
{
    *summary = (struct ps_capture_summary){0};
    if (capture->dump)
        return ps_symbol_dump_play(capture->dump, sink, &summary->end, &summary->truncated, error);

    struct ps_trace *trace = capture->trace;
    struct ps_change changes[PS_TRACE_BATCH];
    capture->lanes.sink = sink;
    for (size_t count = 1; count;) {
        if (!ps_trace_read(trace, changes, &count, error))
            return false;
        for (const struct ps_change *change = changes; change < changes + count; change++) {
            const enum ps_role role = capture->roles[change->tap];
            summary->fingerprint +=
                ps_change_fingerprint(ps_role_name(role), change->time, change->value);
            if (role >= PS_SLOW_ROLE_COUNT) {
                ps_lane_sampler_change(&capture->lanes, role, change->time, change->value);
                continue;
            }
            const struct ps_pin_change pin =
                pin_change(role, change, trace->taps.items[change->tap].real);
            ps_lane_sampler_flush(&capture->lanes);
            sink->pin(sink->context, &pin);
        }
    }
    ps_lane_sampler_flush(&capture->lanes);
    summary->end = trace->time;
    summary->truncated = trace->truncated;
    return true;
}

void ps_capture_close(struct ps_capture *capture)
{
    if (!capture)
        return;
    ps_symbol_dump_close(capture->dump);
    ps_trace_close(capture->trace);
    free(capture);
}
