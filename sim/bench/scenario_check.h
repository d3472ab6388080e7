// Refuses settings that are each legal, but not for this panel or mode.
#pragma once

#include "bench/bench.h"

// The bench needs only its options, its mode and its intended panel.
bool ps_check_scenario(const struct ps_bench *bench, struct ps_error *error);
