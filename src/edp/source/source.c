#include "edp/source/source.h"

// How often the source looks for a reply, and the gap that it leaves before a request.
#define POLL (10 * PS_US)
#define GAP (5 * PS_US)
// A reply that goes on longer than this is noise.
#define LONGEST_REPLY (300 * PS_US)

void ps_edp_source_sense(struct ps_edp_source *source, const struct ps_pin_change *change)
{
    if (change->role == PS_ROLE_AUX) {
        source->has_heard |=
            ps_aux_decode(&source->decoder, change->time, change->level, &source->heard);
        return;
    }
    const bool high = change->level == PS_HIGH;
    if (change->role != PS_ROLE_HPD || high == source->hpd)
        return;
    const ps_time lasted = change->time - source->hpd_since;
    if (high && (lasted > PS_HPD_UNPLUG || source->hpd_since == 0))
        source->hpd_event = PS_HPD_PLUG;
    else if (high && lasted >= PS_HPD_GLITCH && source->hpd_event == PS_HPD_NONE)
        source->hpd_event = PS_HPD_INTERRUPT;
    source->hpd = high;
    source->hpd_since = change->time;
}

void ps_edp_source_wait(struct ps_edp_source *source, ps_time until)
{
    while (source->now < until)
        source->now = source->advance(source->world, until);
}

bool ps_edp_source_wait_hpd(struct ps_edp_source *source, ps_time until)
{
    while (source->now < until && source->hpd_event == PS_HPD_NONE)
        source->now = source->advance(source->world, until);
    return source->hpd_event != PS_HPD_NONE;
}

bool ps_edp_source_exchange(struct ps_edp_source *source, const struct ps_aux_request *request,
                            struct ps_aux_message *reply)
{
    struct ps_aux_message message = ps_aux_compose(request);
    message.start = source->now + GAP;
    ps_aux_encode(&message, source->aux_style, &source->aux_out);
    if (source->on_request)
        source->on_request(source->world, request, &message);
    ps_edp_source_wait(source, message.end);

    source->has_heard = false;
    const ps_time timeout = message.end + PS_AUX_TIMEOUT;
    for (;;) {
        const bool busy =
            source->decoder.state != PS_AUX_QUIET && source->now < timeout + LONGEST_REPLY;
        if (!busy && (source->has_heard || source->now >= timeout))
            break;
        ps_edp_source_wait(source, source->now + POLL);
        source->has_heard |= ps_aux_poll(&source->decoder, source->now, &source->heard);
    }
    *reply = source->heard;
    return source->has_heard && !reply->problem && ps_aux_answers(request, reply);
}

void ps_edp_source_free(struct ps_edp_source *source)
{
    ps_transmitter_free(&source->transmitter);
    free(source->aux_out.changes.items);
}
