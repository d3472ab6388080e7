#include "edp/decode/training_monitor.h"

#include "base/text.h"

#include <string.h>

enum { MOST_ROUNDS = 2000 };
#define ROUND_DETAIL (2 * PS_US)
// A sink may ask for 16 ms between steps.
#define ABANDONED (20 * PS_MS)
#define RETRAIN_WITHIN (100 * PS_MS)

bool ps_round_passed(const struct ps_training_round *round)
{
    return round->pattern == PS_SIGNAL_TPS1
               ? ps_status_all_lanes(round->status, round->lanes, PS_CLOCK_RECOVERED)
               : ps_status_trained(round->status, round->lanes);
}

static void report_failure(struct ps_training_monitor *monitor, enum ps_severity severity)
{
    const struct ps_training_round *first = &monitor->failed, *last = &monitor->round;
    char sequel[100];
    if (first->lanes != last->lanes || first->rate_mbps != last->rate_mbps)
        PS_FORMAT(sequel, "the source fell back to %d lane%s at %g Gb/s, %s", last->lanes,
                  last->lanes == 1 ? "" : "s", last->rate_mbps / 1000.0,
                  severity == PS_ERROR ? "in vain" : "which trained");
    else
        PS_FORMAT(sequel, "%s",
                  severity == PS_ERROR
                      ? "the source did not fall back to a lower rate or fewer lanes"
                      : "a later attempt succeeded");
    if (*monitor->failure)
        ps_journal_add(monitor->journal,
                       PS_FINDING(TRAINING_FAILED, severity, first->time,
                                  .damage = severity == PS_ERROR ? PS_SYMPTOMS_NO_LINK : 0),
                       "%s; %s", monitor->failure, sequel);
    monitor->failure[0] = '\0';
}

static void end_attempt(struct ps_training_monitor *monitor, ps_time time)
{
    const struct ps_training_round *round = &monitor->round;
    ps_journal_activity(monitor->journal, PS_ACTIVITY_TRAINING, time, false);
    // A source that reads no status has decided for itself that the link is good.
    if (!monitor->has_round || ps_status_trained(round->status, round->lanes)) {
        ps_journal_label(monitor->journal, PS_TRACK_TRAINING, time, "trained");
        ps_journal_timeline(monitor->journal, time, 0, "trained in %.2f ms",
                            ps_seconds(time - monitor->attempt_start) * 1e3);
        report_failure(monitor, PS_WARNING);
        monitor->trained = true;
        return;
    }
    ps_journal_label(monitor->journal, PS_TRACK_TRAINING, time, "failed");
    ps_journal_timeline(monitor->journal, time, 0, "training failed");
    if (*monitor->failure)
        return;
    int lane = 0;
    while (lane < round->lanes - 1 && ps_status_of_lane(round->status, lane) == PS_LANE_TRAINED)
        lane++;
    while (lane < round->lanes - 1 && round->pattern == PS_SIGNAL_TPS1 &&
           ps_status_of_lane(round->status, lane))
        lane++;
    const int status = ps_status_of_lane(round->status, lane);
    PS_FORMAT(monitor->failure, "training %d lane%s at %g Gb/s failed: ", round->lanes,
              round->lanes == 1 ? "" : "s", round->rate_mbps / 1000.0);
    if (status == PS_LANE_TRAINED)
        PS_APPEND(monitor->failure, "the lanes locked but did not align");
    else
        PS_APPEND(monitor->failure, "lane %d had %s at swing %d, pre-emphasis %d", lane,
                  status & PS_CLOCK_RECOVERED ? "its clock but no equalisation"
                                              : "no clock recovery",
                  round->written[lane].swing, round->written[lane].emphasis);
    monitor->failed = *round;
}

static void judge_loss(struct ps_training_monitor *monitor, ps_time time)
{
    if (monitor->lost_time && time - monitor->lost_time > RETRAIN_WITHIN)
        PS_RAISE(monitor->journal, TRAINING_LOST, PS_WARNING, monitor->lost_time,
                 "the sink reported that the link had lost its lock, and the source did not train "
                 "it again in the next %s",
                 ps_show(ps_seconds(time - monitor->lost_time), PS_UNIT_SECONDS).text);
    monitor->lost_time = 0;
}

static void take_idle_status(struct ps_training_monitor *monitor,
                             const struct ps_dpcd_access *access)
{
    const uint8_t *value = monitor->shadow->value;
    // A source that has put the panel to sleep expects no lock.
    if (ps_shadow_asleep(monitor->shadow)) {
        monitor->trained = false;
        monitor->lost_time = 0;
    }
    if (!monitor->trained || access->write || !ps_access_covers(access, PS_DPCD_LANE_STATUS))
        return;
    const int lanes = PS_MIN(value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK,
                             ps_access_covers(access, PS_DPCD_LANE_STATUS + 1) ? PS_MAX_LANES : 2);
    if (ps_status_all_lanes(value + PS_DPCD_LANE_STATUS, lanes, PS_LANE_TRAINED))
        monitor->lost_time = 0;
    else if (!monitor->lost_time)
        monitor->lost_time = access->start;
}

