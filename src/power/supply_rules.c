#include "power/supply_rules.h"

#include "power/sequence_rules.h"

enum { SEAMLESS_PERIODS = 5 };

void ps_judge_vdd(const struct ps_judge *judge, const struct ps_supply_meter *vdd)
{
    if (vdd->analog) {
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VDD_ABSOLUTE, vdd->lowest.time,
                                                vdd->lowest.volts, .what = "VDD at its lowest"});
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VDD_ABSOLUTE, vdd->highest.time,
                                                vdd->highest.volts, .what = "VDD at its highest"});
    } else {
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VDD_ABSOLUTE, "VDD's voltage was not recorded");
    }
    if (vdd->plateaus.count == 0) {
        const char *why = vdd->analog ? "VDD never came on" : "VDD's voltage was not recorded";
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VDD, why);
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VDD_RIPPLE, why);
        return;
    }
    for (size_t i = 0; i < vdd->plateaus.count; i++)
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VDD, vdd->plateaus.items[i].time,
                                                vdd->plateaus.items[i].volts, .what = "VDD"});
    if (vdd->dip.volts > 0) {
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VDD, vdd->dip.time,
                                                vdd->dip.volts, .what = "VDD in its deepest dip"});
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VDD, vdd->highest.time,
                                                vdd->highest.volts, .what = "VDD at its peak"});
    }
    ps_judge(judge,
             (struct ps_measurement){PS_RULE_ELECTRICAL_VDD_RIPPLE, vdd->ripple.time,
                                     round(vdd->ripple.volts * 1e6) / 1e6, .what = "VDD's ripple"});
}

static void judge_adapter_step(const struct ps_judge *judge, const struct ps_plateau *plateau,
                               double pwm_hz)
{
    const enum ps_rule rule = plateau->stepped_up ? PS_RULE_POWER_T19 : PS_RULE_POWER_T20;
    const char *what = plateau->stepped_up ? "VLED's step up" : "VLED's step down";
    const double seconds = ps_interval_seconds(plateau->step), seamless = SEAMLESS_PERIODS / pwm_hz;
    ps_judge(judge, (struct ps_measurement){rule, plateau->time, seconds, .what = what});
    if (!judge->panel || !judge->panel->limits[rule].given ||
        seconds < judge->panel->limits[rule].min || !(seconds < seamless * 0.9999))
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

void ps_judge_vled(const struct ps_judge *judge, const struct ps_supply_meter *vled,
                   enum ps_link_type link, double pwm_hz)
{
    bool stepped[2] = {false, false};
    for (size_t i = 0; i < vled->plateaus.count; i++) {
        const struct ps_plateau *plateau = &vled->plateaus.items[i];
        ps_judge(judge, (struct ps_measurement){PS_RULE_ELECTRICAL_VLED, plateau->time,
                                                plateau->volts, .what = "VLED"});
        if (plateau->step && link == PS_LINK_EDP)
            judge_adapter_step(judge, plateau, pwm_hz);
        stepped[plateau->stepped_up] |= plateau->step > 0;
    }
    if (vled->plateaus.count == 0)
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_VLED,
                      vled->analog ? "VLED never came on" : "VLED's voltage was not recorded");
    for (int up = 0; up < 2 && link == PS_LINK_EDP; up++) {
        if (!stepped[up])
            ps_judge_skip(judge, up ? PS_RULE_POWER_T19 : PS_RULE_POWER_T20,
                          "no adapter was plugged in or pulled out");
    }
}
