// What every simulation has, whatever its link: the picture, the supplies, the monitors and the
// trace.
#pragma once

#include "bench/line_builder.h"
#include "bench/tcon.h"
#include "bench/tracer.h"
#include "check/monitor.h"
#include "check/requirements.h"
#include "power/supplies.h"
#include "video/sent.h"

struct ps_progress {
    void *context;
    // Called often. Returning false ends the run early.
    bool (*report)(void *context, ps_time now, size_t frames);
};

struct ps_run_options {
    const struct ps_panel *panel;
    const struct ps_scenario *scenario;
    const char *folder;    // for the trace
    const char *link_dump; // a .u16 file to write, or NULL
    struct ps_progress progress;
    const struct ps_requirements *required; // may be NULL
};

struct ps_bench {
    struct ps_run_options options;
    struct ps_result *result; // its frames are the RTL's
    struct ps_mode mode;
    struct ps_frame image;
    struct ps_picture picture;
    struct ps_sent_frames sent;

    struct ps_supplies supplies;
    struct ps_panel panel;    // the virtual one: the profile, with what the scenario changes in it
    struct ps_panel intended; // the one that the source is set up for
    double vdd_volts;         // what the built-in source supplies
    ps_time drained_at,
        off_time; // when VDD last fell to 10 %, and for how long; PS_NEVER if it has not
    bool has_wiring_fault;
    struct ps_tcon tcon;
    struct ps_tcon_pins
        tcon_pins; // the link's bench keeps `stream`, and what comes through the DPCD
    bool high[PS_ROLE_COUNT];
    struct ps_monitor *monitor;
    struct ps_collector monitored; // the frames that the C monitor decoded
    struct ps_tracer *tracer;      // NULL when the trace is off
    bool bad_line_recorded;
    size_t frames_seen; // of those sent, by the trace

    ps_time now;
    bool stopped;
    struct ps_window fault;
    struct ps_spans excused;
};

// Must be closed even on failure.
bool ps_bench_open(struct ps_bench *bench, const struct ps_run_options *options,
                   struct ps_result *result, struct ps_error *error);
void ps_bench_close(struct ps_bench *bench);

bool ps_bench_has_pin(const struct ps_bench *bench, enum ps_role role);
static inline bool ps_bench_power_is_good(const struct ps_bench *bench,
                                          const struct ps_pin_change *vdd)
{
    return ps_is_power_good(vdd, bench->panel.power_good_volts);
}
// A pin of the connector changes.
void ps_bench_pin(struct ps_bench *bench, const struct ps_pin_change *change);
// Everything up to `now` has been shown. The source, and bench->now, may be a few steps further.
void ps_bench_reached(struct ps_bench *bench, ps_time now);
// Video is about to start, at `time`.
void ps_bench_video_starts(struct ps_bench *bench, ps_time time);

// Frames that begin in this time need not arrive: the panel is off, or has yet to lock.
void ps_bench_excuse_frames(struct ps_bench *bench, ps_time from, ps_time to);

// The interval that the source keeps: the scenario's, or else the typical one or `fallback`, moved
// inside the panel's limits. Number 0 is an interval that the link does not have.
ps_time ps_bench_interval(const struct ps_bench *bench, int number, ps_time fallback);
bool ps_bench_interval_is_set(const struct ps_bench *bench, int number);
ps_time ps_bench_frame_time(const struct ps_bench *bench);
void ps_bench_schedule_fault(struct ps_bench *bench, ps_time from);
bool ps_bench_faulty(const struct ps_bench *bench);
bool ps_bench_is_open(const struct ps_bench *bench, enum ps_role wire);
// The start of the first frame after a passing fault from which all have been right; or PS_NEVER.
ps_time ps_bench_recovered_at(const struct ps_bench *bench);
// A time by which the faults have begun, and have ended if they ever do; 0 if they are timeless.
ps_time ps_bench_faults_settled(const struct ps_bench *bench);
// `until`, or an earlier time at which the faults begin or end.
ps_time ps_bench_next_stop(const struct ps_bench *bench, ps_time until);
// At the end: says so if a user's receiver gave no frame for want of one output.
void ps_bench_judge_outputs(const struct ps_bench *bench, const struct ps_line_builder *lines);
