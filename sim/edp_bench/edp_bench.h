// The eDP bench: source, cable and panel, stepped together a block at a time.
#pragma once

#include "bench/bench.h"
#include "edp/source/source.h"

// Gives the source, for firmware to drive; or NULL.
struct ps_edp_source *ps_edp_bench_open(struct ps_bench *bench, struct ps_error *error);
// After the monitors have finished.
bool ps_edp_bench_finish(struct ps_edp_source *source, struct ps_error *error);
void ps_edp_bench_close(struct ps_edp_source *source);
