// Follows the source's scrambler from any point in a stream, and tells what it does.
#pragma once

#include "edp/codec/scrambler.h"
#include "edp/decode/events.h"

// How many symbols after a BS are searched for dummies.
enum { PS_DUMMY_SEARCH = 128 };

// Zero-initialise one.
struct ps_descrambler {
    int expected_seed; // by the DPCD; tried first where the dummies do not show the seed

    enum { PS_DESCRAMBLER_LOST, PS_DESCRAMBLER_SYNCED, PS_DESCRAMBLER_BYPASSED } mode;
    int64_t origin;   // a position at place 0 of the key stream
    int seed;         // the last that was found
    int assumed_seed; // taken at the last SR, and not yet confirmed; or 0
    int plain_vbids;  // in a row
    bool fits;        // the last BS showed that it is in step, or gave no reason to doubt it
    bool doubtful;    // symbol errors may have made or hidden an SR
};

// Until the seed is known, the bytes after an SR may be misread.
static inline bool ps_seed_is_guessed(const struct ps_descrambler *descrambler)
{
    return descrambler->assumed_seed && !descrambler->seed;
}

// The key for the symbol at a position, and for PS_KEY_RUN after it.
const uint8_t *ps_descrambler_key(const struct ps_descrambler *descrambler, int64_t position);

// `symbols` is lane 0 from just after a BS or SR, at `position`. It reads `reset` and `damaged`
// from `blanking`, and writes `scrambling` and the seed to it.
void ps_descrambler_follow(struct ps_descrambler *descrambler, const ps_symbol *symbols,
                           int64_t position, struct ps_blanking *blanking);

// How many of the symbols after a BS can be searched for dummies.
size_t ps_dummy_window(const ps_symbol *symbols);
