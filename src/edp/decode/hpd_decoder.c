#include "edp/decode/hpd_decoder.h"

#include "edp/codec/hpd.h"

void ps_hpd_decode(struct ps_hpd_decoder *decoder, ps_time time, bool high)
{
    if (decoder->seen && high == decoder->high)
        return;
    struct ps_hpd_change change = {PS_HPD_FELL, time - decoder->since};
    if (high && !decoder->plugged)
        change.what = PS_HPD_PLUGGED;
    else if (high)
        change.what = change.low_for > PS_HPD_UNPLUG ? PS_HPD_REPLUGGED : PS_HPD_PULSED;
    decoder->seen = true;
    decoder->plugged |= high;
    decoder->high = high;
    decoder->since = time;
    PS_EDP_EMIT(decoder->sink, HPD, time, .hpd = change);
}
