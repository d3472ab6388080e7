// The eDP bench: source, cable and panel, stepped together a block at a time.
#pragma once

#include "bench/bench.h"

// Runs the source's whole sequence, and finishes the monitors.
bool ps_edp_bench_run(struct ps_bench *bench, struct ps_error *error);
