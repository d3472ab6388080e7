#include "power/supplies.h"

#include <math.h>

// A quarter of the ripple's period.
#define RIPPLE_STEP (100 * PS_US)

void ps_supplies_set_volts(struct ps_supplies *supplies, ps_time time, enum ps_role role,
                           double volts)
{
    ps_pin_queue_add(&supplies->planned,
                     (struct ps_pin_change){time, role, PS_ANALOG, round(volts * 1e6) / 1e6});
}

void ps_supplies_ramp(struct ps_supplies *supplies, struct ps_ramp ramp)
{
    for (int percent = 1; percent <= 100; percent++)
        ps_supplies_set_volts(supplies, ramp.early + (ramp.late - ramp.early) * (percent - 10) / 80,
                              ramp.role,
                              ramp.from_volts + (ramp.to_volts - ramp.from_volts) * percent / 100);
}

void ps_supplies_set(struct ps_supplies *supplies, ps_time time, enum ps_role role,
                     enum ps_level level)
{
    ps_pin_queue_add(&supplies->planned, (struct ps_pin_change){time, role, level, 0});
}

void ps_supplies_start_pwm(struct ps_supplies *supplies, ps_time time, double hz,
                           double duty_percent)
{
    supplies->pwm = (struct ps_pwm){time, PS_NEVER, (double)PS_SECOND / hz, duty_percent, 0};
}

void ps_supplies_stop_pwm(struct ps_supplies *supplies, ps_time time)
{
    // A pulse's fall is planned together with its rise.
    size_t kept = 0;
    for (size_t i = 0; i < supplies->planned.changes.count; i++) {
        const struct ps_pin_change change = supplies->planned.changes.items[i];
        if (change.role != PS_ROLE_PWM || change.time <= time)
            supplies->planned.changes.items[kept++] = change;
    }
    supplies->planned.changes.count = kept;
    supplies->pwm.stop = time;
    ps_supplies_set(supplies, time, PS_ROLE_PWM, PS_LOW);
}

static ps_time pwm_time(const struct ps_pwm *pwm, double cycles)
{
    return pwm->start + llround(cycles * pwm->period_ps);
}

void ps_supplies_take(struct ps_supplies *supplies, ps_time until, struct ps_pin_queue *into)
{
    struct ps_pwm *pwm = &supplies->pwm;
    for (; pwm->duty_percent > 0 && pwm_time(pwm, (double)pwm->cycles) < PS_MIN(until, pwm->stop);
         pwm->cycles++) {
        const double cycle = (double)pwm->cycles;
        ps_supplies_set(supplies, pwm_time(pwm, cycle), PS_ROLE_PWM, PS_HIGH);
        if (pwm->duty_percent < 100 && pwm_time(pwm, cycle + 1) < pwm->stop)
            ps_supplies_set(supplies, pwm_time(pwm, cycle + pwm->duty_percent / 100), PS_ROLE_PWM,
                            PS_LOW);
    }
    struct ps_ripple *ripple = &supplies->ripple;
    for (; ripple->size_volts > 0 && ripple->next < PS_MIN(until, ripple->stop);
         ripple->next += RIPPLE_STEP) {
        static const double shape[] = {0.5, 0, -0.5, 0};
        ps_supplies_set_volts(supplies, ripple->next, PS_ROLE_VDD,
                              ripple->level_volts +
                                  ripple->size_volts * shape[ripple->phase++ % 4]);
    }
    ps_pin_queue_take(&supplies->planned, until, into);
}
