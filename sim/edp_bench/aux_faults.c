#include "edp_bench/aux_faults.h"

#include "base/random.h"

#define TURNAROUND (30 * PS_US)
#define LATE_TURNAROUND (350 * PS_US)
#define GLITCH (150 * PS_NS)

// In the middle of one of the message's last few dozen half-bits, before its STOP.
static void add_glitch(struct ps_aux_faults *faults, struct ps_pin_queue *edges)
{
    const struct ps_pin_change edge =
        edges->changes
            .items[edges->changes.count - 4 - (size_t)ps_random_below(&faults->random, 8)];
    ps_pin_queue_add(edges, (struct ps_pin_change){edge.time + GLITCH, PS_ROLE_AUX,
                                                   edge.level == PS_LOW ? PS_HIGH : PS_LOW, 0});
    ps_pin_queue_add(edges,
                     (struct ps_pin_change){edge.time + 2 * GLITCH, PS_ROLE_AUX, edge.level, 0});
}

static bool is_target(const struct ps_scenario *scenario, const struct ps_aux_request *request)
{
    const bool native = request->command & PS_AUX_NATIVE,
               reads = ps_aux_action(request) == PS_AUX_READ && request->size;
    if (scenario->fault.reply == PS_REPLY_TRUE ||
        (scenario->fault.reply == PS_REPLY_EMPTY && !reads) ||
        (scenario->fault.reply == PS_REPLY_SHORT && !(native && reads && request->size > 1)))
        return false;
    return scenario->fault.reply_to == PS_REPLY_TO_ALL ||
           (scenario->fault.reply_to == PS_REPLY_TO_DPCD ? native : !native && reads);
}

void ps_aux_faults_take(struct ps_aux_faults *faults, bool active,
                        const struct ps_aux_request *request, const struct ps_aux_message *message,
                        struct ps_pin_queue *edges)
{
    const struct ps_scenario *scenario = faults->scenario;
    const enum ps_false_reply kind =
        faults->deaf ? PS_REPLY_SILENT : (enum ps_false_reply)scenario->fault.reply;
    if (active && 100 * ps_random_fraction(&faults->random) <= scenario->fault.aux_noise) {
        add_glitch(faults, edges);
        return;
    }
    if (!faults->deaf && (!active || !is_target(scenario, request)))
        return;
    if (!faults->deaf && faults->run++ == scenario->fault.reply_run) {
        faults->run = 0;
        return;
    }
    faults->hidden_until = message->end;
    struct ps_aux_message reply = {.start = message->end +
                                            (kind == PS_REPLY_LATE ? LATE_TURNAROUND : TURNAROUND),
                                   .length = kind == PS_REPLY_SHORT ? 2 : 1};
    if (kind == PS_REPLY_NACK)
        reply.bytes[0] = request->command & PS_AUX_NATIVE ? PS_AUX_NACK : PS_AUX_I2C_NACK;
    else if (kind == PS_REPLY_DEFER || kind == PS_REPLY_LATE)
        reply.bytes[0] = PS_AUX_DEFER;
    if (kind != PS_REPLY_SILENT)
        ps_aux_encode(&reply, PS_AUX_USUAL_STYLE, &faults->replies);
    if (kind == PS_REPLY_GARBLED)
        add_glitch(faults, &faults->replies);
}
