// The buffers of a bench's last few steps.
//
// A window in the trace must open before the event that calls for it, so each step is drawn only
// when its buffers are needed again.
#pragma once

#include "bench/tracer.h"

struct ps_step_ring {
    char *steps; // owned
    size_t step_size, count, begun, drawn;
    void (*draw)(void *context, const void *step);
    void *context;
};

// With no `draw`, it has only the steps that a pipeline needs.
struct ps_step_ring
ps_step_ring_create(size_t step_size, void (*draw)(void *context, const void *step), void *context);
void *ps_step_ring_next(struct ps_step_ring *ring);
// Draws the steps that are left.
void ps_step_ring_drain(struct ps_step_ring *ring);
