// Decides what goes into a run's trace: the slow pins throughout, the monitors' labels and markers,
// and the fast signals in windows around each event and finding.
#pragma once

#include "rtl/pixel_stream.h"
#include "rules/journal.h"
#include "scenario.h"
#include "trace/recorder.h"

// What to record of one clock.
enum ps_trace_coverage { PS_COVER_NOTHING, PS_COVER_PINS, PS_COVER_EVERYTHING };

struct ps_tracer {
    struct ps_recorder *recorder;
    struct ps_listener listener;
    size_t pins[PS_ROLE_COUNT], tracks[PS_TRACK_COUNT]; // their variables, plus one; or 0
    size_t sof, eol, pixel_count, pixels[PS_STREAM_WIDTH];
    int pixel_width;
    PS_LIST(struct ps_window) windows; // those not yet passed
    ps_time budget;                    // for more windows
    struct ps_window pins_only;        // for trace.detail = frame or all
    struct ps_window view;             // that GTKWave opens on
};

struct ps_tracer *ps_tracer_create(const char *folder, enum ps_trace_detail detail, ps_time budget,
                                   struct ps_error *error);
// A width of 0 makes it a voltage. One without a group is not in GTKWave's layout.
void ps_tracer_declare_pin(struct ps_tracer *tracer, const char *group, enum ps_role role,
                           int width);
void ps_tracer_declare_track(struct ps_tracer *tracer, const char *group, enum ps_track track,
                             const char *name);
size_t ps_tracer_declare_output(struct ps_tracer *tracer, const char *name, int width);
void ps_tracer_declare_pixels(struct ps_tracer *tracer, int width);

void ps_tracer_pin(struct ps_tracer *tracer, const struct ps_pin_change *change);
// A fast pin.
void ps_tracer_value(struct ps_tracer *tracer, enum ps_role role, ps_time time,
                     struct ps_value value);
void ps_tracer_output(struct ps_tracer *tracer, size_t variable, ps_time time, bool known,
                      uint64_t bits, int width);
// One clock of a receiver's pixel port. NULL pixels mark it as not recorded.
void ps_tracer_beat(struct ps_tracer *tracer, ps_time time, unsigned beat, const uint32_t *pixels);

// Records the fast signals for a while, if the budget allows. `time` may be a few steps ago.
void ps_tracer_open_window(struct ps_tracer *tracer, ps_time time, ps_time length);
bool ps_tracer_covers_any(const struct ps_tracer *tracer, ps_time from, ps_time to);
enum ps_trace_coverage ps_tracer_coverage(const struct ps_tracer *tracer, ps_time time);
// Everything up to `time` has been put in.
void ps_tracer_advance(struct ps_tracer *tracer, ps_time time);
bool ps_tracer_commit(struct ps_tracer *tracer, ps_time end, struct ps_error *error);
void ps_tracer_destroy(struct ps_tracer *tracer);
