#include "base/pins.h"

#include <string.h>

void ps_pin_queue_add(struct ps_pin_queue *queue, struct ps_pin_change change)
{
    struct ps_pin_change *place = PS_PUSH(queue->changes);
    for (; place > queue->changes.items && place[-1].time > change.time; place--)
        *place = place[-1];
    *place = change;
}

void ps_pin_queue_take(struct ps_pin_queue *queue, ps_time time, struct ps_pin_queue *into)
{
    size_t taken = 0;
    while (taken < queue->changes.count && queue->changes.items[taken].time < time)
        ps_pin_queue_add(into, queue->changes.items[taken++]);
    if (taken == 0)
        return;
    queue->changes.count -= taken;
    memmove(queue->changes.items, queue->changes.items + taken,
            queue->changes.count * sizeof *queue->changes.items);
}

struct ps_lane_block ps_lane_block_slice(const struct ps_lane_block *block, size_t from, size_t to)
{
    struct ps_lane_block slice = *block;
    slice.span = ps_span_slice(&block->span, from, to);
    for (int lane = 0; lane < block->lanes; lane++)
        slice.words[lane] = block->words[lane] + from;
    return slice;
}
