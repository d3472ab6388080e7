#include "power/level_rules.h"

#include "panel/levels.h"

static const struct {
    enum ps_role role;
    const char *high, *low;
} logic_pins[] = {
    {PS_ROLE_PWM, "the high level of PWM", "the low level of PWM"},
    {PS_ROLE_LED_EN, "the high level of the backlight enable",
     "the low level of the backlight enable"},
    {PS_ROLE_IMG_EN, "the high level of IMG_EN", "the low level of IMG_EN"},
    {PS_ROLE_DCR_EN, "the high level of DCR_EN", "the low level of DCR_EN"},
    {PS_ROLE_HPD, "the high level of HPD", NULL},
};

static const struct {
    enum ps_role role;
    enum ps_rule rule;
    const char *what;
} pairs[] = {
    {PS_ROLE_LINK_SWING, PS_RULE_ELECTRICAL_LINK_SWING, "the link's differential voltage"},
    {PS_ROLE_LINK_COMMON_MODE, PS_RULE_ELECTRICAL_LINK_COMMON_MODE, "the link's common mode"},
    {PS_ROLE_AUX_SWING, PS_RULE_ELECTRICAL_AUX_SWING, "AUX's voltage, peak to peak,"},
};

static void judge_level(const struct ps_judge *judge, const struct ps_level_meter *meter,
                        struct ps_measurement level)
{
    if (!meter) {
        ps_judge_skip(judge, level.rule, "its voltage was not recorded");
    } else if (isnan(level.value)) {
        ps_judge_skip(judge, level.rule, "the signal never stood at that level");
    } else {
        level.time = meter->first_time;
        // The level is that of the whole capture.
        level.unseen_for = level.damage ? PS_NEVER : 0;
        ps_judge(judge, level);
    }
}

void ps_judge_levels(const struct ps_judge *judge, struct ps_level_meter *const meters[])
{
    for (size_t i = 0; i < PS_COUNT(logic_pins); i++) {
        const enum ps_role role = logic_pins[i].role;
        const struct ps_level_meter *meter = meters[ps_role_voltage(role)];
        const struct ps_level_rules rules = ps_level_rules(role);
        const double threshold = ps_logic_thresholds(judge->panel, role).rising;
        const struct ps_levels levels =
            meter ? ps_logic_levels(meter, threshold) : (struct ps_levels){NAN, NAN};
        judge_level(judge, meter,
                    (struct ps_measurement){
                        rules.high, .value = levels.high, .what = logic_pins[i].high,
                        .damage = levels.high <= threshold ? PS_SYMPTOM_UNREAD_PIN : 0});
        if (logic_pins[i].low)
            judge_level(
                judge, meter,
                (struct ps_measurement){rules.low, .value = levels.low, .what = logic_pins[i].low});
    }
    for (size_t i = 0; i < PS_COUNT(pairs); i++) {
        const struct ps_level_meter *meter = meters[pairs[i].role];
        judge_level(judge, meter,
                    (struct ps_measurement){pairs[i].rule,
                                            .value = meter ? ps_driven_level(meter) : NAN,
                                            .what = pairs[i].what});
    }
}
