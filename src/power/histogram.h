// How long a signal stood at each voltage, in steps of a millivolt.
#pragma once

#include "base/clock.h"

// Up to 65 V, which is above the 60 V that a supply can be set to.
enum { PS_MILLIVOLTS = 1 << 16 };

// Zero-initialise one.
struct ps_histogram {
    ps_time held[PS_MILLIVOLTS];
    int lowest, end; // of the steps in use; `end` is 0 while there are none
};

// Clamped to the histogram's range.
int ps_millivolts(double volts);
void ps_histogram_add(struct ps_histogram *histogram, int millivolts, ps_time held);
// In volts, among the steps from `from` up to `end`. NAN if they are empty.
double ps_histogram_quantile(const struct ps_histogram *histogram, int from, int end, double share);
void ps_histogram_clear(struct ps_histogram *histogram);
