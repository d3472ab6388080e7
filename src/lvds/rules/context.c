#include "lvds/rules/context.h"

// A frame's end shows a line and a half after its last line, and one more line shows its length.
enum { LINES_TO_RECOVER = 3 };

void ps_lvds_context_pin(struct ps_lvds_context *context, const struct ps_pin_change *change)
{
    if (change->level == PS_UNKNOWN)
        return;
    if (change->role == PS_ROLE_LED_EN) {
        const bool lit = change->level == PS_HIGH;
        if (lit != context->lit.on)
            ps_spans_set(&context->shut_down, change->time, !lit);
        ps_spans_set(&context->lit, change->time, lit);
    } else if (change->role == PS_ROLE_VDD && ps_is_supply_off(change) == context->has_power) {
        context->has_power = !context->has_power;
        ps_spans_set(&context->shut_down, change->time, !context->has_power);
    }
}

void ps_lvds_context_free(struct ps_lvds_context *context)
{
    free(context->lit.list.items);
    free(context->shut_down.list.items);
    free(context->disturbances.items);
}

struct ps_window ps_add_disturbance(struct ps_lvds_context *context, struct ps_window window)
{
    window.to += window.to == PS_NEVER ? 0 : LINES_TO_RECOVER * context->line_time;
    return *PS_PUSH(context->disturbances) = window;
}

const struct ps_window *ps_disturbance_in(const struct ps_lvds_context *context,
                                          struct ps_window window)
{
    for (size_t i = 0; i < context->disturbances.count; i++) {
        const struct ps_window *known = &context->disturbances.items[i];
        if (known->from <= window.to && window.from <= known->to)
            return known;
    }
    return NULL;
}

// A receiver locks again, waits out the frame that it is in, and may misjudge the next one's start.
ps_time ps_end_of_effects(const struct ps_lvds_context *context, ps_time end)
{
    const ps_time lock_time = context->panel ? ps_from_seconds(context->panel->lock_time) : 0;
    return end == PS_NEVER ? 0 : end + lock_time + 2 * context->frame_time;
}

unsigned ps_finding_wires(unsigned data_wires)
{
    unsigned wires = 0;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++)
        wires |= data_wires >> wire & 1 ? (unsigned)ps_role_info(ps_data_wire_role(wire))->wire : 0;
    return wires;
}
