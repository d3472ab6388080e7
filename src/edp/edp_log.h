// Writes the eDP events down: the timeline, the labels beside the waveforms, what the power
// sequence needs to know, and the report. It judges nothing.
#pragma once

#include "edp/edp_report.h"
#include "edp/rules/link_state.h"

// Zero-initialise one, and set `report`.
struct ps_edp_log {
    struct ps_edp_report *report;

    double symbol_hz; // when the lanes last carried something
    bool asleep;
    bool sr_seen, pixels_seen; // in this stream
    bool sr_usable;            // a receiver would have locked in time for an SR of this stream
    int blankings;
    ps_time commas_since; // when the lanes first carried more than TPS1
    int enhanced_votes;   // above 0 when most recent lines had enhanced framing, below 0 when not
    bool errors_seen;
};

// `state` has had the event already.
void ps_edp_log_event(struct ps_edp_log *log, const struct ps_edp_state *state,
                      const struct ps_edp_event *event);
