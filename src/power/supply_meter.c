#include "power/supply_meter.h"

#include <math.h>

#define TURN_ON_VOLTS 0.2 // above the lowest since it went off
#define STRETCH_WIDTH 0.12
// The middle half of a plateau's time lies within this. That of a ramp or a decay is twice as wide.
#define FLATNESS 0.035
#define PLATEAU_TIME (15 * PS_MS)
#define SETTLING_TIME (1 * PS_MS)
enum { MOST_PLATEAUS = 1000 };

// A millivolt of slack, so that a sample exactly at the level counts as having reached it.
static ps_time rose_through(const struct ps_supply_meter *meter, double volts)
{
    return (meter->level > 0 ? meter->rose_to
                             : meter->first_rose_to)[PS_MAX(ps_millivolts(volts) - 1, 1)];
}

static ps_time fell_through(const struct ps_supply_meter *meter, double volts)
{
    return meter->fell_from[PS_MIN(ps_millivolts(volts) + 2, PS_MILLIVOLTS - 1)];
}

static void add_plateau(struct ps_supply_meter *meter, double level)
{
    struct ps_plateau plateau = {meter->stretch_start, level, 0, level > meter->level};
    const double early = meter->level + 0.1 * (level - meter->level),
                 late = meter->level + 0.9 * (level - meter->level);
    if (meter->level == 0) {
        plateau.time = meter->rise_seen ? rose_through(meter, late) : plateau.time;
        ps_spans_set(&meter->above_10, meter->rise_seen ? rose_through(meter, early) : -PS_NEVER,
                     true);
        ps_spans_set(&meter->above_90, meter->rise_seen ? plateau.time : -PS_NEVER, true);
    } else if (plateau.stepped_up) {
        plateau.time = rose_through(meter, early);
        plateau.step = PS_MAX(rose_through(meter, late) - plateau.time, 1);
    } else {
        plateau.time = fell_through(meter, early);
        plateau.step = PS_MAX(fell_through(meter, late) - plateau.time, 1);
    }
    meter->level = level;
    if (meter->plateaus.count < MOST_PLATEAUS)
        *PS_PUSH(meter->plateaus) = plateau;
}

static void close_stretch(struct ps_supply_meter *meter, ps_time time, double next_volts)
{
    const struct ps_histogram *stretch = &meter->stretch;
    const double median = ps_histogram_quantile(stretch, 0, PS_MILLIVOLTS, 0.5);
    const double width = ps_histogram_quantile(stretch, 0, PS_MILLIVOLTS, 0.75) -
                         ps_histogram_quantile(stretch, 0, PS_MILLIVOLTS, 0.25);
    if (width <= FLATNESS * median && median > TURN_ON_VOLTS) {
        meter->best_level = fmax(meter->best_level, median);
        const bool news = meter->level == 0 ||
                          (meter->takes_steps && fabs(median / meter->level - 1) > STRETCH_WIDTH);
        if (news && time - meter->stretch_start >= PLATEAU_TIME)
            add_plateau(meter, median);
    }
    ps_histogram_clear(&meter->stretch);
    meter->stretch_start = time;
    meter->stretch_low = meter->stretch_high = next_volts;
}

static void follow_ripple(struct ps_supply_meter *meter, struct ps_extreme sample)
{
    const double depth = meter->peak.volts - meter->trough.volts;
    if (depth > meter->ripple.volts && sample.volts >= meter->trough.volts + depth / 2) {
        meter->ripple = (struct ps_extreme){meter->trough.time, depth};
        // Noise on the way up is ripple, but no dip.
        if (meter->trough.time - meter->first_rose_to[ps_millivolts(0.9 * meter->peak.volts)] >
            SETTLING_TIME)
            meter->dip = meter->trough;
    }
    if (sample.volts >= meter->peak.volts)
        meter->peak = meter->trough = sample;
    else if (sample.volts < meter->trough.volts)
        meter->trough = sample;
}

static void take_sample_while_on(struct ps_supply_meter *meter, struct ps_extreme sample)
{
    ps_histogram_add(&meter->stretch, ps_millivolts(meter->volts), sample.time - meter->since);
    meter->stretch_low = fmin(meter->stretch_low, sample.volts);
    meter->stretch_high = fmax(meter->stretch_high, sample.volts);
    if (meter->stretch_high - meter->stretch_low > STRETCH_WIDTH * meter->stretch_high)
        close_stretch(meter, sample.time, sample.volts);
    follow_ripple(meter, sample);

    const double level = meter->level > 0 ? meter->level : meter->best_level;
    if (ps_millivolts(sample.volts) > ps_millivolts(0.1 * level) + 1)
        return;
    if (meter->level == 0 && level > 0)
        add_plateau(meter, level);
    ps_spans_set(&meter->above_90, fell_through(meter, 0.9 * level), false);
    ps_spans_set(&meter->above_10, sample.time, false);
    meter->on = false;
    meter->floor = sample.volts;
}

static void take_sample(struct ps_supply_meter *meter, struct ps_extreme sample)
{
    const bool first = !meter->analog;
    const int before = first ? 0 : ps_millivolts(meter->volts), after = ps_millivolts(sample.volts);
    for (int step = before + 1; step <= after; step++)
        meter->rose_to[step] = sample.time;
    meter->reached = meter->on ? meter->reached : before;
    while (meter->reached < after)
        meter->first_rose_to[++meter->reached] = sample.time;
    for (int step = after + 1; step <= before; step++)
        meter->fell_from[step] = sample.time;
    if (first || sample.volts < meter->lowest.volts)
        meter->lowest = sample;
    if (first || sample.volts > meter->highest.volts)
        meter->highest = sample;

    meter->floor = fmax(fmin(meter->floor, sample.volts), 0);
    if (meter->on) {
        take_sample_while_on(meter, sample);
    } else if (sample.volts > meter->floor + TURN_ON_VOLTS) {
        ps_histogram_clear(&meter->stretch);
        close_stretch(meter, sample.time, sample.volts);
        meter->on = true;
        meter->rise_seen = !first;
        meter->level = meter->best_level = 0;
        meter->peak = meter->trough = sample;
    }
    meter->analog = meter->above_10.recorded = meter->above_90.recorded = true;
    meter->volts = sample.volts;
    meter->since = sample.time;
}

void ps_supply_meter_pin(struct ps_supply_meter *meter, const struct ps_pin_change *change)
{
    if (change->level == PS_ANALOG) {
        take_sample(meter, (struct ps_extreme){change->time, change->volts});
    } else if (change->level != PS_UNKNOWN && !meter->analog) {
        const ps_time time = meter->above_10.recorded ? change->time : -PS_NEVER;
        ps_spans_set(&meter->above_10, time, change->level == PS_HIGH);
        ps_spans_set(&meter->above_90, time, change->level == PS_HIGH);
    }
}

void ps_supply_meter_finish(struct ps_supply_meter *meter, ps_time end)
{
    if (!meter->on)
        return;
    ps_histogram_add(&meter->stretch, ps_millivolts(meter->volts), end - meter->since);
    close_stretch(meter, end, 0);
    if (meter->level == 0)
        add_plateau(meter, meter->best_level > 0 ? meter->best_level : meter->peak.volts);
    if (meter->volts < (1 - STRETCH_WIDTH) * meter->level)
        ps_spans_set(&meter->above_90, fell_through(meter, 0.9 * meter->level), false);
}

void ps_supply_meter_free(struct ps_supply_meter *meter)
{
    free(meter->above_10.list.items);
    free(meter->above_90.list.items);
    free(meter->plateaus.items);
}
