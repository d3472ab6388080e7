// A virtual eDP panel: the receiver RTL, with what surrounds it on a real board. That is a power-on
// reset, the memory that loads it, two oscillators, and a transceiver.
//
// The system clock runs only while the RTL has something to do, so idle time costs almost nothing.
#pragma once

#include "base/pins.h"
#include "bench/line_builder.h"
#include "panel/panel.h"
#include "rtl/edp_shim.h"

struct ps_edp_panel;

// One stretch of time, from where the last ended.
struct ps_edp_panel_step {
    ps_time until;
    const struct ps_pin_queue *inputs; // VDD, and what the source drives on AUX
    const struct ps_lane_block *block; // NULL while the lanes are off
    int rate_mbps;                     // of the block
    struct ps_pin_queue *outputs;      // gains what the panel drives on AUX and HPD
    struct ps_pixel_stream *stream;    // is overwritten

    // The RTL as the step left it
    struct ps_edp_rtl_outputs state;
    struct ps_edp_rtl_msa msa; // not valid without video
};

// What is written through the RTL's load port. It begins with the EDID.
enum { PS_EDP_LOAD_BYTES = 0x440 };
void ps_edp_load_image(const struct ps_panel *profile, uint8_t image[PS_EDP_LOAD_BYTES]);

// The frames that it receives go to `frames`.
struct ps_edp_panel *ps_edp_panel_create(const struct ps_panel *profile,
                                         struct ps_collector *frames);
// To show that stopping the system clock changes nothing.
void ps_edp_panel_never_stop_clock(struct ps_edp_panel *panel);
void ps_edp_panel_run(struct ps_edp_panel *panel, struct ps_edp_panel_step *step);
// Hands a step's pixels on. Later steps may be running on another thread meanwhile.
void ps_edp_panel_collect(struct ps_edp_panel *panel, const struct ps_edp_panel_step *step);
struct ps_edp_rtl *ps_edp_panel_rtl(const struct ps_edp_panel *panel);
// The last MSA that the RTL held.
const struct ps_edp_rtl_msa *ps_edp_panel_msa(const struct ps_edp_panel *panel);
void ps_edp_panel_destroy(struct ps_edp_panel *panel);
const struct ps_line_builder *ps_edp_panel_lines(const struct ps_edp_panel *panel);
