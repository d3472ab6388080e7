// The fast path: the plain lines that make up nearly all of any VCD, eight characters at a time.
#pragma once

#include "trace/vcd_state.h"

// Takes lines from `at` while they are plain and there is room for changes. Returns where it
// stopped.
const char *ps_vcd_read_plain(struct ps_vcd *vcd, struct ps_trace *trace, const char *at,
                              struct ps_change **changes, const struct ps_change *full);
