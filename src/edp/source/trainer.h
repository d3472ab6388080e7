// A source's link policy: which link to use, training it, and falling back when it will not train.
#pragma once

#include "edp/source/source.h"

// PS_UNSET leaves a choice to the source, which then takes the most that the sink offers. Anything
// else is used whether or not the sink has it, and is never fallen back from.
struct ps_link_wishes {
    int lanes, rate_mbps, enhanced, assr, downspread;
    bool handshake;
    struct ps_drive drive; // to start from
    double needed_bps;     // a fallback must carry this
    ps_time least_time;    // an attempt that succeeds sooner keeps its last pattern up until then
};

// `capabilities` is DPCD 000 to 00E. On success the transmitter is left sending the idle pattern,
// and otherwise it is off.
bool ps_train_link(struct ps_edp_source *source, const uint8_t *capabilities,
                   const struct ps_link_wishes *wishes);
// Reads the status that an interrupt asks for.
bool ps_link_still_trained(struct ps_edp_source *source);
