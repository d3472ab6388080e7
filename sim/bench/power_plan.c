#include "bench/power_plan.h"

// Datasheets ask for, or advise, over 10 ms between the backlight's steps.
#define BACKLIGHT_GAP (12 * PS_MS)
// A usual laptop adapter.
#define ADAPTER_VOLTS 19.0
// Longer than the 15 ms after which the supply meter takes a level as held.
#define ADAPTER_PAUSE (20 * PS_MS)

static const struct ps_scenario *scenario_of(const struct ps_bench *bench)
{
    return bench->options.scenario;
}

static bool uses_pins(const struct ps_bench *bench)
{
    return !scenario_of(bench)->backlight.by_aux || bench->intended.link != PS_LINK_EDP;
}

static ps_time pwm_periods(const struct ps_bench *bench, int count)
{
    return ps_from_seconds(count / scenario_of(bench)->backlight.pwm_hz);
}

int ps_plan_cycles(const struct ps_bench *bench, int off_time_number)
{
    return ps_int_or(scenario_of(bench)->power.cycles,
                     ps_bench_interval_is_set(bench, off_time_number) ? 2 : 1);
}

static void set_straps(struct ps_bench *bench, ps_time time, bool on)
{
    const struct ps_scenario *scenario = scenario_of(bench);
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (scenario->pin.strapped[role])
            ps_supplies_set(&bench->supplies, time, role, on);
    }
}

void ps_plan_vdd_on(struct ps_bench *bench, ps_time early, ps_time rise)
{
    const struct ps_scenario *scenario = scenario_of(bench);
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){PS_ROLE_VDD, 0, bench->vdd_volts, early, early + rise});
    bench->supplies.ripple =
        (struct ps_ripple){early + rise + ps_ramp_margin(rise) + PS_MS, PS_NEVER, bench->vdd_volts,
                           scenario->power.ripple, 0};
    set_straps(bench, early + rise, true);
}

ps_time ps_plan_vdd_off(struct ps_bench *bench, ps_time early, ps_time fall)
{
    const struct ps_scenario *scenario = scenario_of(bench);
    const ps_time end = early + fall + ps_ramp_margin(fall);
    bench->supplies.ripple.stop = early - ps_ramp_margin(fall);
    set_straps(bench, early, false);
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){PS_ROLE_VDD, bench->vdd_volts, 0, early, early + fall});
    if (scenario->power.undershoot > 0) {
        ps_supplies_set_volts(&bench->supplies, end + PS_US, PS_ROLE_VDD,
                              -scenario->power.undershoot);
        ps_supplies_set_volts(&bench->supplies, end + 10 * PS_US, PS_ROLE_VDD, 0);
    }
    return end + 20 * PS_US;
}

ps_time ps_backlight_pwm_lead(const struct ps_bench *bench,
                              const struct ps_backlight_numbers *numbers)
{
    return ps_bench_interval(bench, numbers->to_enable, BACKLIGHT_GAP);
}

ps_time ps_backlight_lead(const struct ps_bench *bench, const struct ps_backlight_numbers *numbers)
{
    const ps_time rise = ps_bench_interval(bench, numbers->vled_rise, PS_USUAL_RAMP);
    const ps_time vled_lead =
        ps_bench_interval(bench, numbers->to_pwm, BACKLIGHT_GAP) + rise + ps_ramp_margin(rise);
    return PS_MAX(ps_backlight_pwm_lead(bench, numbers) + PS_MAX(vled_lead, 0), 0);
}

ps_time ps_backlight_pwm_lag(const struct ps_bench *bench,
                             const struct ps_backlight_numbers *numbers)
{
    return ps_bench_interval(bench, numbers->to_pwm_end, BACKLIGHT_GAP);
}

ps_time ps_darkness_lead(const struct ps_bench *bench, const struct ps_backlight_numbers *numbers)
{
    const ps_time to_pwm_end = ps_backlight_pwm_lag(bench, numbers);
    const ps_time to_vled =
        to_pwm_end + ps_bench_interval(bench, numbers->to_vled_off, BACKLIGHT_GAP) -
        ps_ramp_margin(ps_bench_interval(bench, numbers->vled_fall, PS_USUAL_RAMP));
    return PS_MAX(0, PS_MAX(pwm_periods(bench, 2) - to_pwm_end, -to_vled));
}

void ps_plan_backlight_supply(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                              ps_time light)
{
    const struct ps_scenario *scenario = scenario_of(bench);
    const ps_time pwm = light - ps_backlight_pwm_lead(bench, numbers),
                  late = pwm - ps_bench_interval(bench, numbers->to_pwm, BACKLIGHT_GAP);
    ps_supplies_ramp(
        &bench->supplies,
        (struct ps_ramp){PS_ROLE_VLED, 0, scenario->power.vled,
                         late - ps_bench_interval(bench, numbers->vled_rise, PS_USUAL_RAMP), late});
    if (uses_pins(bench))
        ps_supplies_start_pwm(&bench->supplies, pwm, scenario->backlight.pwm_hz,
                              scenario->backlight.duty);
}

static ps_time plan_step(struct ps_bench *bench, int number, ps_time after, double from_volts,
                         double to_volts)
{
    const ps_time duration =
        ps_bench_interval(bench, number, PS_MAX(pwm_periods(bench, 6), PS_USUAL_RAMP));
    const ps_time early = after + ADAPTER_PAUSE + ps_ramp_margin(duration);
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){PS_ROLE_VLED, from_volts, to_volts, early, early + duration});
    return early + duration + ps_ramp_margin(duration);
}

ps_time ps_plan_light(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                      ps_time light)
{
    const struct ps_scenario *scenario = scenario_of(bench);
    if (uses_pins(bench))
        ps_supplies_set(&bench->supplies, light, PS_ROLE_LED_EN, PS_HIGH);
    // Negative intervals must not bring the way down ahead of the way up.
    ps_time until = light + PS_MAX(-ps_backlight_pwm_lead(bench, numbers), 0) +
                    PS_MAX(-ps_bench_interval(bench, numbers->to_pwm, 0), 0) + PS_US;
    if (!isnan(scenario->power.adapter) || ps_bench_interval_is_set(bench, numbers->step_up) ||
        ps_bench_interval_is_set(bench, numbers->step_down)) {
        const double adapter = ps_number_or(scenario->power.adapter, ADAPTER_VOLTS);
        until = plan_step(bench, numbers->step_up, until, scenario->power.vled, adapter);
        until = plan_step(bench, numbers->step_down, until, adapter, scenario->power.vled) +
                ADAPTER_PAUSE;
    }
    return until;
}

ps_time ps_plan_darkness(struct ps_bench *bench, const struct ps_backlight_numbers *numbers,
                         ps_time dark)
{
    const ps_time pwm_end = dark + ps_backlight_pwm_lag(bench, numbers),
                  fall = ps_bench_interval(bench, numbers->vled_fall, PS_USUAL_RAMP);
    const ps_time early = pwm_end + ps_bench_interval(bench, numbers->to_vled_off, BACKLIGHT_GAP);
    ps_supplies_set(&bench->supplies, dark, PS_ROLE_LED_EN, PS_LOW);
    ps_supplies_stop_pwm(&bench->supplies, pwm_end);
    ps_supplies_ramp(
        &bench->supplies,
        (struct ps_ramp){PS_ROLE_VLED, scenario_of(bench)->power.vled, 0, early, early + fall});
    return PS_MAX(PS_MAX(dark, pwm_end + pwm_periods(bench, 4)),
                  early + fall + ps_ramp_margin(fall)) +
           PS_US;
}
