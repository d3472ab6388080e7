// Tests whether single wires of a survey behave as the clock pair or a data pair of LVDS.
#pragma once

#include "signals/survey.h"

enum { PS_MOST_CLOCKS = 32 }; // a dump of a whole design has many copies of each

// A 4:3 or 3:4 clock is 1/14 of a period away from an even one. The tolerance is a little under
// half of that, which keeps even clocks out.
#define PS_DUTY_OFFSET (1.0 / 14)
#define PS_DUTY_TOLERANCE 0.03

struct ps_lvds_clock {
    const struct ps_wire *wire;
    double period, duty; // 0 for a clock that never runs
};

// Of two wires that change at the same times, one is a copy of the other or its N leg.
bool ps_same_edges(const struct ps_wire *a, const struct ps_wire *b);
bool ps_is_n_leg_of(const struct ps_wire *wire, const struct ps_wire *other);
// Returns how far a duty is from that of a 4:3 or a 3:4 clock.
double ps_duty_error(double duty);
// Lists the different clocks in this chunk, or the one that was given, and returns their number.
size_t ps_find_lvds_clocks(const struct ps_survey *survey, const struct ps_bindings *bindings,
                           struct ps_lvds_clock clocks[PS_MOST_CLOCKS]);
// Whether a wire carries seven bits to a clock. A parallel signal changes in one slot only. A bit
// clock has a period of one or two slots, which is under 0.4 of the clock's.
bool ps_is_lvds_pair(const struct ps_wire *wire, const struct ps_lvds_clock *clock);
// Whether slot 0 is high for runs of one length, as DE is. Two runs may differ from the one before:
// the first, which the chunk may cut short, and the first whole one.
bool ps_carries_de(const struct ps_wire *wire, const struct ps_lvds_clock *clock);
