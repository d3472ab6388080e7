#include "bench/tracer.h"

// How long before an event its window opens, and how long a finding's stays open.
#define LEAD (2 * PS_US)
#define FINDING_DETAIL (3 * PS_US)
// The longest that a monitor takes to name something: an AUX request and the wait for its reply.
#define LABEL_DELAY (1200 * PS_US)

void ps_tracer_open_window(struct ps_tracer *tracer, ps_time time, ps_time length)
{
    if (length == 0 || tracer->budget < LEAD + length)
        return;
    tracer->budget -= LEAD + length;
    *PS_PUSH(tracer->windows) = (struct ps_window){time - LEAD, time + length};
}

static void on_timeline(void *context, const struct ps_timeline_entry *entry)
{
    struct ps_tracer *tracer = context;
    ps_recorder_mark(tracer->recorder, entry->time, entry->text, false);
    ps_tracer_open_window(tracer, entry->time, entry->detail);
}

static void on_finding(void *context, const struct ps_finding *finding)
{
    struct ps_tracer *tracer = context;
    ps_recorder_mark(tracer->recorder, finding->time, ps_rule_info(finding->rule)->id, true);
    ps_tracer_open_window(tracer, finding->time, FINDING_DETAIL);
}

static void on_label(void *context, enum ps_track track, ps_time time, const char *text)
{
    struct ps_tracer *tracer = context;
    if (tracer->tracks[track])
        ps_recorder_text(tracer->recorder, tracer->tracks[track] - 1, time, text);
}

static void on_activity(void *context, enum ps_activity activity, ps_time time, bool on)
{
    if (activity == PS_ACTIVITY_VIDEO)
        ps_tracer_pin(context, &(struct ps_pin_change){time, PS_ROLE_VIDEO_VALID, on, 0});
}

struct ps_tracer *ps_tracer_create(const char *folder, enum ps_trace_detail detail, ps_time budget,
                                   struct ps_error *error)
{
    struct ps_recorder *recorder = ps_recorder_create(folder, error);
    if (!recorder)
        return NULL;
    struct ps_tracer *tracer = PS_NEW(struct ps_tracer);
    tracer->recorder = recorder;
    tracer->listener = (struct ps_listener){tracer, on_timeline, on_finding, on_label, on_activity};
    tracer->budget = budget;
    tracer->pins_only.to = detail == PS_TRACE_ALL ? PS_NEVER : 0;
    return tracer;
}

void ps_tracer_declare_pin(struct ps_tracer *tracer, const char *group, enum ps_role role,
                           int width)
{
    const struct ps_vcd_variable variable = {"connector", ps_role_name(role),
                                             width ? PS_SIGNAL_BITS : PS_SIGNAL_REAL,
                                             width ? width : 64};
    tracer->pins[role] = ps_recorder_declare(tracer->recorder, group, variable) + 1;
}

void ps_tracer_declare_track(struct ps_tracer *tracer, const char *group, enum ps_track track,
                             const char *name)
{
    tracer->tracks[track] =
        ps_recorder_declare(tracer->recorder, group,
                            (struct ps_vcd_variable){"monitor", name, PS_SIGNAL_TEXT, 1}) +
        1;
}

size_t ps_tracer_declare_output(struct ps_tracer *tracer, const char *name, int width)
{
    return ps_recorder_declare(tracer->recorder, "Receiver RTL",
                               (struct ps_vcd_variable){"receiver", name, PS_SIGNAL_BITS, width});
}

void ps_tracer_declare_pixels(struct ps_tracer *tracer, int width)
{
    static const char *const names[PS_STREAM_WIDTH] = {"pixel0", "pixel1", "pixel2", "pixel3"};
    tracer->pixel_width = width;
    tracer->sof = ps_tracer_declare_output(tracer, "sof", 1);
    tracer->eol = ps_tracer_declare_output(tracer, "eol", 1);
    tracer->pixel_count = ps_tracer_declare_output(tracer, "valid_pixels", 3);
    for (int i = 0; i < PS_MIN(width, PS_STREAM_WIDTH); i++)
        tracer->pixels[i] = ps_tracer_declare_output(tracer, names[i], 24);
}

