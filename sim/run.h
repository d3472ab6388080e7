// One whole simulation, from power-on to the verdict.
#pragma once

#include "bench/bench.h"

struct ps_run_summary {
    bool interrupted;
    uint64_t trace_fingerprint;
};

// Writes the trace, but not the reports. `result` is zero-initialised, and must be freed even on
// failure.
bool ps_simulate(const struct ps_run_options *options, struct ps_result *result,
                 struct ps_run_summary *summary, struct ps_error *error);
