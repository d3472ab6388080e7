// The intervals of each link's power sequence: the edges that they run between, and what a breach
// of each tells diagnosis.
#pragma once

#include "power/power_report.h"

// Most intervals nest: an inner stage opens after its outer one, and closes before it.
enum ps_interval_shape {
    PS_OPENING, // from the start of the outer stage to that of the inner
    PS_CLOSING, // from the end of the inner stage to that of the outer
    PS_LENGTH,  // of the inner stage
    PS_BETWEEN, // from the end of the outer stage to the start of the inner
};

// How a fault of the link can move one of an interval's edges.
enum ps_link_effect {
    PS_LINK_HAS_NO_EFFECT,
    PS_LINK_DELAYS_IT, // training is repeated, or the video starts again
    PS_LINK_CUTS_IT,   // the video ends before its time
    PS_LINK_SPOILS_IT, // the panel waits for a right frame
};

struct ps_interval {
    enum ps_rule rule;
    enum ps_interval_shape shape;
    enum ps_stage outer, inner;
    const char *what;
    enum ps_cause if_short,
        if_long;       // in place of the rule's own, which blames the source's sequence
    bool of_the_panel; // the panel keeps it, and not the source
    bool is_off_time;
    enum ps_link_effect effect;
    unsigned if_negative; // the symptoms that it explains when its edges are in the wrong order
};

struct ps_intervals {
    const struct ps_interval *items;
    size_t count;
};

// For an unknown link these are LVDS's, whose rules both links have.
struct ps_intervals ps_intervals_of(enum ps_link_type link);

// Between a datasheet's number, as in T12, and its rule. PS_RULE_COUNT and 0 stand for none.
enum ps_rule ps_interval_rule(int number);
int ps_interval_number(enum ps_rule rule);

// An interval as a datasheet gives it: to the microsecond.
double ps_interval_seconds(ps_time interval);
