#include "edp/rules/training_rules.h"

#include "base/text.h"

#include <math.h>

static void judge_link(const struct ps_training_monitor *training, ps_time time)
{
    const struct ps_dpcd_shadow *shadow = training->shadow;
    // A later sink gives its true top rate at DPCD 2201, which is not followed.
    const bool understated = shadow->value[PS_DPCD_TRAINING_WAIT] & PS_HAS_EXTENDED_CAPABILITIES;
    const int rate = shadow->value[PS_DPCD_RATE],
              top_rate = understated ? 0 : shadow->value[PS_DPCD_MAX_RATE];
    const int lanes = shadow->value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK,
              most_lanes = shadow->value[PS_DPCD_MAX_LANES] & PS_LANE_COUNT_MASK;
    const bool standard = rate == 0x06 || rate == 0x0A || rate == 0x14 || rate == 0x1E;
    // An eDP 1.4 source leaves DPCD 100 at zero, and picks from a table.
    if (shadow->known[PS_DPCD_RATE] && rate && (!standard || (top_rate && rate > top_rate)))
        ps_journal_add(
            training->journal,
            PS_FINDING(TRAINING_LINK, PS_ERROR, time, .cause = PS_CAUSE_UNSUPPORTED_RATE),
            "the source sets %g Gb/s, an unsupported rate; %s has only 1.62%s%s", rate * 0.27,
            top_rate ? "this panel" : "eDP 1.2",
            top_rate == 0x06   ? ""
            : top_rate == 0x0A ? " and 2.7"
                               : ", 2.7",
            top_rate && top_rate < 0x14 ? "" : " and 5.4");
    if (shadow->known[PS_DPCD_LANES] &&
        (lanes == 0 || lanes == 3 || lanes > (most_lanes ? most_lanes : PS_MAX_LANES)))
        ps_journal_add(training->journal, PS_FINDING(TRAINING_LINK, PS_ERROR, time, .subject = 1),
                       "the source sets %d lanes; a link has 1, 2 or 4, and this panel at most %d",
                       lanes, most_lanes ? most_lanes : PS_MAX_LANES);
    if (ps_shadow_asleep(shadow))
        PS_RAISE(training->journal, EDP_POWER_STATE, PS_ERROR, time,
                 "training begins while DPCD 600 says that the panel is asleep");
}

void ps_training_rules_end_attempt(struct ps_training_rules *rules)
{
    const struct ps_training_round *round = &rules->training->round;
    if (rules->ignored)
        PS_RAISE(rules->training->journal, TRAINING_ADJUST,
                 ps_round_passed(round) ? PS_WARNING : PS_ERROR, round->time,
                 "the sink's requests were not applied (swing/pre-emphasis):%s", rules->rounds);
    rules->ignored = 0;
    rules->rounds[0] = '\0';
}

static void judge_next_pattern(struct ps_training_rules *rules, enum ps_edp_signal pattern,
                               ps_time time)
{
    const struct ps_training_monitor *training = rules->training;
    const bool recovered = training->pattern == PS_SIGNAL_TPS1 &&
                           (!training->has_round || ps_round_passed(&training->round));
    if (pattern <= PS_SIGNAL_TPS1)
        ps_training_rules_end_attempt(rules);
    if (pattern != PS_SIGNAL_NONE && training->pattern == PS_SIGNAL_NONE)
        judge_link(training, time);
    if (pattern > PS_SIGNAL_TPS1 && training->pattern <= PS_SIGNAL_TPS1 && !recovered)
        PS_RAISE(training->journal, TRAINING_ORDER, PS_WARNING, time,
                 "%s is announced before clock recovery has passed", ps_edp_signal_name(pattern));
    if (pattern == PS_SIGNAL_TPS3 && training->shadow->known[PS_DPCD_MAX_LANES] &&
        !(training->shadow->value[PS_DPCD_MAX_LANES] & PS_HAS_TPS3))
        PS_RAISE(training->journal, TRAINING_ORDER, PS_ERROR, time,
                 "TPS3 is announced to a panel that lacks it");
    rules->has_previous = false;
}

