#include "power/intervals.h"

#define T(number, kind, outer, inner)                                                              \
    PS_RULE_POWER_T##number, PS_##kind, PS_STAGE_##outer, PS_STAGE_##inner
#define BY_SUPPLY .if_short = PS_CAUSE_SUPPLY_RAMP, .if_long = PS_CAUSE_SUPPLY_RAMP
#define BY_PANEL                                                                                   \
    .if_short = PS_CAUSE_PANEL_TIMING, .if_long = PS_CAUSE_PANEL_TIMING, .of_the_panel = true
#define OFF_TIME                                                                                   \
    .if_short = PS_CAUSE_SHORT_POWER_CYCLE, .if_long = PS_CAUSE_POWER_SEQUENCE, .is_off_time = true
#define DELAYED .effect = PS_LINK_DELAYS_IT
#define CUT .effect = PS_LINK_CUTS_IT
#define DRIVES(input) .if_negative = PS_SYMPTOM_##input##_DRIVEN

// clang-format off
// The edges are those of the figure in section 6.5 of AUO's B116XW03 datasheet.
static const struct ps_interval lvds[] = {
    {T(1, OPENING, VDD_10, VDD_90), .what = "VDD's rise", BY_SUPPLY},
    {T(2, OPENING, VDD_90, VIDEO), .what = "the time from VDD to video", DELAYED, DRIVES(LINK)},
    {T(3, OPENING, VIDEO, ENABLE), .what = "the time from video to backlight on", DELAYED, DRIVES(BACKLIGHT)},
    {T(4, CLOSING, VIDEO, ENABLE), .what = "the time from backlight off to the end of video", CUT, DRIVES(BACKLIGHT)},
    {T(5, CLOSING, VDD_90, VIDEO), .what = "the time from the end of video to VDD off", CUT, DRIVES(LINK)},
    {T(6, CLOSING, VDD_10, VDD_90), .what = "VDD's fall", BY_SUPPLY},
    {T(7, BETWEEN, VDD_10, VDD_10), .what = "VDD's off time", OFF_TIME},
    {T(8, OPENING, VLED_90, PWM), .what = "the time from VLED to PWM"},
    {T(9, OPENING, PWM, ENABLE), .what = "the time from PWM to enable"},
    {T(10, CLOSING, PWM, ENABLE), .what = "the time from disable to the end of PWM"},
    {T(11, CLOSING, VLED_90, PWM), .what = "the time from the end of PWM to VLED off"},
    {T(12, OPENING, VLED_10, VLED_90), .what = "VLED's rise", BY_SUPPLY},
};

// From section 6.4 of the B116HAN05 datasheet. A late picture may be the panel's fault or the
// stream's, so T7 has no cause. T19 and T20 are steps between levels, which supply_rules.c judges.
static const struct ps_interval edp[] = {
    {T(1, OPENING, VDD_10, VDD_90), .what = "VDD's rise", BY_SUPPLY},
    {T(2, OPENING, VDD_90, DRAWN), .what = "the time from VDD to black video", BY_PANEL},
    {T(3, OPENING, VDD_90, HPD), .what = "the time from VDD to HPD", BY_PANEL},
    {T(4, OPENING, HPD, TRAINING), .what = "the time from HPD to training"},
    {T(5, LENGTH, TRAINING, TRAINING), .what = "the length of training", DELAYED},
    {T(6, BETWEEN, TRAINING, VIDEO), .what = "the idle time before video", DELAYED},
    {T(7, OPENING, VIDEO, PICTURE), .what = "the time from video to a picture", .of_the_panel = true, .effect = PS_LINK_SPOILS_IT},
    {T(8, OPENING, VIDEO, ENABLE), .what = "the time from video to backlight on", DELAYED, DRIVES(BACKLIGHT)},
    {T(9, CLOSING, VIDEO, ENABLE), .what = "the time from backlight off to the end of video", CUT, DRIVES(BACKLIGHT)},
    {T(10, CLOSING, VDD_90, VIDEO), .what = "the time from the end of video to VDD off", CUT, DRIVES(LINK)},
    {T(11, CLOSING, VDD_10, VDD_90), .what = "VDD's fall", BY_SUPPLY},
    {T(12, BETWEEN, VDD_10, VDD_10), .what = "VDD's off time", OFF_TIME},
    {T(13, OPENING, VLED_10, VLED_90), .what = "VLED's rise", BY_SUPPLY},
    {T(14, OPENING, VLED_90, PWM), .what = "the time from VLED to PWM"},
    {T(15, OPENING, PWM, ENABLE), .what = "the time from PWM to enable"},
    {T(16, CLOSING, PWM, ENABLE), .what = "the time from disable to the end of PWM"},
    {T(17, CLOSING, VLED_90, PWM), .what = "the time from the end of PWM to VLED off"},
    {T(18, CLOSING, VLED_10, VLED_90), .what = "VLED's fall", BY_SUPPLY},
};

#define NUMBERED(number) [number] = PS_RULE_POWER_T##number
static const enum ps_rule numbered[] = {
    [0] = PS_RULE_COUNT,
    NUMBERED(1), NUMBERED(2), NUMBERED(3), NUMBERED(4), NUMBERED(5),
    NUMBERED(6), NUMBERED(7), NUMBERED(8), NUMBERED(9), NUMBERED(10),
    NUMBERED(11), NUMBERED(12), NUMBERED(13), NUMBERED(14), NUMBERED(15),
    NUMBERED(16), NUMBERED(17), NUMBERED(18), NUMBERED(19), NUMBERED(20),
};
// clang-format on

struct ps_intervals ps_intervals_of(enum ps_link_type link)
{
    return link == PS_LINK_EDP ? (struct ps_intervals){edp, PS_COUNT(edp)}
                               : (struct ps_intervals){lvds, PS_COUNT(lvds)};
}

enum ps_rule ps_interval_rule(int number)
{
    return (size_t)number < PS_COUNT(numbered) ? numbered[number] : PS_RULE_COUNT;
}

int ps_interval_number(enum ps_rule rule)
{
    for (size_t number = 0; number < PS_COUNT(numbered); number++) {
        if (numbered[number] == rule)
            return (int)number;
    }
    return 0;
}

double ps_interval_seconds(ps_time interval)
{
    // Adding zero turns a negative zero into a plain one.
    return round(ps_seconds(interval) * 1e6) / 1e6 + 0.0;
}
