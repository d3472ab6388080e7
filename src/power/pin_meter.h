// Follows the levels of one slow pin, x and z among them.
//
// A z is read as low, as the pull-down that these pins usually have makes it. An x is no level: the
// level before it is kept, and the time is recorded so that no edge is taken from it.
#pragma once

#include "base/pins.h"
#include "base/spans.h"

// Zero-initialise one.
struct ps_pin_meter {
    struct ps_spans high;              // a span that holds the pin's first level has no start
    struct ps_spans unknown, floating; // x and z
    ps_time known_from;                // when it first had a level
    bool driven, was_high;             // at any time
    bool released;                     // it went to z after it had been driven
};

void ps_pin_meter_take(struct ps_pin_meter *meter, const struct ps_pin_change *change);
// Whether its level is known at all. One that moves only between z and 0 may be an open drain with
// a pull-up, and one that is always z may just not be connected to the testbench.
bool ps_pin_meter_has_level(const struct ps_pin_meter *meter);
void ps_pin_meter_free(struct ps_pin_meter *meter);
