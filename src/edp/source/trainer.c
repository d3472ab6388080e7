#include "edp/source/trainer.h"

#include "base/schema.h"
#include "edp/source/aux_master.h"

enum {
    TRIES_AT_ONE_SWING = 5,
    MOST_RECOVERY_ROUNDS = 32,
    EQUALISATION_ROUNDS = 6,
    RBR = 1620,
    HBR = 2700,
    HBR2 = 5400
};

#define RECOVERY_WAIT (100 * PS_US)
#define EQUALISATION_WAIT (400 * PS_US)
#define UNASKED_PATTERN (500 * PS_US)

struct training {
    struct ps_edp_source *source;
    const uint8_t *capabilities;
    struct ps_edp_link link;
    uint8_t status[PS_LINK_STATUS_BYTES];
};

static bool write_drive(struct training *training, enum ps_edp_signal announced)
{
    uint8_t bytes[1 + PS_MAX_LANES] = {ps_pattern_encode(announced)};
    for (int lane = 0; lane < training->link.lanes; lane++)
        bytes[1 + lane] = ps_drive_encode(training->source->transmitter.drive[lane]);
    const size_t lanes = (size_t)training->link.lanes;
    return announced == PS_SIGNAL_NONE
               ? ps_dpcd_write(training->source, PS_DPCD_DRIVE, bytes + 1, lanes)
               : ps_dpcd_write(training->source, PS_DPCD_PATTERN, bytes, 1 + lanes);
}

static bool wait_for_status(struct training *training, ps_time wait)
{
    if (!ps_source_makes(training->source, PS_HASTY_TRAINING))
        ps_edp_source_wait(training->source, training->source->now + wait);
    return ps_dpcd_read(training->source, PS_DPCD_LANE_STATUS, training->status,
                        sizeof training->status);
}

// An illegal request keeps its pre-emphasis and loses swing.
static bool grant_requests(struct training *training)
{
    for (int lane = 0; lane < training->link.lanes; lane++) {
        struct ps_drive drive = ps_status_request(training->status, lane);
        drive.swing = PS_MIN(drive.swing, 3 - drive.emphasis);
        if (ps_source_makes(training->source, PS_ILLEGAL_DRIVE))
            drive.swing = 3;
        if (!ps_source_makes(training->source, PS_IGNORES_ADJUST))
            training->source->transmitter.drive[lane] = drive;
    }
    return write_drive(training, PS_SIGNAL_NONE);
}

static bool clock_recovered(const struct training *training)
{
    return ps_status_all_lanes(training->status, training->link.lanes, PS_CLOCK_RECOVERED);
}

static int highest_swing(const struct training *training)
{
    int highest = 0;
    for (int lane = 0; lane < training->link.lanes; lane++)
        highest = PS_MAX(highest, training->source->transmitter.drive[lane].swing);
    return highest;
}

static bool recover_clock(struct training *training)
{
    if (!write_drive(training, PS_SIGNAL_TPS1))
        return false;
    for (int round = 0, tries = 1; round < MOST_RECOVERY_ROUNDS; round++) {
        if (!wait_for_status(training, RECOVERY_WAIT))
            return false;
        if (clock_recovered(training))
            return true;
        const int swing = highest_swing(training);
        if (swing == 3 || tries == TRIES_AT_ONE_SWING || !grant_requests(training))
            return false;
        tries = highest_swing(training) == swing ? tries + 1 : 1;
    }
    return false;
}

static bool equalise(struct training *training)
{
    const bool tps3 = training->capabilities[PS_DPCD_MAX_LANES] & PS_HAS_TPS3;
    const int steps = PS_MIN(training->capabilities[PS_DPCD_TRAINING_WAIT] & 0x7F, 4);
    const enum ps_edp_signal pattern = tps3 ? PS_SIGNAL_TPS3 : PS_SIGNAL_TPS2;
    ps_transmitter_send(&training->source->transmitter, pattern);
    if (!write_drive(training, pattern))
        return false;
    for (int round = 1;; round++) {
        if (!wait_for_status(training, steps ? 4 * PS_MS * steps : EQUALISATION_WAIT) ||
            !clock_recovered(training))
            return false;
        if (ps_status_trained(training->status, training->link.lanes))
            return true;
        if (round == EQUALISATION_ROUNDS || !grant_requests(training))
            return false;
    }
}

