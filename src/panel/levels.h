// The voltages at which a panel's logic runs, and at which its inputs switch.
#pragma once

#include "panel/panel.h"

// The logic supply of the four built-in panels. It is taken where nothing gives another.
#define PS_USUAL_VDD_VOLTS 3.3
// The datasheets do not say where a panel's logic stops. We take 90 % of the least VDD, which for
// the range of 3.0 to 3.6 V is this share of 3.3 V.
#define PS_POWER_GOOD_SHARE (2.7 / PS_USUAL_VDD_VOLTS)

// In each of these `panel` may be NULL.

// The VDD that the panel is meant for, or NAN if its profile does not say.
double ps_nominal_vdd(const struct ps_panel *panel);
// The VDD above which its logic runs, or NAN likewise.
double ps_power_good_volts(const struct ps_panel *panel);

// A pin that was recorded in volts goes high above the first, and low again at the second.
struct ps_thresholds {
    double rising, falling;
};
struct ps_thresholds ps_logic_thresholds(const struct ps_panel *panel, enum ps_role role);

// The rules for a logic pin's two levels; PS_RULE_COUNT for one that it does not have.
struct ps_level_rules {
    enum ps_rule high, low;
};
struct ps_level_rules ps_level_rules(enum ps_role role);
