// Rebuilds the EDID from the I2C transactions on AUX.
#pragma once

#include "edp/decode/events.h"

struct ps_edid_decoder {
    struct ps_edid_snoop *edid;
    struct ps_journal *journal; // for the timeline
    bool offset_known, has_read;
};

void ps_edid_decode_exchange(struct ps_edid_decoder *decoder,
                             const struct ps_aux_exchange *exchange);