void ps_tracer_value(struct ps_tracer *tracer, enum ps_role role, ps_time time,
                     struct ps_value value)
{
    if (tracer->pins[role])
        ps_recorder_value(tracer->recorder, tracer->pins[role] - 1, time, value);
}

void ps_tracer_pin(struct ps_tracer *tracer, const struct ps_pin_change *change)
{
    struct ps_value value = {.bits = change->level == PS_HIGH || change->level == PS_UNDRIVEN,
                             .unknown =
                                 change->level == PS_UNDRIVEN || change->level == PS_UNKNOWN};
    if (change->level == PS_ANALOG)
        value.real = change->volts;
    ps_tracer_value(tracer, change->role, change->time, value);
}

void ps_tracer_output(struct ps_tracer *tracer, size_t variable, ps_time time, bool known,
                      uint64_t bits, int width)
{
    ps_recorder_value(tracer->recorder, variable, time,
                      known ? (struct ps_value){.bits = bits}
                            : (struct ps_value){.unknown = ps_low_bits(width)});
}

void ps_tracer_beat(struct ps_tracer *tracer, ps_time time, unsigned beat, const uint32_t *pixels)
{
    const int count = (int)(beat & PS_BEAT_COUNT);
    ps_tracer_output(tracer, tracer->sof, time, pixels, (beat & PS_BEAT_SOF) != 0, 1);
    ps_tracer_output(tracer, tracer->eol, time, pixels, (beat & PS_BEAT_EOL) != 0, 1);
    ps_tracer_output(tracer, tracer->pixel_count, time, pixels, (uint64_t)count, 3);
    for (int i = 0; i < (pixels ? count : tracer->pixel_width); i++)
        ps_tracer_output(tracer, tracer->pixels[i], time, pixels, pixels ? pixels[i] : 0, 24);
}

static bool overlaps(struct ps_window window, ps_time from, ps_time to)
{
    return window.from <= to && from < window.to;
}

static bool in_a_window(const struct ps_tracer *tracer, ps_time from, ps_time to)
{
    for (size_t i = 0; i < tracer->windows.count; i++) {
        if (overlaps(tracer->windows.items[i], from, to))
            return true;
    }
    return false;
}

bool ps_tracer_covers_any(const struct ps_tracer *tracer, ps_time from, ps_time to)
{
    return overlaps(tracer->pins_only, from, to) || in_a_window(tracer, from, to);
}

enum ps_trace_coverage ps_tracer_coverage(const struct ps_tracer *tracer, ps_time time)
{
    if (in_a_window(tracer, time, time))
        return PS_COVER_EVERYTHING;
    return overlaps(tracer->pins_only, time, time) ? PS_COVER_PINS : PS_COVER_NOTHING;
}

void ps_tracer_advance(struct ps_tracer *tracer, ps_time time)
{
    size_t kept = 0;
    for (size_t i = 0; i < tracer->windows.count; i++) {
        if (tracer->windows.items[i].to > time)
            tracer->windows.items[kept++] = tracer->windows.items[i];
    }
    tracer->windows.count = kept;
    ps_recorder_flush(tracer->recorder, time - LABEL_DELAY);
}

bool ps_tracer_commit(struct ps_tracer *tracer, ps_time end, struct ps_error *error)
{
    const struct ps_window view =
        tracer->view.to > tracer->view.from ? tracer->view : (struct ps_window){0, end};
    return ps_recorder_commit(tracer->recorder, end, view.from, view.to, error);
}

void ps_tracer_destroy(struct ps_tracer *tracer)
{
    if (!tracer)
        return;
    ps_recorder_destroy(tracer->recorder);
    free(tracer->windows.items);
    free(tracer);
}