static void take_write(struct ps_training_monitor *monitor, const struct ps_dpcd_access *access)
{
    const enum ps_edp_signal pattern = ps_pattern_decode(monitor->shadow->value[PS_DPCD_PATTERN]);
    const bool restarts = pattern == PS_SIGNAL_TPS1 && monitor->pattern > PS_SIGNAL_TPS1;
    if (monitor->pattern != PS_SIGNAL_NONE && (pattern == PS_SIGNAL_NONE || restarts))
        end_attempt(monitor, access->end);
    if (pattern != PS_SIGNAL_NONE && (monitor->pattern == PS_SIGNAL_NONE || restarts)) {
        judge_loss(monitor, access->start);
        monitor->trained = false;
        monitor->attempts++;
        ps_journal_activity(monitor->journal, PS_ACTIVITY_TRAINING, access->start, true);
        monitor->attempt_start = access->start;
        monitor->has_round = false;
    }
    monitor->pattern = pattern;
    if (pattern == PS_SIGNAL_NONE)
        return;
    const struct ps_drive drive = ps_drive_decode(monitor->shadow->value[PS_DPCD_DRIVE]);
    char label[64];
    PS_FORMAT(label, "%s swing %d pre %d", ps_edp_signal_name(pattern), drive.swing,
              drive.emphasis);
    ps_journal_label(monitor->journal, PS_TRACK_TRAINING, access->start, label);
}

static void take_status(struct ps_training_monitor *monitor, const struct ps_dpcd_access *access)
{
    const uint8_t *value = monitor->shadow->value;
    struct ps_training_round *round = &monitor->round;
    // Some sources read the status and the requests separately.
    const bool fresh = ps_access_covers(access, PS_DPCD_LANE_STATUS);
    if (fresh) {
        const int lanes = value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
        *round =
            (struct ps_training_round){.time = access->start,
                                       .attempt = monitor->attempts,
                                       .lanes = lanes >= 1 && lanes <= PS_MAX_LANES ? lanes : 1,
                                       .rate_mbps = value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS,
                                       .pattern = monitor->pattern};
        for (int lane = 0; lane < PS_MAX_LANES; lane++)
            round->written[lane] = ps_drive_decode(value[PS_DPCD_DRIVE + lane]);
        monitor->has_round = true;
        if (monitor->log->rounds.count < MOST_ROUNDS)
            *PS_PUSH(monitor->log->rounds) = *round;
    }
    if (!monitor->has_round)
        return;
    memcpy(round->status, value + PS_DPCD_LANE_STATUS, sizeof round->status);
    // What the source has not read cannot be held against the link.
    if (!monitor->shadow->known[PS_DPCD_ALIGN_STATUS])
        round->status[PS_DPCD_ALIGN_STATUS - PS_DPCD_LANE_STATUS] = PS_LANES_ALIGNED;
    struct ps_training_round *logged = &monitor->log->rounds.items[monitor->log->rounds.count - 1];
    if (logged->time == round->time)
        *logged = *round;
    if (!fresh)
        return;

    const int wanted = round->pattern == PS_SIGNAL_TPS1 ? PS_CLOCK_RECOVERED : PS_LANE_TRAINED;
    int lane = 0;
    while (lane < round->lanes && (ps_status_of_lane(round->status, lane) & wanted) == wanted)
        lane++;
    lane %= round->lanes; // the first that fails, or else lane 0
    const struct ps_drive request = ps_status_request(round->status, lane);
    char outcome[48];
    if (ps_round_passed(round))
        PS_FORMAT(outcome, "%s done", round->pattern == PS_SIGNAL_TPS1 ? "CR" : "EQ");
    else
        PS_FORMAT(outcome, "%swants swing %d pre %d",
                  (const char *[]){"", "lane 1 ", "lane 2 ", "lane 3 "}[lane], request.swing,
                  request.emphasis);
    ps_journal_label(monitor->journal, PS_TRACK_TRAINING, access->start, outcome);
    ps_journal_timeline(monitor->journal, access->start, ROUND_DETAIL, "%s at swing %d pre %d: %s",
                        ps_edp_signal_name(round->pattern), round->written[lane].swing,
                        round->written[lane].emphasis, outcome);
}

void ps_training_access(struct ps_training_monitor *monitor, const struct ps_dpcd_access *access)
{
    if (access->write &&
        (ps_access_covers(access, PS_DPCD_PATTERN) || ps_access_covers(access, PS_DPCD_DRIVE)))
        take_write(monitor, access);
    else if (!access->write && monitor->pattern != PS_SIGNAL_NONE)
        take_status(monitor, access);
    else if (monitor->pattern == PS_SIGNAL_NONE)
        take_idle_status(monitor, access);
    if (ps_access_covers(access, PS_DPCD_PATTERN) || ps_access_covers(access, PS_DPCD_DRIVE) ||
        ps_access_covers(access, PS_DPCD_LANE_STATUS))
        monitor->last_step = access->end;
}

void ps_training_finish(struct ps_training_monitor *monitor, ps_time time)
{
    const bool abandoned =
        monitor->pattern != PS_SIGNAL_NONE && time - monitor->last_step > ABANDONED;
    if (abandoned && monitor->has_round && !ps_round_passed(&monitor->round))
        end_attempt(monitor, monitor->last_step);
    else if (abandoned)
        PS_RAISE(monitor->journal, TRAINING_ORDER, PS_ERROR, monitor->last_step,
                 "training is never ended: DPCD 102 still announces %s, %s after the last step",
                 ps_edp_signal_name(monitor->pattern),
                 ps_show(ps_seconds(time - monitor->last_step), PS_UNIT_SECONDS).text);
    judge_loss(monitor, time);
    monitor->trained = false;
    report_failure(monitor, PS_ERROR);
    monitor->pattern = PS_SIGNAL_NONE;
}
