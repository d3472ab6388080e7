// Plays a capture file into a sink.
#pragma once

#include "base/error.h"
#include "check/pin_sink.h"

struct ps_capture_options {
    // For a symbol dump, which says nothing of itself. 0 lanes are found from the data.
    int lanes, rate_mbps;
};

struct ps_capture_summary {
    ps_time end;
    bool truncated;
    uint64_t fingerprint; // of the changes played; see ps_change_fingerprint
};

struct ps_capture;

// Opens the file and finds its signals.
struct ps_capture *ps_capture_open(const char *path, const struct ps_capture_options *options,
                                   struct ps_error *error);
ps_time ps_capture_resolution(const struct ps_capture *capture);
// Once only.
bool ps_capture_play(struct ps_capture *capture, const struct ps_pin_sink *sink,
                     struct ps_capture_summary *summary, struct ps_error *error);
void ps_capture_close(struct ps_capture *capture);
