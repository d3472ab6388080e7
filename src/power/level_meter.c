#include "power/level_meter.h"

enum { SMALLEST_LOGIC_SWING = 500, HIGHEST_THRESHOLD = 1600 }; // millivolts

#define LOGIC(name, words)                                                                         \
    [PS_ROLE_##name##_VOLTS] = {PS_RULE_ELECTRICAL_##name##_HIGH, "the high level of " words,      \
                                true, PS_RULE_ELECTRICAL_##name##_LOW, "the low level of " words}

static const struct level_rules {
    enum ps_rule high;
    const char *high_words;
    bool logic; // otherwise any level but zero counts as high
    enum ps_rule low;
    const char *low_words; // NULL if there is no such rule
} level_rules[PS_SLOW_ROLE_COUNT] = {
    LOGIC(PWM, "PWM"),
    LOGIC(LED_EN, "the backlight enable"),
    LOGIC(IMG_EN, "IMG_EN"),
    LOGIC(DCR_EN, "DCR_EN"),
    [PS_ROLE_HPD_VOLTS] = {PS_RULE_ELECTRICAL_HPD, "the high level of HPD", .logic = true},
    [PS_ROLE_LINK_SWING] = {PS_RULE_ELECTRICAL_LINK_SWING,
                            .high_words = "the link's differential voltage"},
    [PS_ROLE_LINK_COMMON_MODE] = {PS_RULE_ELECTRICAL_LINK_COMMON_MODE,
                                  .high_words = "the link's common mode"},
    [PS_ROLE_AUX_SWING] = {PS_RULE_ELECTRICAL_AUX_SWING,
                           .high_words = "AUX's voltage, peak to peak,"},
};

void ps_level_meter_hold(struct ps_level_meter *meter, ps_time now, bool powered)
{
    if (meter->seen && powered)
        ps_histogram_add(&meter->histogram, meter->millivolts, now - meter->since);
    meter->since = now;
}

void ps_level_meter_set(struct ps_level_meter *meter, ps_time now, bool powered, double volts)
{
    ps_level_meter_hold(meter, now, powered);
    meter->seen = true;
    meter->millivolts = ps_millivolts(volts);
    if (meter->millivolts && !meter->first_time)
        meter->first_time = now;
}

static void judge_side(const struct ps_level_meter *meter, const struct ps_judge *judge,
                       enum ps_rule rule, const char *words, int from, int end)
{
    const double volts = ps_histogram_quantile(&meter->histogram, from, end, 0.5);
    if (isnan(volts))
        ps_judge_skip(judge, rule,
                      meter->seen ? "the signal never stood at that level"
                                  : "its voltage was not recorded");
    else
        ps_judge(judge, (struct ps_measurement){rule, meter->first_time, volts, .what = words});
}

void ps_level_meter_judge(const struct ps_level_meter *meter, enum ps_role role,
                          const struct ps_judge *judge)
{
    const struct level_rules *rules = &level_rules[role];
    const int lowest = meter->histogram.lowest, end = meter->histogram.end;
    const int threshold = !rules->logic ? 1
                          : end - lowest < SMALLEST_LOGIC_SWING
                              ? HIGHEST_THRESHOLD
                              : PS_MIN((lowest + end) / 2, HIGHEST_THRESHOLD);
    judge_side(meter, judge, rules->high, rules->high_words, threshold, end);
    if (rules->low_words)
        judge_side(meter, judge, rules->low, rules->low_words, 0, threshold);
}
