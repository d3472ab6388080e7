#include "power/supply_rules.h"

#include "panel/levels.h"
#include "power/intervals.h"

// A step of VLED is hidden from the eye if it takes this many PWM periods (B116HAN05, 6.4).
enum { SEAMLESS_PERIODS = 5 };

// All that can go wrong while a panel's logic has too little to run on.
#define BROWN_OUT                                                                                  \
    (PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_NO_HPD | PS_SYMPTOM_AUX_SILENCE | PS_SYMPTOM_AUX_RETRY)

// A level outside the range explains a breach of the absolute rating, and a dip or peak one of the
// ripple. `before` is how long before `level.time` VDD may have been there.
static void judge_vdd_level(const struct ps_judge *judge, const struct ps_recording *recording,
                            struct ps_extreme level, ps_time before, const char *what)
{
    const struct ps_window *on = ps_spans_at(&recording->stages[PS_STAGE_VDD_10], level.time);
    const bool stops_logic = level.volts < ps_power_good_volts(judge->panel);
    ps_judge(judge, (struct ps_measurement){
                        PS_RULE_ELECTRICAL_VDD, level.time, level.volts, .what = what,
                        .damage = PS_SYMPTOM_SUPPLY_LEVEL | (stops_logic ? BROWN_OUT : 0),
                        .unseen_for = before, .until = on ? on->to : 0});
}

static void judge_vdd_range(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_supply_meter *vdd = recording->vdd;
    double highest_plateau = 0;
    for (size_t i = 0; i < vdd->plateaus.count; i++) {
        const struct ps_plateau *plateau = &vdd->plateaus.items[i];
        const struct ps_window *on = ps_spans_at(&vdd->above_10, plateau->time);
        const ps_time rise = on ? plateau->time - PS_MAX(on->from, recording->capture.from) : 0;
        judge_vdd_level(judge, recording, (struct ps_extreme){plateau->time, plateau->volts}, rise,
                        "VDD");
        highest_plateau = fmax(highest_plateau, plateau->volts);
    }
    if (vdd->dip.volts > 0)
        judge_vdd_level(judge, recording, vdd->dip, vdd->dip.time - vdd->dip_start,
                        "VDD in its deepest dip");
    if (vdd->sag.volts > 0)
        judge_vdd_level(judge, recording, vdd->sag, 0, "VDD, once it has sagged,");
    if (ps_millivolts(vdd->highest.volts) > ps_millivolts(highest_plateau))
        judge_vdd_level(judge, recording, vdd->highest, 0, "VDD at its peak");
}

static bool is_out_of_range(const struct ps_judge *judge, double volts)
{
    const struct ps_limit range = ps_panel_limit(judge->panel, PS_RULE_ELECTRICAL_VDD);
    return ps_breaks_limit(volts, range.min, range.max);
}

void ps_judge_vdd(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_supply_meter *vdd = recording->vdd;
    const enum ps_rule absolute = PS_RULE_ELECTRICAL_VDD_ABSOLUTE,
                       ripple = PS_RULE_ELECTRICAL_VDD_RIPPLE;
    if (vdd->analog) {
        ps_judge(judge, (struct ps_measurement){absolute, vdd->lowest.time, vdd->lowest.volts,
                                                .what = "VDD at its lowest"});
        ps_judge(judge, (struct ps_measurement){absolute, vdd->highest.time, vdd->highest.volts,
                                                .what = "VDD at its highest",
                                                .symptom = PS_SYMPTOM_SUPPLY_LEVEL});
    } else {
        ps_judge_skip(judge, absolute, "VDD's voltage was not recorded");
    }
    if (vdd->plateaus.count == 0) {
        const char *why = vdd->analog ? "VDD was not seen to settle at a level"
                                      : "VDD's voltage was not recorded";
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VDD, why);
        ps_judge_skip(judge, ripple, why);
        return;
    }
    judge_vdd_range(judge, recording);
    // Ripple on a level that is out of range is a second fault. A dip out of the range is one.
    const bool is_the_dip = vdd->dip.volts > 0 && vdd->dip.time == vdd->ripple.time &&
                            is_out_of_range(judge, vdd->dip.volts) &&
                            !is_out_of_range(judge, vdd->dip.volts + vdd->ripple.volts);
    ps_judge(judge,
             (struct ps_measurement){ripple, vdd->ripple.time, round(vdd->ripple.volts * 1e6) / 1e6,
                                     .what = "VDD's ripple",
                                     .symptom = is_the_dip ? PS_SYMPTOM_SUPPLY_LEVEL : 0});
}

static void judge_adapter_step(const struct ps_judge *judge, const struct ps_recording *recording,
                               const struct ps_plateau *plateau, double pwm_hz)
{
    const enum ps_rule rule = plateau->stepped_up ? PS_RULE_POWER_T19 : PS_RULE_POWER_T20;
    const char *what = plateau->stepped_up ? "VLED's step up" : "VLED's step down";
    const double seconds = ps_interval_seconds(plateau->step), seamless = SEAMLESS_PERIODS / pwm_hz;
    const double error = ps_sampling_error(recording);
    ps_judge(judge, (struct ps_measurement){rule, plateau->time, seconds, .what = what,
                                            .uncertainty = error});
    // The slack is for the rounding of the frequency.
    if (!judge->panel || !judge->panel->limits[rule].given ||
        seconds < judge->panel->limits[rule].min || !(seconds + error < seamless * 0.9999))
        return;
    struct ps_finding finding = ps_judge_finding(judge, rule, PS_WARNING, plateau->time);
    finding.has_value = true;
    finding.value = seconds;
    finding.min = seamless;
    finding.max = NAN;
    ps_journal_add(
        judge->journal, finding,
        "%s takes %s, so it may be seen as a flicker; five PWM periods, %s, would hide it", what,
        ps_show(seconds, PS_UNIT_SECONDS).text, ps_show(seamless, PS_UNIT_SECONDS).text);
}

void ps_judge_vled(const struct ps_judge *judge, const struct ps_recording *recording,
                   double pwm_hz)
{
    const struct ps_supply_meter *vled = recording->vled;
    const enum ps_link_type link = recording->link;
    bool stepped[2] = {false, false};
    for (size_t i = 0; i < vled->plateaus.count; i++) {
        const struct ps_plateau *plateau = &vled->plateaus.items[i];
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VLED, plateau->time,
                                                plateau->volts, .what = "VLED"});
        if (plateau->step && link == PS_LINK_EDP)
            judge_adapter_step(judge, recording, plateau, pwm_hz);
        stepped[plateau->stepped_up] |= plateau->step > 0;
    }
    if (vled->plateaus.count == 0)
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VLED,
                      vled->analog ? "VLED was not seen to settle at a level"
                                   : "VLED's voltage was not recorded");
    for (int up = 0; up < 2 && link == PS_LINK_EDP; up++) {
        if (!stepped[up])
            ps_judge_skip(judge, up ? PS_RULE_POWER_T19 : PS_RULE_POWER_T20,
                          "no adapter was plugged in or pulled out");
    }
}
