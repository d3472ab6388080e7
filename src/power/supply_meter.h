// Measures a supply from its samples, as one would with a scope's cursors, in bounded memory.
//
// Each sample holds until the next. The 10 % and 90 % points are those of the level at which the
// supply settles, which is known only afterwards, so the crossings of every millivolt are
// kept.
#pragma once

#include "base/pins.h"
#include "base/spans.h"
#include "power/histogram.h"

// A level that the supply held.
struct ps_plateau {
    ps_time time;
    double volts;
    ps_time step; // 10 % to 90 % from the plateau before; 0 for the first after power-on
    bool stepped_up;
};

struct ps_extreme {
    ps_time time;
    double volts;
};

// Zero-initialise one, and set the first three fields as needed.
struct ps_supply_meter {
    bool takes_steps;   // it may move from one level to another while it is on
    double least_volts; // of the range that it should be in; 0 if that is not known
    ps_time resolution; // of the samples' times

    // What it has found
    bool analog;
    struct ps_spans above_10, above_90;
    PS_LIST(struct ps_plateau) plateaus;
    struct ps_extreme lowest, highest;
    // The deepest fall that it came back from: its depth, its bottom and its start
    struct ps_extreme ripple, dip;
    ps_time dip_start;
    struct ps_extreme sag; // the lowest level that it sank to and held; 0 V if there is none

    ps_time since, stretch_start, on_since;
    double first_volts; // the first sample since it came on
    double volts, floor;
    double level, best_level;         // confirmed by a plateau, and otherwise the best guess
    double stretch_low, stretch_high; // a stretch is a run of samples that are close together
    bool on, rise_seen;
    struct ps_extreme peak, trough;
    struct ps_histogram stretch;
    int reached; // the most millivolts since it came on
    ps_time first_rose_to[PS_MILLIVOLTS], rose_to[PS_MILLIVOLTS], fell_from[PS_MILLIVOLTS];
};

void ps_supply_meter_pin(struct ps_supply_meter *meter, const struct ps_pin_change *change);
void ps_supply_meter_finish(struct ps_supply_meter *meter, ps_time end);
void ps_supply_meter_free(struct ps_supply_meter *meter);
