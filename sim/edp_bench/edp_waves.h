// The eDP bench's fast signals, on their way into the trace.
#pragma once

#include "bench/tracer.h"
#include "edp/source/transmitter.h"

struct ps_edp_step {
    ps_time from;
    struct ps_sent_block sent; // after the cable; no lanes while they are off
    struct ps_pixel_stream received;
};

struct ps_edp_waves;

// With a NULL tracer it only lends the buffers.
struct ps_edp_waves *ps_edp_waves_create(struct ps_tracer *tracer, int lanes);
struct ps_edp_step *ps_edp_waves_next_step(struct ps_edp_waves *waves, ps_time from);
void ps_edp_waves_finish(struct ps_edp_waves *waves);
void ps_edp_waves_destroy(struct ps_edp_waves *waves);
