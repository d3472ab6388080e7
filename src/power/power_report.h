// What the power and backlight pins showed, and what a person would have seen.
#pragma once

#include "rules/journal.h"

// What the glass is driven with. The first four are screen_o of rtl/panel/panel_screen.sv.
enum ps_screen {
    PS_SCREEN_NOISE,
    PS_SCREEN_BLACK,
    PS_SCREEN_PICTURE,
    PS_SCREEN_SELF_TEST,
    PS_SCREEN_WRONG_PICTURE,
    PS_SCREEN_UNJUDGED_VIDEO, // a capture shows that video runs; its findings say whether it is
                              // right
    PS_SCREEN_UNPOWERED,
};

struct ps_screen_change {
    ps_time time;
    enum ps_screen screen;
};

// How the panel looks to a person. The last three are a lit panel that has no VDD.
enum ps_appearance {
    PS_APPEARS_DARK,
    PS_APPEARS_GARBAGE,
    PS_APPEARS_BLACK,
    PS_APPEARS_PICTURE,
    PS_APPEARS_SELF_TEST,
    PS_APPEARS_WRONG_PICTURE,
    PS_APPEARS_VIDEO,
    PS_APPEARS_BLANK_GLASS,
    PS_APPEARS_WHITE_GLASS,
    PS_APPEARS_BLACK_GLASS,
};

struct ps_appearance_change {
    ps_time time;
    enum ps_appearance appearance;
};

// These names are in report.json, and never change.
const char *ps_appearance_name(enum ps_appearance appearance);

// The stretches of time that a power sequence's intervals run between.
enum ps_stage {
    PS_STAGE_VDD_10, // VDD is above 10 %
    PS_STAGE_VDD_90,
    PS_STAGE_VLED_10,
    PS_STAGE_VLED_90,
    PS_STAGE_PWM,
    PS_STAGE_ENABLE,
    PS_STAGE_HPD,
    PS_STAGE_AUX,
    PS_STAGE_LINK,
    PS_STAGE_TRAINING,
    PS_STAGE_VIDEO,
    PS_STAGE_DRAWN, // black video or better
    PS_STAGE_PICTURE,
    PS_STAGE_COUNT,
};

// Zero-initialise one.
struct ps_power_report {
    // A simulation's panel adds these as it runs. For a capture they are inferred from the pins.
    PS_LIST(struct ps_screen_change) screens;
    int dcr_percent;   // likewise; 0 while dynamic contrast is off or unknown
    bool has_aux_duty; // the eDP monitor sets these two
    double aux_duty_percent;

    struct ps_window capture;
    struct ps_spans stages[PS_STAGE_COUNT];
    bool aging, img_en, dcr_en;        // whether each was ever high
    double pwm_hz, duty_percent, nits; // NAN if unknown
    PS_LIST(struct ps_appearance_change) appearances;
};

void ps_power_report_screen(struct ps_power_report *report, ps_time time, enum ps_screen screen);
void ps_power_report_free(struct ps_power_report *report);
