#include "check/check.h"

#include "check/lost_link.h"
#include "check/monitor.h"

static void take_pin(void *monitor, const struct ps_pin_change *change)
{
    ps_monitor_pin(monitor, change);
}

static void take_lanes(void *monitor, const struct ps_lane_block *block)
{
    ps_monitor_lanes(monitor, block);
}

static void take_pairs(void *monitor, const struct ps_pair_block *block)
{
    ps_monitor_pairs(monitor, block);
}

static void take_interruption(void *monitor, ps_time time, bool off)
{
    ps_monitor_break(monitor, time, off);
}

bool ps_check_capture(struct ps_capture *capture, struct ps_lvds_format format,
                      struct ps_result *result, struct ps_capture_summary *summary,
                      struct ps_error *error)
{
    struct ps_monitor *monitor =
        ps_monitor_create(result, &result->frames,
                          &(struct ps_monitor_options){ps_capture_resolution(capture), format});
    const struct ps_pin_sink sink = {monitor, take_pin, take_lanes, take_pairs, take_interruption};
    result->signals = *ps_capture_bindings(capture);
    const bool played = ps_capture_play(capture, &sink, summary, error);
    if (played) {
        ps_monitor_finish(monitor, summary->end);
        ps_judge_lost_link(result, summary);
    }
    ps_journal_evidence(&result->journal, PS_EVIDENCE_CAPTURE);
    ps_journal_judged(&result->journal, PS_RULE_TRACE_TRUNCATED);
    ps_journal_judged(&result->journal, PS_RULE_TRACE_TIME_BASE);
    if (played && summary->truncated)
        PS_RAISE(&result->journal, TRACE_TRUNCATED, PS_WARNING, summary->end,
                 "the file is cut short, and is judged as far as it goes");
    ps_monitor_destroy(monitor);

    return played;
}
