// What is known of a capture once it has been played.
#pragma once

#include "base/clock.h"

#include <stdbool.h>

// Edges on LVDS data pairs after their clock's last rise. No word can be sampled from them.
struct ps_unclocked_data {
    ps_time from, to; // `from` is 0 if the clock never rose
    uint64_t edges;
};

struct ps_capture_summary {
    struct ps_unclocked_data unclocked;
    struct ps_window unknown_clock; // the last time that the LVDS clock alone was x; or empty
    ps_time end;
    bool truncated;
    uint64_t fingerprint; // of the changes played; see ps_change_fingerprint
};
