// Judges lvds.skew: how far data edges stray from their places by the clock pair.
#pragma once

#include "lvds/rules/context.h"

// Zero-initialise one, and set the fields before the gap.
struct ps_skew_rules {
    const struct ps_panel *panel; // without one, nothing is judged
    ps_time resolution;

    bool is_judged;
    double margin_ps; // what is left on the worst pair
    unsigned wires;   // that broke the rule
    struct ps_wire_skew {
        struct ps_window when;
        uint64_t blocks;
        double stray_ps, margin_ps; // of the worst
    } skews[PS_DATA_WIRES];
};

void ps_skew_rules_take(struct ps_skew_rules *rules, const struct ps_lvds_event *event);
// Adds the disturbances that it finds.
void ps_skew_rules_finish(const struct ps_skew_rules *rules, struct ps_lvds_context *context);

// How far a data edge may stray from its place before a strobe misses its slot: the symmetric form
// of the receiver skew margin (Intel Quartus help, RSKM), with a perfect transmitter.
static inline double ps_lvds_margin_ps(double clock_period_ps, double strobe_window_ps)
{
    return (clock_period_ps / PS_SLOTS - strobe_window_ps) / 2;
}
