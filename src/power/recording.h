// What the meters measured over a whole capture or run. The power rules judge from this.
#pragma once

#include "power/pin_meter.h"
#include "power/power_report.h"
#include "power/pwm_meter.h"
#include "power/supply_meter.h"

// It borrows all that it points to.
struct ps_recording {
    enum ps_link_type link;
    struct ps_window capture;
    ps_time resolution;              // of its times
    const struct ps_spans *stages;   // by enum ps_stage
    const struct ps_pin_meter *pins; // by enum ps_role
    // The pin that each stage was read from, or PS_ROLE_COUNT.
    enum ps_role pin_of[PS_STAGE_COUNT];
    const struct ps_supply_meter *vdd, *vled;
    const struct ps_pwm_meter *pwm;
};

// Two sampled edges are each late by less than a sample, so their distance is off by less than one.
static inline double ps_sampling_error(const struct ps_recording *recording)
{
    return 0.999 * ps_seconds(recording->resolution);
}

// The part of a span that lies within another. It is empty if `to` is not after `from`.
static inline struct ps_window ps_overlap(struct ps_window a, struct ps_window b)
{
    return (struct ps_window){PS_MAX(a.from, b.from), PS_MIN(a.to, b.to)};
}

// An open end of either must be cut off by the other.
static inline ps_time ps_overlap_time(struct ps_window a, struct ps_window b)
{
    const struct ps_window both = ps_overlap(a, b);
    return both.to > both.from ? both.to - both.from : 0;
}
