// What a mode needs of an eDP link, and what a link has, in bits a second.
#pragma once

#include "video/mode.h"

static inline double ps_edp_needed(const struct ps_mode *mode, int bpc)
{
    return mode->clock_hz * 3 * bpc;
}

// Down-spread and the clock's tolerance take 5300 ppm of what the lanes carry.
static inline double ps_edp_available(int lanes, int rate_mbps)
{
    return lanes * rate_mbps * 1e6 * 0.8 * (1 - 5300e-6);
}
