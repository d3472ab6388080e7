// What is known of a capture once it has been played.
#pragma once

#include "base/clock.h"

#include <stdbool.h>

struct ps_capture_summary {
    ps_time end;
    bool truncated;
    uint64_t fingerprint; // of the changes played; see ps_change_fingerprint
};
