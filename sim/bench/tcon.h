// A virtual panel's timing controller: the RTL, with its power-on reset and its 10 kHz timer.
//
// It is told of every frame that the receiver ends. Its pixel path, which changes nothing that is
// checked, is run for one frame only: the first that the glass shows.
#pragma once

#include "bench/glass_frame.h"

struct ps_tcon_pins {
    bool powered, stream, self_test, force_black, dcr;
};

// Set up with ps_tcon_open.
struct ps_tcon {
    struct ps_tcon_rtl *rtl;
    struct ps_tcon_rtl_inputs inputs;
    struct ps_result *result;
    ps_time next_tick; // PS_NEVER without power
    size_t frames;
    enum ps_screen screen;
    bool last_frame_bad, shown;
    struct ps_glass_frame glass;
};

// It follows result->frames, and adds to result->power and result->glass.
void ps_tcon_open(struct ps_tcon *tcon, const struct ps_panel *panel, struct ps_result *result);
void ps_tcon_run(struct ps_tcon *tcon, ps_time now, struct ps_tcon_pins pins);
void ps_tcon_finish(struct ps_tcon *tcon);
void ps_tcon_close(struct ps_tcon *tcon);
