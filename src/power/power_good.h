// Decides from VDD's samples whether the panel has power, for the monitors that depend on it.
//
// A supply that is too low is still on, and electrical.vdd judges its level. So VDD is on once it
// is half way to the panel's range. It is off where the panel's logic stops. For a supply that
// never got that high, or with no range to go by, that is a share of the level that it held.
#pragma once

#include "panel/levels.h"

struct ps_power_good {
    bool on;
    double good_volts; // NAN if the panel's range is not known
    double on_volts;
    bool has_sample;
    ps_time since;
    double volts, smoothed, level; // `level` is the most that `smoothed` has been
};

// `panel` may be NULL.
struct ps_power_good ps_power_good_start(const struct ps_panel *panel);
// Whether it is on, and high enough for the panel's logic.
bool ps_power_good_runs_logic(const struct ps_power_good *power);
// Takes a change of VDD, and gives `on`. An x changes nothing.
bool ps_power_good_take(struct ps_power_good *power, const struct ps_pin_change *vdd);
