// A source's AUX port and HPD input wired straight to a virtual panel, with no cable or monitors.
#pragma once

#include "edp/source/source.h"
#include "edp_bench/edp_panel.h"

struct ps_edp_rig {
    struct ps_edp_source source;
    struct ps_edp_panel *panel;
    struct ps_pin_queue inputs, outputs;
    struct ps_pixel_stream stream;
};

// VDD comes on at time 0. The source's waits run the panel with its lanes off.
struct ps_edp_rig *ps_edp_rig_create(const struct ps_panel *profile, struct ps_collector *frames);
// `block` may be NULL. Afterwards `outputs` holds what the panel drove meanwhile.
void ps_edp_rig_run(struct ps_edp_rig *rig, ps_time until, const struct ps_lane_block *block,
                    int rate_mbps);
void ps_edp_rig_destroy(struct ps_edp_rig *rig);
