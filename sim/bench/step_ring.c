#include "bench/step_ring.h"
#include "base/pipeline.h"

// Enough for the steps of 10 us in which a source waits for a reply to span one AUX transaction.
enum { KEPT_STEPS = 12 + PS_PIPELINE_DEPTH };

struct ps_step_ring
ps_step_ring_create(size_t step_size, void (*draw)(void *context, const void *step), void *context)
{
    const size_t count = draw ? KEPT_STEPS : PS_PIPELINE_DEPTH;
    return (struct ps_step_ring){
        ps_allocate(count, step_size), step_size, count, 0, 0, draw, context};
}

static void draw_until(struct ps_step_ring *ring, size_t kept)
{
    for (; ring->draw && ring->drawn + kept < ring->begun; ring->drawn++)
        ring->draw(ring->context, ring->steps + ring->drawn % ring->count * ring->step_size);
}

void *ps_step_ring_next(struct ps_step_ring *ring)
{
    draw_until(ring, ring->count - 1);
    return ring->steps + ring->begun++ % ring->count * ring->step_size;
}

void ps_step_ring_drain(struct ps_step_ring *ring)
{
    draw_until(ring, 0);
}
