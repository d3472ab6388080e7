// The power sequence's intervals, each link by its own numbering, and what may not be driven
// without VDD.
#pragma once

#include "panel/judge.h"
#include "power/power_report.h"

void ps_judge_sequence(const struct ps_judge *judge, enum ps_link_type link,
                       const struct ps_power_report *report, ps_time start, ps_time end);

// An interval as a datasheet gives it: to the microsecond.
double ps_interval_seconds(ps_time interval);
