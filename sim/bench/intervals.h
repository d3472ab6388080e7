// The intervals of each link's power sequence, by their numbers in the datasheets.
#pragma once

enum {
    PS_VDD_RISE = 1,

    PS_EDP_TO_BLACK = 2,
    PS_EDP_TO_HPD = 3,
    PS_EDP_HPD_TO_TRAINING = 4,
    PS_EDP_TRAINING = 5,
    PS_EDP_IDLE = 6,
    PS_EDP_TO_PICTURE = 7,
    PS_EDP_VIDEO_TO_LIGHT = 8,
    PS_EDP_DARK_TO_VIDEO_END = 9,
    PS_EDP_VIDEO_END_TO_OFF = 10,
    PS_EDP_VDD_FALL = 11,
    PS_EDP_OFF_TIME = 12,

    PS_LVDS_VDD_TO_VIDEO = 2,
    PS_LVDS_VIDEO_TO_LIGHT = 3,
    PS_LVDS_DARK_TO_VIDEO_END = 4,
    PS_LVDS_VIDEO_END_TO_OFF = 5,
    PS_LVDS_VDD_FALL = 6,
    PS_LVDS_OFF_TIME = 7,
    PS_LVDS_INTERVALS = 12,
};

// The backlight's intervals, by a link's own numbering; 0 for one that it lacks.
struct ps_backlight_numbers {
    int vled_rise, to_pwm, to_enable, to_pwm_end, to_vled_off, vled_fall, step_up, step_down;
};

static const struct ps_backlight_numbers ps_edp_backlight = {13, 14, 15, 16, 17, 18, 19, 20};
static const struct ps_backlight_numbers ps_lvds_backlight = {
    .vled_rise = 12, .to_pwm = 8, .to_enable = 9, .to_pwm_end = 10, .to_vled_off = 11};
