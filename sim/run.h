// One whole simulation, from power-on to the verdict.
#pragma once

#include "bench/bench.h"

struct ps_run_summary {
    bool interrupted;
    uint64_t trace_fingerprint;
};

// One of the two sources is there.
struct ps_run {
    struct ps_bench bench;
    struct ps_edp_source *edp;
    struct ps_lvds_source *lvds;
};

// The steps of ps_simulate, for other firmware. A run must be closed even if it failed to open.
bool ps_run_open(struct ps_run *run, const struct ps_run_options *options, struct ps_result *result,
                 struct ps_error *error);
bool ps_run_finish(struct ps_run *run, struct ps_run_summary *summary, struct ps_error *error);
void ps_run_close(struct ps_run *run);

// Writes the trace, but not the reports. `result` is zero-initialised, and must be freed even on
// failure.
bool ps_simulate(const struct ps_run_options *options, struct ps_result *result,
                 struct ps_run_summary *summary, struct ps_error *error);
