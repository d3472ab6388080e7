// The stretches of time in which something was on.
#pragma once

#include "base/clock.h"
#include "base/memory.h"

#include <stdbool.h>

// Zero-initialise one, and free `list.items`.
struct ps_spans {
    PS_LIST(struct ps_window) list;
    bool recorded, on;
};

// Keeps the first thousand.
void ps_spans_set(struct ps_spans *spans, ps_time time, bool on);
// The span that holds a time, or NULL.
const struct ps_window *ps_spans_at(const struct ps_spans *spans, ps_time time);
