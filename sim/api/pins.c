// The public API: supplies and slow pins.
#include "api/session.h"

int panelsim_set_supply(struct panelsim *sim, enum panelsim_supply supply, double volts,
                        uint32_t ramp_us)
{
    PS_SESSION_CALL(sim);
    static const enum ps_role roles[] = {PS_ROLE_VDD, PS_ROLE_VLED, PS_ROLE_VEDID};
    if (sim->finished || (size_t)supply >= PS_COUNT(roles) || !(volts >= 0 && volts <= 60) ||
        ramp_us > 10000000)
        return -EINVAL;
    struct ps_bench *bench = &sim->run.bench;
    if (supply == PANELSIM_SUPPLY_VEDID && sim->run.edp)
        return -ENOTSUP;
    struct ps_supply_state *state = &sim->supplies[supply];
    if (bench->now < state->settles)
        return -EBUSY;
    const ps_time duration = PS_MAX(ramp_us, 1) * PS_US,
                  early = bench->now + ps_ramp_margin(duration);
    if (supply == PANELSIM_SUPPLY_VDD && volts < bench->panel.power_good_volts && sim->video)
        ps_bench_excuse_frames(bench, bench->now - ps_bench_frame_time(bench),
                               early + duration + PS_SECOND / 10);
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){roles[supply], state->volts, volts, early, early + duration});
    *state = (struct ps_supply_state){volts, early + duration + ps_ramp_margin(duration)};
    return 0;
}

int panelsim_set_pin(struct panelsim *sim, const char *pin, bool high)
{
    PS_SESSION_CALL(sim);
    const enum ps_role role = pin ? ps_role_named(pin) : PS_ROLE_COUNT;
    const bool strap = ps_role_is(role, PS_KIND_STRAP) && ps_panel_has_pin(&sim->panel, role);
    if (sim->finished || (role != PS_ROLE_PWM && role != PS_ROLE_LED_EN && !strap))
        return -EINVAL;
    struct ps_bench *bench = &sim->run.bench;
    if (role == PS_ROLE_PWM)
        ps_supplies_stop_pwm(&bench->supplies, bench->now);
    ps_supplies_set(&bench->supplies, bench->now, role, high);
    return 0;
}

int panelsim_set_pwm(struct panelsim *sim, double hz, double duty_percent)
{
    PS_SESSION_CALL(sim);
    if (sim->finished || !(hz >= 20 && hz <= 1e6 && duty_percent >= 0 && duty_percent <= 100))
        return -EINVAL;
    struct ps_bench *bench = &sim->run.bench;
    // As in a PWM controller, a change takes effect when the present period ends.
    const struct ps_pwm *pwm = &bench->supplies.pwm;
    const ps_time period_ends = pwm->stop == PS_NEVER
                                    ? pwm->start + llround((double)pwm->cycles * pwm->period_ps)
                                    : 0,
                  start = PS_MAX(bench->now, period_ends);
    if (duty_percent == 0)
        ps_supplies_stop_pwm(&bench->supplies, start);
    else
        ps_supplies_start_pwm(&bench->supplies, start, hz, duty_percent);
    return 0;
}

int panelsim_get_hpd(const struct panelsim *sim)
{
    if (!sim || sim->failure.code)
        return sim ? -sim->failure.code : -EINVAL;
    return sim->run.edp ? sim->run.edp->hpd : -ENOTSUP;
}
