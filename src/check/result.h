// Everything that a run or a capture showed. The reports are written from this alone.
#pragma once

#include "edp/edp_monitor.h"
#include "lvds/lvds_monitor.h"
#include "power/power_report.h"
#include "signals/binding.h"

// Zero-initialise one.
struct ps_result {
    const struct ps_panel *panel; // borrowed; may be NULL
    enum ps_link_type link_type;
    struct ps_bindings signals; // of a capture
    struct ps_edp_report edp;
    struct ps_lvds_report lvds;
    struct ps_power_report power;
    struct ps_frame glass; // what the glass is driven with, where that is not the first frame
    struct ps_timing timing;
    struct ps_collector frames;
    struct ps_edid_snoop edid;
    struct ps_journal journal;
    ps_time duration;
    bool simulated;
    const char *dut; // the top module of the user's receiver; NULL for ours
    int seed;
};

static inline bool ps_result_passed(const struct ps_result *result)
{
    return ps_journal_count(&result->journal, PS_ERROR) == 0;
}

// The link whose rules apply: the panel's, or without one the link that was seen.
static inline enum ps_link_type ps_result_link(const struct ps_result *result)
{
    return result->panel ? (enum ps_link_type)result->panel->link : result->link_type;
}

void ps_result_free(struct ps_result *result);
