#include "bench/glass_frame.h"

void ps_glass_frame_start(struct ps_glass_frame *glass, struct ps_tcon_rtl_inputs inputs, bool dcr)
{
    struct ps_result *result = glass->result;
    // An EDID may give any size, and still be used with a mode from elsewhere.
    const bool drawable =
        inputs.width && inputs.height && PS_MAX(inputs.width, inputs.height) <= PS_MAX_ACTIVE;
    if (!drawable || (!inputs.self_test && !inputs.frc && !dcr))
        return;
    glass->dcr = dcr;
    result->glass = inputs.self_test
                        ? ps_frame_create(inputs.width, inputs.height, 8)
                        : ps_frame_centred(&result->frames.first, inputs.width, inputs.height);
    result->glass.bpc = result->panel->glass_bpc;
    inputs.black_enable = false;
    inputs.reset = true;
    ps_tcon_rtl_clock(glass->rtl, &inputs);
    inputs.reset = false;
    ps_tcon_rtl_clock(glass->rtl, &inputs);
}

void ps_glass_frame_draw(struct ps_glass_frame *glass, int lines)
{
    const struct ps_frame *frame = &glass->result->glass;
    for (; glass->next_line < frame->height && lines > 0; lines--) {
        const int y = glass->next_line++;
        const int percent =
            ps_tcon_rtl_line(glass->rtl, ps_frame_row(frame, y), frame->width, y == 0);
        glass->result->power.dcr_percent = glass->dcr ? percent : 0;
    }
}
