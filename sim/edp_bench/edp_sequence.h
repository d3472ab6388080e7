// The built-in eDP source's firmware: power up, train, show video, read the CRC, power down.
#pragma once

#include "bench/bench.h"
#include "edp/source/source.h"

void ps_edp_sequence(struct ps_bench *bench, struct ps_edp_source *source);
// One step of it, for other firmware too. Gives the time at which video starts.
ps_time ps_edp_start_video(struct ps_bench *bench, struct ps_edp_source *source);
