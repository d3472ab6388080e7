#include "edp_bench/edp_rig.h"

static ps_time advance(void *world, ps_time until)
{
    ps_edp_rig_run(world, until, NULL, 0);
    return until;
}

struct ps_edp_rig *ps_edp_rig_create(const struct ps_panel *profile, struct ps_collector *frames)
{
    struct ps_edp_rig *rig = PS_NEW(struct ps_edp_rig);
    rig->source.advance = advance;
    rig->source.world = rig;
    rig->source.aux_style = PS_AUX_USUAL_STYLE;
    rig->panel = ps_edp_panel_create(profile, frames);
    ps_pin_queue_add(&rig->inputs, (struct ps_pin_change){.role = PS_ROLE_VDD, .level = PS_HIGH});
    return rig;
}

void ps_edp_rig_run(struct ps_edp_rig *rig, ps_time until, const struct ps_lane_block *block,
                    int rate_mbps)
{
    rig->outputs.changes.count = 0;
    ps_pin_queue_take(&rig->source.aux_out, until, &rig->inputs);
    struct ps_edp_panel_step step = {until,     &rig->inputs,  block,
                                     rate_mbps, &rig->outputs, .stream = &rig->stream};
    ps_edp_panel_run(rig->panel, &step);
    ps_edp_panel_collect(rig->panel, &step);
    rig->inputs.changes.count = 0;
    for (size_t i = 0; i < rig->outputs.changes.count; i++)
        ps_edp_source_sense(&rig->source, &rig->outputs.changes.items[i]);
}

void ps_edp_rig_destroy(struct ps_edp_rig *rig)
{
    ps_edp_panel_destroy(rig->panel);
    ps_edp_source_free(&rig->source);
    free(rig->inputs.changes.items);
    free(rig->outputs.changes.items);
    free(rig);
}