void ps_training_rules_write(struct ps_training_rules *rules, const struct ps_dpcd_access *access)
{
    const struct ps_training_monitor *training = rules->training;
    const enum ps_edp_signal pattern = ps_pattern_decode(training->shadow->value[PS_DPCD_PATTERN]);
    if (pattern != training->pattern)
        judge_next_pattern(rules, pattern, access->start);
    if (ps_access_covers(access, PS_DPCD_PATTERN) || ps_access_covers(access, PS_DPCD_DRIVE))
        rules->last_write = access->request_end;
    for (uint32_t lane = 0; lane < PS_MAX_LANES; lane++) {
        const struct ps_drive drive =
            ps_drive_decode(training->shadow->value[PS_DPCD_DRIVE + lane]);
        if (ps_access_covers(access, PS_DPCD_DRIVE + lane) && drive.swing + drive.emphasis > 3)
            PS_RAISE_VALUE(
                training->journal, TRAINING_DRIVE, PS_WARNING, access->start,
                drive.swing + drive.emphasis, NAN, 3,
                "lane %u is set to swing %d with pre-emphasis %d, which no transmitter can give",
                lane, drive.swing, drive.emphasis);
    }
}

static void judge_adjustment(struct ps_training_rules *rules)
{
    const struct ps_training_round *round = &rules->training->round, *previous = &rules->previous;
    for (int lane = 0; lane < round->lanes; lane++) {
        const struct ps_drive asked = ps_status_request(previous->status, lane),
                              before = previous->written[lane], now = round->written[lane];
        const bool asks_more = asked.swing > before.swing || asked.emphasis > before.emphasis;
        if (!asks_more || now.swing != before.swing || now.emphasis != before.emphasis ||
            rules->training->shadow->value[PS_DPCD_DRIVE + lane] &
                (PS_MAX_SWING_REACHED | PS_MAX_EMPHASIS_REACHED) ||
            before.swing + before.emphasis >= 3)
            continue;
        PS_APPEND(rules->rounds, "%s round %d, lane %d: requested %d/%d, written %d/%d",
                  rules->ignored ? ";" : "", rules->ignored + 1, lane, asked.swing, asked.emphasis,
                  now.swing, now.emphasis);
        rules->ignored++;
        return;
    }
}

void ps_training_rules_read(struct ps_training_rules *rules, const struct ps_dpcd_access *access,
                            enum ps_edp_signal carried)
{
    const struct ps_training_monitor *training = rules->training;
    if (training->pattern == PS_SIGNAL_NONE || !training->has_round)
        return;
    if (ps_access_covers(access, PS_DPCD_LANE_STATUS)) {
        const int steps = PS_MIN(training->shadow->value[PS_DPCD_TRAINING_WAIT] & 0x7F, 4);
        const ps_time needed = training->pattern == PS_SIGNAL_TPS1 ? 100 * PS_US
                               : steps                             ? 4 * PS_MS * steps
                                                                   : 400 * PS_US;
        const ps_time waited = access->request_end - rules->last_write;
        if (waited < needed)
            PS_RAISE_VALUE(training->journal, TRAINING_WAIT, PS_WARNING, access->start,
                           ps_seconds(waited), ps_seconds(needed), NAN,
                           "the status of %s was read after %s, and not %s",
                           ps_edp_signal_name(training->pattern),
                           ps_show(ps_seconds(waited), PS_UNIT_SECONDS).text,
                           ps_show(ps_seconds(needed), PS_UNIT_SECONDS).text);
        if (carried != PS_SIGNAL_NONE && carried != training->pattern)
            ps_journal_add(training->journal,
                           PS_FINDING(TRAINING_ORDER, PS_WARNING, access->start, .subject = 1),
                           "DPCD 102 announces %s, and the lanes carry %s",
                           ps_edp_signal_name(training->pattern), ps_edp_signal_name(carried));
        if (rules->has_previous && !ps_round_passed(&rules->previous))
            judge_adjustment(rules);
    }
    rules->previous = training->round;
    rules->has_previous = true;
}
