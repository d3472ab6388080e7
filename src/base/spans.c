#include "base/spans.h"

enum { MOST_SPANS = 1000 };

void ps_spans_set(struct ps_spans *spans, ps_time time, bool on)
{
    if (on && !spans->on && spans->list.count < MOST_SPANS)
        *PS_PUSH(spans->list) = (struct ps_window){time, PS_NEVER};
    else if (!on && spans->on && spans->list.items[spans->list.count - 1].to == PS_NEVER)
        spans->list.items[spans->list.count - 1].to = time;
    spans->on = on;
    spans->recorded = true;
}

const struct ps_window *ps_spans_at(const struct ps_spans *spans, ps_time time)
{
    for (size_t i = 0; i < spans->list.count; i++) {
        if (spans->list.items[i].from <= time && time < spans->list.items[i].to)
            return &spans->list.items[i];
    }
    return NULL;
}
