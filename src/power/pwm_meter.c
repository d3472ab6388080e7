#include "power/pwm_meter.h"

// Longer than the period of any PWM, for when none has been measured. The slowest that can be set
// is 20 Hz.
#define LONGEST_LOW (60 * PS_MS)
enum { PERIODS_TO_STOP = 3 };

static double duty_of(struct ps_pwm_cycle cycle)
{
    return (double)cycle.high / (double)cycle.period;
}

static void add_cycle(const struct ps_pwm_meter *meter, struct ps_pwm_cycles *cycles,
                      struct ps_pwm_cycle before, struct ps_pwm_cycle cycle)
{
    const bool first = cycles->count++ == 0, is_longer = cycle.period > before.period,
               is_brighter = duty_of(cycle) > duty_of(before);
    const struct ps_pwm_cycle longer = is_longer ? cycle : before,
                              shorter = is_longer ? before : cycle,
                              brighter = is_brighter ? cycle : before,
                              dimmer = is_brighter ? before : cycle;
    if (first)
        cycles->sum.time = cycle.time;
    if (longer.period - shorter.period > ps_pwm_jitter(meter, cycle.period))
        cycles->jumps += longer.period - shorter.period;
    cycles->sum.period += cycle.period;
    cycles->sum.high += cycle.high;
    if (first || longer.period < cycles->shortest.period)
        cycles->shortest = longer;
    if (first || shorter.period > cycles->longest.period)
        cycles->longest = shorter;
    if (first || duty_of(brighter) < duty_of(cycles->dimmest))
        cycles->dimmest = brighter;
    if (first || duty_of(dimmer) > duty_of(cycles->brightest))
        cycles->brightest = dimmer;
}

static void stop(struct ps_pwm_meter *meter)
{
    const struct ps_pwm_cycle before = meter->previous;
    // Edges on a sampling grid make a pulse vary by a little. One that was cut or held differs
    // more.
    if (before.period &&
        llabs(meter->fall - meter->rise - before.high) <= ps_pwm_jitter(meter, before.period))
        meter->last_low = PS_MAX(meter->last_low, before.period - before.high);
    ps_spans_set(&meter->running, meter->fall, false);
    meter->previous.period = 0;
}

static void notice_stop(struct ps_pwm_meter *meter, ps_time now)
{
    const ps_time period = meter->previous.period,
                  patience = period ? PS_MIN(PERIODS_TO_STOP * period, LONGEST_LOW) : LONGEST_LOW;
    if (meter->running.on && !meter->high && now - meter->fall > patience)
        stop(meter);
}

static void end_high(struct ps_pwm_meter *meter, ps_time time, ps_time fall)
{
    if (time - meter->rise < meter->longest_period)
        return;
    ps_spans_set(&meter->full, meter->rise, true);
    ps_spans_set(&meter->full, fall, false);
}

static void end_cycle(struct ps_pwm_meter *meter, ps_time time, bool enabled)
{
    const struct ps_pwm_cycle cycle = {meter->rise, time - meter->rise, meter->fall - meter->rise};
    // A cycle a quarter unlike the one before is a spell at 100 %, or was cut by the start of the
    // capture.
    const bool steady = llabs(cycle.period - meter->previous.period) <= cycle.period / 4,
               lit = enabled && meter->enabled_at_rise;
    const struct ps_pwm_cycle before = meter->previous_was_cut ? cycle : meter->previous;
    if (steady)
        add_cycle(meter, &meter->all, before, cycle);
    if (steady && lit)
        add_cycle(meter, &meter->lit, meter->previous_was_lit ? before : cycle, cycle);
    meter->previous = cycle;
    meter->previous_was_lit = lit;
    meter->previous_was_cut = cycle.time == meter->recorded_from;
}

void ps_pwm_meter_level(struct ps_pwm_meter *meter, ps_time time, bool high, bool enabled)
{
    if (!meter->running.recorded) {
        ps_spans_set(&meter->running, -PS_NEVER, high);
        meter->rise = meter->fall = meter->recorded_from = time;
    }
    if (high == meter->high)
        return;
    notice_stop(meter, time);
    meter->high = high;
    if (!high) {
        end_high(meter, time, time);
        meter->fall = time;
        return;
    }
    if (meter->running.on && meter->fall > meter->rise)
        end_cycle(meter, time, enabled);
    ps_spans_set(&meter->running, time, true);
    meter->rise = time;
    meter->enabled_at_rise = enabled;
}

void ps_pwm_meter_resume(struct ps_pwm_meter *meter, ps_time time)
{
    meter->rise = meter->fall = meter->recorded_from = time;
    meter->previous.period = 0;
}

void ps_pwm_meter_finish(struct ps_pwm_meter *meter, ps_time end)
{
    notice_stop(meter, end);
    if (meter->high)
        end_high(meter, end, PS_NEVER);
    // At 100 % there is no period to wait for.
    if (meter->running.on && !meter->high && meter->previous.period == 0 &&
        meter->fall - meter->rise > meter->longest_period)
        stop(meter);
}

void ps_pwm_meter_free(struct ps_pwm_meter *meter)
{
    free(meter->running.list.items);
    free(meter->full.list.items);
}