static bool configure(const struct training *training)
{
    const struct ps_edp_link *link = &training->link;
    const uint8_t width[] = {(uint8_t)(link->rate_mbps / PS_RATE_UNIT_MBPS),
                             (uint8_t)(link->lanes | (link->enhanced ? PS_ENHANCED_FRAMING : 0))};
    const uint8_t coding[] = {link->downspread ? PS_DOWNSPREAD_ON : 0, PS_CODING_8B10B};
    return ps_dpcd_write(training->source, PS_DPCD_RATE, width, sizeof width) &&
           ps_dpcd_write(training->source, PS_DPCD_DOWNSPREAD, coding, sizeof coding) &&
           ps_dpcd_write_byte(training->source, PS_DPCD_EDP_CONFIGURATION,
                              link->assr ? PS_ASSR : 0);
}

static bool attempt(struct training *training, const struct ps_link_wishes *wishes)
{
    struct ps_edp_source *source = training->source;
    struct ps_transmitter *transmitter = &source->transmitter;
    ps_transmitter_send(transmitter, PS_SIGNAL_NONE);
    if (!configure(training))
        return false;
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        transmitter->drive[lane] = wishes->drive;
    ps_transmitter_start(transmitter, source->now, training->link);

    bool trained = true;
    if (wishes->handshake) {
        const ps_time start = source->now;
        trained = (ps_source_makes(source, PS_SKIPS_RECOVERY) || recover_clock(training)) &&
                  equalise(training);
        if (trained)
            ps_edp_source_wait(source, start + wishes->least_time);
        trained = (ps_source_makes(source, PS_STAYS_IN_TRAINING) ||
                   ps_dpcd_write_byte(source, PS_DPCD_PATTERN, 0)) &&
                  trained;
    } else {
        ps_edp_source_wait(source, source->now + UNASKED_PATTERN);
        ps_transmitter_send(transmitter, PS_SIGNAL_TPS2);
        ps_edp_source_wait(source, source->now + UNASKED_PATTERN);
    }
    ps_transmitter_send(transmitter, trained ? PS_SIGNAL_IDLE : PS_SIGNAL_NONE);
    return trained;
}

static int next_rate_down(int rate_mbps)
{
    return rate_mbps > HBR2 ? HBR2 : rate_mbps > HBR ? HBR : rate_mbps > RBR ? RBR : 0;
}

bool ps_train_link(struct ps_edp_source *source, const uint8_t *capabilities,
                   const struct ps_link_wishes *wishes)
{
    const int offered_lanes = capabilities[PS_DPCD_MAX_LANES] & PS_LANE_COUNT_MASK;
    const int top_rate = ps_int_or(
        wishes->rate_mbps, next_rate_down(capabilities[PS_DPCD_MAX_RATE] * PS_RATE_UNIT_MBPS + 1));
    const int top_lanes = ps_int_or(wishes->lanes, offered_lanes >= 4   ? 4
                                                   : offered_lanes >= 2 ? 2
                                                                        : 1);
    struct training training = {
        source, capabilities,
        .link = {
            .enhanced =
                ps_int_or(wishes->enhanced, capabilities[PS_DPCD_MAX_LANES] & PS_ENHANCED_FRAMING),
            .assr = ps_int_or(wishes->assr, capabilities[PS_DPCD_EDP_CAPABILITY] & PS_ASSR),
            .downspread = ps_int_or(wishes->downspread,
                                    capabilities[PS_DPCD_MAX_DOWNSPREAD] & PS_TAKES_DOWNSPREAD),
        }};
    if (!ps_dpcd_write_byte(source, PS_DPCD_POWER,
                            ps_source_makes(source, PS_NEVER_WAKES) ? PS_POWER_SLEEP : PS_POWER_ON))
        return false;

    // Each rate in turn, and then half the lanes from the top rate again.
    for (int lanes = top_lanes; lanes; lanes = wishes->lanes == PS_UNSET ? lanes / 2 : 0) {
        for (int rate = top_rate; rate;
             rate = wishes->rate_mbps == PS_UNSET ? next_rate_down(rate) : 0) {
            const bool first = lanes == top_lanes && rate == top_rate;
            training.link.lanes = lanes;
            training.link.rate_mbps = rate;
            if ((first || (ps_edp_available(lanes, rate) >= wishes->needed_bps &&
                           !ps_source_makes(source, PS_NO_FALLBACK))) &&
                attempt(&training, wishes))
                return true;
        }
    }
    return false;
}

bool ps_link_still_trained(struct ps_edp_source *source)
{
    uint8_t status[6];
    return ps_dpcd_read(source, PS_DPCD_SINK_COUNT, status, sizeof status) &&
           source->transmitter.wanted != PS_SIGNAL_NONE &&
           ps_status_trained(status + (PS_DPCD_LANE_STATUS - PS_DPCD_SINK_COUNT),
                             source->transmitter.link.lanes);
}
