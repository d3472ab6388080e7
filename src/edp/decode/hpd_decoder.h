// Turns HPD's levels into plugs and pulses.
#pragma once

#include "edp/decode/events.h"

struct ps_hpd_decoder {
    const struct ps_edp_sink *sink;
    bool seen, high, plugged;
    ps_time since;
};

void ps_hpd_decode(struct ps_hpd_decoder *decoder, ps_time time, bool high);

// The panel has lost power, so the next rise is a first plug.
static inline void ps_hpd_decoder_reset(struct ps_hpd_decoder *decoder)
{
    decoder->plugged = false;
}
