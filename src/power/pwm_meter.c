#include "power/pwm_meter.h"

// Longer than the period of any PWM, for when none has been measured.
#define LONGEST_LOW (60 * PS_MS)
#define SHORTEST_SPELL (10 * PS_MS)

static void add_cycle(struct ps_pwm_cycles *cycles, struct ps_pwm_cycle cycle)
{
    if (cycles->count++ == 0) {
        cycles->sum = cycles->shortest = cycles->longest = cycles->dimmest = cycle;
        return;
    }
    cycles->sum.period += cycle.period;
    cycles->sum.high += cycle.high;
    if (cycle.period < cycles->shortest.period)
        cycles->shortest = cycle;
    if (cycle.period > cycles->longest.period)
        cycles->longest = cycle;
    if ((double)cycle.high * (double)cycles->dimmest.period <
        (double)cycles->dimmest.high * (double)cycle.period)
        cycles->dimmest = cycle;
}

static void notice_stop(struct ps_pwm_meter *meter, ps_time now)
{
    if (meter->running.on && !meter->high &&
        now - meter->fall >
            (meter->period ? PS_MIN(3 * meter->period, LONGEST_LOW) : LONGEST_LOW)) {
        ps_spans_set(&meter->running, meter->fall, false);
        meter->period = 0;
    }
}

void ps_pwm_meter_level(struct ps_pwm_meter *meter, ps_time time, bool high, bool enabled)
{
    if (!meter->running.recorded)
        ps_spans_set(&meter->running, -PS_NEVER, high);
    if (high == meter->high)
        return;
    notice_stop(meter, time);
    meter->high = high;
    if (!high) {
        meter->fall = time;
        return;
    }
    if (meter->running.on && meter->fall > meter->rise) {
        const struct ps_pwm_cycle cycle = {meter->rise, time - meter->rise,
                                           meter->fall - meter->rise};
        // A cycle unlike the one before is a spell at 100 %, or was cut by the start of the
        // capture.
        const bool steady = llabs(cycle.period - meter->period) <= cycle.period / 4;
        if (steady)
            add_cycle(&meter->all, cycle);
        if (steady && enabled && meter->enabled_at_rise)
            add_cycle(&meter->lit, cycle);
        meter->period = cycle.period;
    }
    ps_spans_set(&meter->running, time, true);
    meter->rise = time;
    meter->enabled_at_rise = enabled;
}

void ps_pwm_meter_finish(struct ps_pwm_meter *meter, ps_time end)
{
    notice_stop(meter, end);
    // At 100 % there is no period to wait for.
    if (meter->running.on && !meter->high && meter->period == 0 &&
        meter->fall - meter->rise > SHORTEST_SPELL)
        ps_spans_set(&meter->running, meter->fall, false);
}
