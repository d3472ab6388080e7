// Finds the two edges of each occurrence of an interval.
#pragma once

#include "power/intervals.h"
#include "power/recording.h"

enum ps_occurrence_kind {
    PS_NOT_SEEN,   // it does not occur here, or an edge was not recorded
    PS_WHOLE,      // both edges were seen
    PS_UNFINISHED, // the capture ends before one edge, and its end stands for that edge
    PS_ALONE,      // the inner stage came on without its outer one
};

struct ps_occurrence {
    enum ps_occurrence_kind kind;
    struct ps_window edges; // `to` is before `from` if they came in the wrong order
    const struct ps_window *inner;
    const struct ps_window *video; // the span of video that one of its edges belongs to, or NULL
};

// The occurrence that belongs to span `index` of the interval's inner stage.
struct ps_occurrence ps_find_occurrence(const struct ps_recording *recording,
                                        const struct ps_interval *interval, size_t index);

// From the last time that VDD came on, at or before `time`, to the next. An end may be open.
struct ps_window ps_power_cycle_at(const struct ps_recording *recording, ps_time time);
// How many of a stage's spans start within a window.
size_t ps_count_starts(const struct ps_spans *spans, struct ps_window window);
