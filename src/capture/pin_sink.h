// Whatever a capture is played into: the monitors, or a receiver's RTL.
#pragma once

#include "base/pins.h"

// Calls come in order of time. Any of the three that take data may be NULL.
struct ps_pin_sink {
    void *context;
    void (*pin)(void *context, const struct ps_pin_change *change);
    void (*lanes)(void *context, const struct ps_lane_block *block);
    void (*pairs)(void *context, const struct ps_pair_block *block);
    // The fast signals stop: they are off, or else only not recorded.
    void (*interrupt)(void *context, ps_time time, bool off);
};
