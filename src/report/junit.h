// JUnit XML, which CI servers read.
#pragma once

#include "base/error.h"

#include <stddef.h>

struct ps_test_case {
    const char *name, *log;
    double seconds;
    bool failed, unusable, skipped;
};

bool ps_write_junit(const struct ps_test_case *cases, size_t count, const char *path,
                    struct ps_error *error);
