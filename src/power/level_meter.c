#include "power/level_meter.h"

#include "base/memory.h"

// Less than this between a pin's extremes is noise on one level: half of the lowest logic supply, 1
// V.
#define SMALLEST_LOGIC_SWING 0.5
// The share of the time at either extreme that is taken for spikes. It is under half of the least
// duty of a PWM, 5 %.
#define SPIKES 0.02

void ps_level_meter_hold(struct ps_level_meter *meter, ps_time now, bool powered)
{
    if (meter->seen && powered)
        ps_histogram_add(&meter->histogram, meter->millivolts, now - meter->since);
    meter->since = now;
}

void ps_level_meter_set(struct ps_level_meter *meter, ps_time now, bool powered, double volts)
{
    ps_level_meter_hold(meter, now, powered);
    meter->seen = true;
    meter->millivolts = ps_millivolts(volts);
    if (meter->millivolts && !meter->first_time)
        meter->first_time = now;
}

struct ps_levels ps_logic_levels(const struct ps_level_meter *meter, double threshold_volts)
{
    const struct ps_histogram *histogram = &meter->histogram;
    const double lowest = ps_histogram_quantile(histogram, 0, PS_MILLIVOLTS, SPIKES),
                 highest = ps_histogram_quantile(histogram, 0, PS_MILLIVOLTS, 1 - SPIKES);
    // A high that is too low to switch the pin is still its high, and so is a low that is too high.
    double split = threshold_volts;
    if (highest - lowest >= SMALLEST_LOGIC_SWING && (highest <= split || lowest >= split))
        split = (lowest + highest) / 2;
    return (struct ps_levels){
        ps_histogram_quantile(histogram, 0, ps_millivolts(split), 0.5),
        ps_histogram_quantile(histogram, ps_millivolts(split), PS_MILLIVOLTS, 0.5)};
}

double ps_driven_level(const struct ps_level_meter *meter)
{
    return ps_histogram_quantile(&meter->histogram, 1, PS_MILLIVOLTS, 0.5);
}
