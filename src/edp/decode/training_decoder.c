#include "edp/decode/training_decoder.h"

#include <string.h>

// DPCD 00E may ask for up to 16 ms between steps, so a source that is silent for longer has
// stopped.
#define ABANDONED (20 * PS_MS)

// Places in a round's status.
enum {
    UPPER_LANES = 1,
    ALIGNMENT = PS_DPCD_ALIGN_STATUS - PS_DPCD_LANE_STATUS,
    REQUESTS = PS_DPCD_ADJUST_REQUEST - PS_DPCD_LANE_STATUS,
};

void ps_training_close_round(struct ps_training_decoder *decoder)
{
    struct ps_training_round *round = &decoder->round;
    if (!decoder->round_open)
        return;
    decoder->round_open = false;
    for (size_t i = 0; i < PS_LINK_STATUS_BYTES; i++)
        round->status[i] = decoder->fresh[i] ? decoder->shadow->value[PS_DPCD_LANE_STATUS + i] : 0;
    // What the source has not read cannot be held against the link.
    if (!decoder->fresh[UPPER_LANES] && round->lanes > 2)
        round->status[UPPER_LANES] = round->status[0];
    if (!decoder->fresh[ALIGNMENT])
        round->status[ALIGNMENT] = PS_LANES_ALIGNED;
    round->has_requests = decoder->fresh[REQUESTS];
    PS_EDP_EMIT(decoder->sink, ROUND, round->time, .round = round);
}

static void end_attempt(struct ps_training_decoder *decoder, ps_time time, bool ended_by_source)
{
    const struct ps_training_round *round = decoder->has_round ? &decoder->round : NULL;
    struct ps_training_attempt attempt = {PS_ATTEMPT_FAILED,      ended_by_source,
                                          decoder->attempt_start, decoder->last_step,
                                          decoder->pattern,       round};
    // A source that reads no status has decided for itself that the link is good.
    if (ended_by_source && (!round || ps_status_trained(round->status, round->lanes)))
        attempt.outcome = PS_ATTEMPT_TRAINED;
    else if (!ended_by_source && time - decoder->last_step <= ABANDONED)
        attempt.outcome = PS_ATTEMPT_CUT;
    else if (!ended_by_source && (!round || ps_round_passed(round)))
        attempt.outcome = PS_ATTEMPT_LEFT_OPEN;
    PS_EDP_EMIT(decoder->sink, ATTEMPT, time, .attempt = &attempt);
}

static void take_write(struct ps_training_decoder *decoder, const struct ps_dpcd_access *access)
{
    const uint8_t *value = decoder->shadow->value;
    struct ps_pattern_change change = {ps_pattern_decode(value[PS_DPCD_PATTERN]), decoder->pattern,
                                       .begins_attempt = false};
    const bool restarts = change.pattern == PS_SIGNAL_TPS1 && ps_signal_equalises(change.previous);
    if (change.previous && (!change.pattern || restarts))
        end_attempt(decoder, access->end, true);
    change.begins_attempt = change.pattern && (!change.previous || restarts);
    if (ps_signal_equalises(change.pattern) && change.previous == PS_SIGNAL_TPS1)
        change.before_recovery = decoder->has_round && !ps_round_passed(&decoder->round);
    else if (ps_signal_equalises(change.pattern) && !change.previous)
        change.before_recovery = decoder->start_seen;
    if (change.begins_attempt) {
        decoder->attempts++;
        decoder->attempt_start = access->start;
    }
    if (change.pattern != change.previous ||
        memcmp(decoder->drive, value + PS_DPCD_DRIVE, sizeof decoder->drive) != 0)
        decoder->last_change = access->request_end;
    memcpy(decoder->drive, value + PS_DPCD_DRIVE, sizeof decoder->drive);
    memset(decoder->fresh, 0, sizeof decoder->fresh);
    decoder->has_round &= change.pattern == change.previous;
    decoder->start_seen |= ps_access_covers(access, PS_DPCD_PATTERN);
    decoder->pattern = change.pattern;
    decoder->written = true;
    decoder->last_step = access->end;
    if (change.pattern)
        PS_EDP_EMIT(decoder->sink, PATTERN, access->start, .pattern = change);
}

static void open_round(struct ps_training_decoder *decoder, const struct ps_dpcd_access *access)
{
    const int lanes = decoder->shadow->value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
    decoder->round = (struct ps_training_round){
        .time = access->start,
        .request_end = access->request_end,
        .attempt = decoder->attempts,
        .lanes = lanes >= 1 && lanes <= PS_MAX_LANES ? lanes : 1,
        .rate_mbps = decoder->shadow->value[PS_DPCD_RATE] * PS_RATE_UNIT_MBPS,
        .pattern = decoder->pattern,
        .follows_write = decoder->written,
        .waited = access->request_end - decoder->last_change};
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        decoder->round.written[lane] = ps_drive_decode(decoder->drive[lane]);
    decoder->has_round = decoder->round_open = true;
    decoder->written = false;
    decoder->last_step = access->end;
}

static void take_read(struct ps_training_decoder *decoder, const struct ps_dpcd_access *access)
{
    if (ps_access_covers(access, PS_DPCD_LANE_STATUS))
        open_round(decoder, access);
    for (uint32_t i = 0; i < PS_LINK_STATUS_BYTES; i++)
        decoder->fresh[i] |= ps_access_covers(access, PS_DPCD_LANE_STATUS + i);
    if (ps_access_covers(access, PS_DPCD_LANE_STATUS) &&
        ps_access_covers(access, PS_DPCD_ADJUST_REQUEST + (decoder->round.lanes > 2)))
        ps_training_close_round(decoder);
}

static bool writes_training(const struct ps_dpcd_access *access)
{
    bool writes = ps_access_writes(access, PS_DPCD_PATTERN);
    for (uint32_t lane = 0; lane < PS_MAX_LANES; lane++)
        writes |= ps_access_writes(access, PS_DPCD_DRIVE + lane);
    return writes;
}

void ps_training_decode(struct ps_training_decoder *decoder, const struct ps_dpcd_access *access)
{
    decoder->start_seen |=
        ps_access_writes(access, PS_DPCD_LANES) || ps_access_writes(access, PS_DPCD_RATE);
    if (writes_training(access))
        take_write(decoder, access);
    else if (!access->write && decoder->pattern != PS_SIGNAL_NONE)
        take_read(decoder, access);
}

void ps_training_finish(struct ps_training_decoder *decoder, ps_time time)
{
    ps_training_close_round(decoder);
    if (decoder->pattern != PS_SIGNAL_NONE)
        end_attempt(decoder, time, false);
    *decoder = (struct ps_training_decoder){decoder->sink, decoder->shadow, .start_seen = true,
                                            .attempts = decoder->attempts};
}
