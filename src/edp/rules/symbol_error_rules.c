// Which 8b/10b errors count: those after training, and those in a round that the sink passed.
#include "edp/edp_monitor_parts.h"

static void report_symbol_errors(struct ps_edp_monitor *monitor, int lane,
                                 struct ps_lane_errors errors, const char *when)
{
    ps_journal_add(monitor->setup.journal,
                   PS_FINDING(EDP_SYMBOL_ERRORS, PS_ERROR, errors.first, .count = errors.count),
                   "lane %d carries illegal 8b/10b codes or the wrong disparity %s", lane, when);
}

void ps_edp_judge_symbol_errors(struct ps_edp_monitor *monitor)
{
    const struct ps_link_monitor *link = &monitor->link;
    const bool training = link->training || link->signal < PS_SIGNAL_IDLE ||
                          monitor->training.pattern != PS_SIGNAL_NONE;
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct ps_lane_errors *errors = &monitor->link.errors[lane],
                              *earlier = &monitor->training_errors[lane];
        if (errors->count && training)
            *earlier = (struct ps_lane_errors){earlier->count + errors->count,
                                               earlier->count ? earlier->first : errors->first};
        else if (errors->count)
            report_symbol_errors(monitor, lane, *errors, "after training");
        errors->count = 0;
    }
}

void ps_edp_judge_training_errors(struct ps_edp_monitor *monitor,
                                  const struct ps_dpcd_access *access)
{
    const struct ps_training_round *round = &monitor->training.round;
    const bool new_round = access->write && (ps_access_covers(access, PS_DPCD_PATTERN) ||
                                             ps_access_covers(access, PS_DPCD_DRIVE));
    const bool status_read = !access->write && ps_access_covers(access, PS_DPCD_LANE_STATUS);
    const bool passed = monitor->training.pattern != PS_SIGNAL_NONE &&
                        monitor->training.has_round && ps_round_passed(round);
    // The next pattern goes out before it is announced, so errors after TPS1 has passed are not its
    // own.
    const bool judged = passed && (status_read || (new_round && round->pattern != PS_SIGNAL_TPS1));
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        if (judged && monitor->training_errors[lane].count)
            report_symbol_errors(monitor, lane, monitor->training_errors[lane],
                                 "in a round of training that the sink passed");
        if (judged || new_round)
            monitor->training_errors[lane].count = 0;
    }
}
