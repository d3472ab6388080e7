#include "power/power_good.h"

// The lowest logic supply that panels come with.
#define LOWEST_NOMINAL_VOLTS 1.8
// Overshoot at an edge is over in far less, so it does not count as a level that was held.
#define SMOOTHING_SECONDS 1e-3
// About 30 mV at 2.7 V, so that a scope's noise does not switch the panel on and off.
#define HYSTERESIS 0.01

struct ps_power_good ps_power_good_start(const struct ps_panel *panel)
{
    const double good = ps_power_good_volts(panel);
    const double half_way = ps_nominal_vdd(panel) / 2;
    return (struct ps_power_good){.good_volts = good,
                                  .on_volts = isnan(good)
                                                  ? PS_POWER_GOOD_SHARE * LOWEST_NOMINAL_VOLTS
                                                  : fmin(half_way, good)};
}

static void follow_level(struct ps_power_good *power, const struct ps_pin_change *vdd)
{
    const double kept = exp(-ps_seconds(vdd->time - power->since) / SMOOTHING_SECONDS);
    const bool drained = vdd->volts < power->on_volts / 2;
    if (!power->has_sample || drained)
        power->level = power->smoothed = vdd->volts;
    else
        power->smoothed = kept * power->smoothed + (1 - kept) * power->volts;
    power->level = fmax(power->level, power->smoothed);
    power->has_sample = true;
    power->since = vdd->time;
    power->volts = vdd->volts;
}

bool ps_power_good_take(struct ps_power_good *power, const struct ps_pin_change *vdd)
{
    if (vdd->level == PS_ANALOG) {
        follow_level(power, vdd);
        const double stop_volts = power->level >= power->good_volts
                                      ? power->good_volts
                                      : PS_POWER_GOOD_SHARE * power->level;
        if (power->on)
            power->on =
                vdd->volts > (1 - HYSTERESIS) * stop_volts && vdd->volts > power->on_volts / 2;
        else
            power->on = vdd->volts >= fmax(stop_volts, power->on_volts);
    } else if (vdd->level != PS_UNKNOWN) {
        power->on = vdd->level == PS_HIGH;
    }
    return power->on;
}

bool ps_power_good_runs_logic(const struct ps_power_good *power)
{
    return power->on && !(power->has_sample && power->volts < power->good_volts);
}
