// A virtual LVDS panel: the receiver RTL, with its power-on reset and its PLL.
#pragma once

#include "base/pins.h"
#include "bench/line_builder.h"
#include "panel/panel.h"
#include "rtl/lvds_shim.h"

// What the RTL gave during one block.
struct ps_lvds_received {
    struct ps_pixel_stream stream;
    uint64_t aligned[PS_BLOCK_WORDS];
    bool locked; // at its end
};

// Set up with ps_lvds_panel_open.
struct ps_lvds_panel {
    // Words before this time go through the RTL's deserializers, and later ones through its word
    // entry.
    ps_time serial_until;
    struct ps_lvds_rtl_status status; // the last that it had while locked

    struct ps_lvds_rtl *rtl;
    struct ps_lvds_rtl_inputs inputs;
    struct ps_line_builder lines;
    ps_time lock_time, locks_at; // the latter is PS_NEVER while the PLL has no clock
    int reset_clocks;
    bool locked;
};

// The frames that it receives go to `frames`.
void ps_lvds_panel_open(struct ps_lvds_panel *panel, struct ps_lvds_format format,
                        ps_time lock_time, struct ps_collector *frames);
void ps_lvds_panel_run(struct ps_lvds_panel *panel, const struct ps_pair_block *block,
                       struct ps_lvds_received *received);
// Hands a block's pixels on. Later blocks may be running on another thread meanwhile.
void ps_lvds_panel_collect(struct ps_lvds_panel *panel, const struct ps_span *span,
                           const struct ps_lvds_received *received);
// The clock or the power has gone.
void ps_lvds_panel_stop(struct ps_lvds_panel *panel);
void ps_lvds_panel_close(struct ps_lvds_panel *panel);
