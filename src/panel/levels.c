#include "panel/levels.h"

// These lie between the highest low, 0.8 V, and the lowest high, 2.2 V, of the built-in panels
// (section 5.2.2 of each datasheet). They are low enough to read 1.8 V logic as well.
static const struct ps_thresholds usual_thresholds = {1.5, 1.1};
// AUX idles at zero and swings at least 0.2 V to each side (B116HAN05, 5.1.2). A quarter of that
// keeps a scope's noise on the idle pair from being read as edges.
static const struct ps_thresholds aux_thresholds = {0.05, 0.025};

double ps_nominal_vdd(const struct ps_panel *panel)
{
    const struct ps_limit range = ps_panel_limit(panel, PS_RULE_ELECTRICAL_VDD);
    if (!isnan(range.typical))
        return range.typical;
    if (!isnan(range.min) && !isnan(range.max))
        return (range.min + range.max) / 2;
    // The built-in panels take 3.3 V give or take a tenth.
    return isnan(range.min) ? range.max / 1.1 : range.min * 1.1;
}

double ps_power_good_volts(const struct ps_panel *panel)
{
    const double least = ps_panel_limit(panel, PS_RULE_ELECTRICAL_VDD).min;
    return least > 0 ? 0.9 * least : PS_POWER_GOOD_SHARE * ps_nominal_vdd(panel);
}

struct ps_level_rules ps_level_rules(enum ps_role role)
{
    static const struct {
        enum ps_role role;
        struct ps_level_rules rules;
    } pins[] = {
        {PS_ROLE_PWM, {PS_RULE_ELECTRICAL_PWM_HIGH, PS_RULE_ELECTRICAL_PWM_LOW}},
        {PS_ROLE_LED_EN, {PS_RULE_ELECTRICAL_LED_EN_HIGH, PS_RULE_ELECTRICAL_LED_EN_LOW}},
        {PS_ROLE_IMG_EN, {PS_RULE_ELECTRICAL_IMG_EN_HIGH, PS_RULE_ELECTRICAL_IMG_EN_LOW}},
        {PS_ROLE_DCR_EN, {PS_RULE_ELECTRICAL_DCR_EN_HIGH, PS_RULE_ELECTRICAL_DCR_EN_LOW}},
        {PS_ROLE_HPD, {PS_RULE_ELECTRICAL_HPD, PS_RULE_COUNT}},
    };
    for (size_t i = 0; i < PS_COUNT(pins); i++) {
        if (pins[i].role == role)
            return pins[i].rules;
    }
    return (struct ps_level_rules){PS_RULE_COUNT, PS_RULE_COUNT};
}

struct ps_thresholds ps_logic_thresholds(const struct ps_panel *panel, enum ps_role role)
{
    if (role == PS_ROLE_AUX)
        return aux_thresholds;
    // A panel with a lower VDD has lower logic levels. One with 5 or 12 V still has 3.3 V logic.
    const double scale = fmin(ps_nominal_vdd(panel) / PS_USUAL_VDD_VOLTS, 1);
    const struct ps_thresholds usual = {scale * usual_thresholds.rising,
                                        scale * usual_thresholds.falling};
    const struct ps_level_rules rules = ps_level_rules(role);
    const double high = ps_panel_limit(panel, rules.high).min,
                 low = ps_panel_limit(panel, rules.low).max;
    if (!(high <= usual.rising) && !(low > usual.falling))
        return usual;
    // Every level that the panel takes must be read right, so the thresholds go to the thirds of
    // the band between its limits. A missing limit is taken at a ratio of 3, as 2.5 is to 0.8 V.
    const double top = ps_number_or(high, 3 * low), bottom = ps_number_or(low, high / 3);
    return (struct ps_thresholds){(2 * top + bottom) / 3, (top + 2 * bottom) / 3};
}
