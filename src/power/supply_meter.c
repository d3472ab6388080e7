#include "power/supply_meter.h"

#include <math.h>

// Above the lowest level since it went off. It is more than a scope's noise, and near 10 % of the
// lowest supply, 1.8 V.
#define TURN_ON_VOLTS 0.2
// A stretch is a run of samples within this share of each other. That is wide enough for a ripple
// of 100 mV with noise on 1.8 V, and a step from battery to adapter is wider.
#define STRETCH_WIDTH 0.12
// The middle half of a plateau's time lies within this. That of a ramp or a decay is twice as wide.
#define FLATNESS 0.035
// Longer than a ramp may take, which is 10 ms on the built-in panels.
#define PLATEAU_TIME (15 * PS_MS)
// After it reaches 90 %. Ringing from the switch is over by then.
#define SETTLING_TIME (1 * PS_MS)
// A level that the capture cuts short counts if it was held for this share of the time that the
// supply was seen on. An RC rise reaches that after four time constants, within 2 % of its end.
#define SETTLED_SHARE 0.25
// A sag stays within this for PLATEAU_TIME. Only a decay slower than 0.75 s does so too.
#define SAG_FLATNESS 0.02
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
        // A capture that begins in mid-ramp shows only the later point.
        const bool reached_90 = meter->rise_seen || meter->first_volts < late;
        plateau.time = reached_90 ? rose_through(meter, late) : plateau.time;
        ps_spans_set(&meter->above_10, meter->rise_seen ? rose_through(meter, early) : -PS_NEVER,
                     true);
        ps_spans_set(&meter->above_90, reached_90 ? plateau.time : -PS_NEVER, true);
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

// Looks for a level that the supply held near the bottom of a stretch.
static void find_sag(struct ps_supply_meter *meter, ps_time end)
{
    const double length = (double)(end - meter->stretch_start), passing = (double)PLATEAU_TIME / 3;
    if (meter->takes_steps || meter->level == 0 || length < passing + (double)PLATEAU_TIME)
        return;
    const double bottom =
                     ps_histogram_quantile(&meter->stretch, 0, PS_MILLIVOLTS, passing / length),
                 held = ps_histogram_quantile(&meter->stretch, 0, PS_MILLIVOLTS,
                                              (passing + (double)PLATEAU_TIME) / length);
    if (held - bottom <= SAG_FLATNESS * held && held > meter->level / 2 &&
        held < (1 - SAG_FLATNESS) * meter->level &&
        (meter->sag.volts == 0 || held < meter->sag.volts))
        meter->sag = (struct ps_extreme){
            PS_MAX(fell_through(meter, (held + meter->level) / 2), meter->on_since), held};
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
    find_sag(meter, time);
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
            SETTLING_TIME) {
            meter->dip = meter->trough;
            meter->dip_start = PS_MIN(
                PS_MAX(fell_through(meter, meter->peak.volts - depth / 10), meter->peak.time),
                meter->trough.time);
        }
    }
    if (sample.volts >= meter->peak.volts)
        meter->peak = meter->trough = sample;
    else if (sample.volts < meter->trough.volts)
        meter->trough = sample;
}

// Whether the supply held a level that was cut short at `now`, or only passed through it.
static bool was_held(const struct ps_supply_meter *meter, double level, ps_time now)
{
    const double low = (1 - FLATNESS) * level, high = (1 + FLATNESS) * level;
    const bool from_above = meter->first_volts > high;
    const ps_time entered = from_above ? fell_through(meter, high)
                                       : meter->first_rose_to[ps_millivolts(low)],
                  left =
                      meter->volts < (1 - STRETCH_WIDTH) * level ? fell_through(meter, low) : now,
                  held = left - PS_MAX(entered, meter->on_since) - meter->resolution;
    if (meter->volts > (1 + STRETCH_WIDTH) * level)
        return false;
    // A supply that is found within its range, or that never moves, is taken to have been there.
    if (!meter->rise_seen && !from_above && meter->first_volts >= low &&
        (left == now || (meter->least_volts > 0 && level >= meter->least_volts)))
        return true;
    // The foot of a slow ramp, or the tail of a decay, can be flat for a while.
    const ps_time least = level < meter->least_volts / 2 ? PLATEAU_TIME : SETTLING_TIME / 2;
    return held >= least && (double)held >= SETTLED_SHARE * (double)(now - meter->on_since);
}

