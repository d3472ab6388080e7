// The Verilated panel_tcon, for C. It only moves values and clocks; rtl/panel explains the ports.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct ps_tcon_rtl;

struct ps_tcon_rtl_inputs {
    uint16_t width, height, black_ticks, picture_ticks;
    bool frc, black_enable;
    bool reset, tick, self_test, force_black, stream, frame;
    uint16_t frame_width, frame_height;
};

struct ps_tcon_rtl *ps_tcon_rtl_create(void);
void ps_tcon_rtl_destroy(struct ps_tcon_rtl *rtl);
// One clock without a pixel. Gives screen_o.
int ps_tcon_rtl_clock(struct ps_tcon_rtl *rtl, const struct ps_tcon_rtl_inputs *inputs);
// One line of a frame, in place. Gives dcr_percent_o.
int ps_tcon_rtl_line(struct ps_tcon_rtl *rtl, uint32_t *pixels, int width, bool first);

#ifdef __cplusplus
}
#endif
