// Plays a capture file into a sink.
#pragma once

#include "capture/capture_summary.h"
#include "capture/pin_sink.h"
#include "signals/binding.h"

struct ps_capture_options {
    const char *const *signals; // ROLE=NAME
    size_t signal_count;
    // For a symbol dump, which says nothing of itself. 0 lanes are found from the data.
    int lanes, rate_mbps;
    double strobe_window_ps; // of an LVDS receiver
    bool fingerprinted,
        replayed; // whether the summary needs a fingerprint; whether it will be played twice
    // Called now and then with the share that has been read, or a negative number.
    void (*progress)(double share, ps_time time);
};

struct ps_capture;

// Opens the file and finds its signals.
struct ps_capture *ps_capture_open(const char *path, const struct ps_capture_options *options,
                                   struct ps_error *error);
ps_time ps_capture_resolution(const struct ps_capture *capture);
// NULL for a symbol dump.
const struct ps_trace *ps_capture_trace(const struct ps_capture *capture);
const struct ps_bindings *ps_capture_bindings(const struct ps_capture *capture);
// Each play is from the start.
bool ps_capture_play(struct ps_capture *capture, const struct ps_pin_sink *sink,
                     struct ps_capture_summary *summary, struct ps_error *error);
void ps_capture_close(struct ps_capture *capture);
