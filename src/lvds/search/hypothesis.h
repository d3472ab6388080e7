// Builds the set of faults that best explains the compared lines, for one format of the source.
//
// Each pair of each line is right or wrong. The fault that makes the most of them right is added,
// for the stretch of lines in which it does so, and then the next, until none helps.
#pragma once

#include "lvds/search/comparison.h"

struct ps_hypothesis {
    struct ps_lvds_format sent;
    int offsets[PS_MAX_CHANNELS];
    size_t count;
    struct ps_supposed_fault {
        struct ps_pair_fault fault;
        size_t from, to;     // the lines that it lasts for
        size_t after, until; // those from `after` and before `until` do not contradict it
    } faults[PS_MOST_FAULTS_AT_ONCE];
    size_t wrong; // pairs of the lines that have DE, with the faults undone
};

struct ps_hypothesis ps_build_hypothesis(struct ps_comparison *comparison,
                                         struct ps_lvds_format sent);
// Makes the comparison expect what the hypothesis does.
void ps_assume_hypothesis(struct ps_comparison *comparison, const struct ps_hypothesis *hypothesis);
// The routing in one line, with all faults but `left_out`, which may be NULL.
struct ps_routing ps_routing_in_line(const struct ps_hypothesis *hypothesis, size_t line,
                                     const struct ps_supposed_fault *left_out);
// How many of a line's pairs count as wrong under a routing.
int ps_count_wrong_pairs(const struct ps_comparison *comparison, size_t line,
                         const struct ps_routing *routing);
