#include "power/pin_meter.h"

void ps_pin_meter_take(struct ps_pin_meter *meter, const struct ps_pin_change *change)
{
    const bool high = change->level == PS_HIGH, floating = change->level == PS_UNDRIVEN;
    ps_spans_set(&meter->unknown, change->time, change->level == PS_UNKNOWN);
    ps_spans_set(&meter->floating, change->time, floating);
    if (change->level == PS_UNKNOWN)
        return;
    if (!meter->high.recorded)
        meter->known_from = change->time;
    ps_spans_set(&meter->high, meter->high.recorded ? change->time : -PS_NEVER, high);
    meter->released |= floating && meter->driven;
    meter->driven |= !floating;
    meter->was_high |= high;
}

bool ps_pin_meter_has_level(const struct ps_pin_meter *meter)
{
    return meter->was_high || (meter->driven && !meter->released);
}

void ps_pin_meter_free(struct ps_pin_meter *meter)
{
    free(meter->high.list.items);
    free(meter->unknown.list.items);
    free(meter->floating.list.items);
}
