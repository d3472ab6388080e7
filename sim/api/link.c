// The public API: AUX, DDC, the PHY and video.
#include "api/session.h"

#include "edp_bench/edp_sequence.h"

#include <string.h>

static int refusal(const struct panelsim *sim, bool valid)
{
    return !sim->run.edp ? -ENOTSUP : valid && !sim->finished ? 0 : -EINVAL;
}

int panelsim_aux_transfer(struct panelsim *sim, struct panelsim_aux_msg *message)
{
    PS_SESSION_CALL(sim);
    const int refused =
        refusal(sim, message && message->request <= PANELSIM_AUX_NATIVE_READ &&
                         message->address < 1 << 20 && message->size <= PS_AUX_MAX_DATA &&
                         (message->buffer || !message->size));
    if (refused)
        return refused;
    struct ps_aux_request request = {message->request, message->address, message->size,
                                     message->buffer};
    struct ps_aux_message reply;
    const int action = ps_aux_action(&request);
    request.size = action == PS_AUX_WRITE_STATUS ? 0 : request.size;
    if (!ps_edp_source_exchange(sim->run.edp, &request, &reply))
        return -ETIMEDOUT;
    message->reply = reply.bytes[0] >> 4;
    if (action != PS_AUX_READ)
        return (int)(reply.length > 1 ? PS_MIN(reply.bytes[1], message->size)
                     : message->reply ? 0
                                      : message->size);
    const size_t count = PS_MIN(reply.length - 1, message->size);
    if (count)
        memcpy(message->buffer, reply.bytes + 1, count);
    return (int)count;
}

int panelsim_ddc_read_edid(struct panelsim *sim, uint8_t *edid, size_t size)
{
    PS_SESSION_CALL(sim);
    uint8_t bytes[256];
    if (!sim->run.lvds)
        return -ENOTSUP;
    if (sim->finished || !edid || !size)
        return -EINVAL;
    const size_t read = ps_ddc_read_edid(&sim->run.lvds->ddc, bytes), count = PS_MIN(read, size);
    memcpy(edid, bytes, count);
    return count ? (int)count : -EIO;
}

int panelsim_set_link(struct panelsim *sim, int lanes, int rate_mbps, unsigned flags)
{
    PS_SESSION_CALL(sim);
    const int refused = refusal(sim, (lanes == 1 || lanes == 2 || lanes == 4) &&
                                         rate_mbps >= 1620 && rate_mbps <= 8100 && flags < 8);
    if (refused)
        return refused;
    sim->link = (struct ps_edp_link){lanes, rate_mbps, flags & PANELSIM_LINK_ENHANCED_FRAMING,
                                     flags & PANELSIM_LINK_ASSR, flags & PANELSIM_LINK_DOWNSPREAD};
    return panelsim_set_pattern(sim, PANELSIM_PATTERN_OFF);
}

int panelsim_set_pattern(struct panelsim *sim, enum panelsim_pattern pattern)
{
    PS_SESSION_CALL(sim);
    static const enum ps_edp_signal signals[] = {
        [PANELSIM_PATTERN_OFF] = PS_SIGNAL_NONE,  [PANELSIM_PATTERN_TPS1] = PS_SIGNAL_TPS1,
        [PANELSIM_PATTERN_TPS2] = PS_SIGNAL_TPS2, [PANELSIM_PATTERN_TPS3] = PS_SIGNAL_TPS3,
        [PANELSIM_PATTERN_IDLE] = PS_SIGNAL_IDLE,
    };
    const int refused = refusal(sim, (size_t)pattern < PS_COUNT(signals) &&
                                         (sim->link.lanes || pattern == PANELSIM_PATTERN_OFF));
    if (refused)
        return refused;
    struct ps_transmitter *transmitter = &sim->run.edp->transmitter;
    if (pattern == PANELSIM_PATTERN_IDLE && sim->video)
        return panelsim_stop_video(sim);
    ps_session_cut_video(sim);
    if (transmitter->wanted == PS_SIGNAL_NONE && pattern != PANELSIM_PATTERN_OFF)
        ps_transmitter_start(transmitter, sim->run.bench.now, sim->link);
    ps_transmitter_send(transmitter, signals[pattern]);
    return 0;
}

int panelsim_set_drive(struct panelsim *sim, int lane, int swing, int pre_emphasis)
{
    PS_SESSION_CALL(sim);
    const int refused =
        refusal(sim, ((unsigned)lane | (unsigned)swing | (unsigned)pre_emphasis) <= 3);
    if (!refused)
        sim->run.edp->transmitter.drive[lane] = (struct ps_drive){swing, pre_emphasis};
    return refused;
}

int panelsim_start_video(struct panelsim *sim)
{
    PS_SESSION_CALL(sim);
    if (sim->finished || sim->video ||
        (sim->run.edp && sim->run.edp->transmitter.wanted != PS_SIGNAL_IDLE))
        return -EINVAL;
    struct ps_run *run = &sim->run;
    if (run->edp)
        ps_edp_start_video(&run->bench, run->edp);
    else
        ps_lvds_start_video(&run->bench, run->lvds, sim->supplies[PANELSIM_SUPPLY_VDD].settles);
    sim->video = true;
    return 0;
}

int panelsim_stop_video(struct panelsim *sim)
{
    PS_SESSION_CALL(sim);
    if (!sim->video)
        return -EINVAL;
    struct ps_run *run = &sim->run;
    const ps_time end = run->edp
                            ? ps_framer_stop_video(&run->edp->transmitter.framer, run->bench.now)
                            : ps_serializer_stop(&run->lvds->serializer, run->bench.now, 0);
    ps_session_wait(sim, end + 10 * PS_US);
    sim->video = false;
    return 0;
}
