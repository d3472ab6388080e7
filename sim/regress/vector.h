// Runs one regression vector: a scenario with its panel and its expected results.
#pragma once

#include "bench/bench.h"

#include <stdio.h>

enum ps_vector_outcome {
    PS_VECTOR_PASSED,
    PS_VECTOR_FAILED,
    PS_VECTOR_UNUSABLE,
    PS_VECTOR_SKIPPED
};

// The run's files go to `folder`. What went wrong, if anything, is written to `log`.
enum ps_vector_outcome ps_vector_run(const char *path, const char *folder, FILE *log,
                                     struct ps_progress progress);