// For a supply that held no level: the capture begins or ends in its ramp, or it was a brief pulse.
static void mark_unsettled(struct ps_supply_meter *meter)
{
    ps_spans_set(&meter->above_10, meter->rise_seen ? meter->on_since : -PS_NEVER, true);
}

// The level that it is falling from, for a supply that has had no plateau; 0 if it is not known.
static double level_before_fall(const struct ps_supply_meter *meter, ps_time now)
{
    if (meter->rise_seen || meter->best_level == 0)
        return meter->best_level;
    return was_held(meter, meter->best_level, now) ? meter->best_level : 0;
}

static void take_sample_while_on(struct ps_supply_meter *meter, struct ps_extreme sample)
{
    ps_histogram_add(&meter->stretch, ps_millivolts(meter->volts), sample.time - meter->since);
    meter->stretch_low = fmin(meter->stretch_low, sample.volts);
    meter->stretch_high = fmax(meter->stretch_high, sample.volts);
    if (meter->stretch_high - meter->stretch_low > STRETCH_WIDTH * meter->stretch_high)
        close_stretch(meter, sample.time, sample.volts);
    follow_ripple(meter, sample);

    const double level = meter->level > 0 ? meter->level : level_before_fall(meter, sample.time);
    // In a capture that begins during the fall, the 10 % point is taken from the supply's range.
    const double top =
        level > 0 ? level : fmax(meter->peak.volts, meter->rise_seen ? 0 : meter->least_volts);
    if (ps_millivolts(sample.volts) > ps_millivolts(0.1 * top) + 1)
        return;
    if (level == 0)
        mark_unsettled(meter);
    else if (meter->level == 0)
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

    // A capture may begin with a supply that is off, and has not quite drained.
    if (first && sample.volts <= 0.1 * meter->least_volts + TURN_ON_VOLTS / 2)
        meter->floor = sample.volts;
    meter->floor = fmax(fmin(meter->floor, sample.volts), 0);
    if (meter->on) {
        take_sample_while_on(meter, sample);
    } else if (sample.volts > meter->floor + TURN_ON_VOLTS) {
        ps_histogram_clear(&meter->stretch);
        close_stretch(meter, sample.time, sample.volts);
        meter->on = true;
        meter->on_since = sample.time;
        meter->first_volts = sample.volts;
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

// A supply that has sagged, or has stepped down to its battery, is not on its way off.
static bool is_going_off(const struct ps_supply_meter *meter)
{
    if (meter->volts > meter->level / 2 && meter->takes_steps)
        return false;
    return meter->volts <
           (1 - STRETCH_WIDTH) * (meter->sag.volts > 0 ? meter->sag.volts : meter->level);
}

void ps_supply_meter_finish(struct ps_supply_meter *meter, ps_time end)
{
    if (!meter->on)
        return;
    ps_histogram_add(&meter->stretch, ps_millivolts(meter->volts), end - meter->since);
    close_stretch(meter, end, 0);
    const double last_level = meter->best_level > 0 ? meter->best_level : meter->peak.volts;
    if (meter->level == 0 && was_held(meter, last_level, end))
        add_plateau(meter, last_level);
    if (meter->level == 0)
        mark_unsettled(meter);
    else if (is_going_off(meter))
        ps_spans_set(&meter->above_90, fell_through(meter, 0.9 * meter->level), false);
}

void ps_supply_meter_free(struct ps_supply_meter *meter)
{
    free(meter->above_10.list.items);
    free(meter->above_90.list.items);
    free(meter->plateaus.items);
}
