#include "rtl/tcon_shim.h"

#include "Vtcon.h"
#include "rtl/shim_support.h"

struct ps_tcon_rtl : Verilated_model<Vtcon> {
};

ps_tcon_rtl *ps_tcon_rtl_create()
{
    return guarded([] { return new ps_tcon_rtl; });
}

void ps_tcon_rtl_destroy(ps_tcon_rtl *rtl)
{
    delete rtl;
}

int ps_tcon_rtl_clock(ps_tcon_rtl *rtl, const ps_tcon_rtl_inputs *inputs)
{
    Vtcon &top = rtl->top;
    top.width_i = inputs->width;
    top.height_i = inputs->height;
    top.black_ticks_i = inputs->black_ticks;
    top.picture_ticks_i = inputs->picture_ticks;
    top.frc_i = inputs->frc;
    top.black_enable_i = inputs->black_enable;
    top.rst_i = inputs->reset;
    top.tick_i = inputs->tick;
    top.self_test_i = inputs->self_test;
    top.force_black_i = inputs->force_black;
    top.stream_i = inputs->stream;
    top.frame_i = inputs->frame;
    top.frame_width_i = inputs->frame_width;
    top.frame_height_i = inputs->frame_height;
    top.valid_i = 0;
    guarded([&] { rtl->cycle(top.clk_i); });
    return top.screen_o;
}

int ps_tcon_rtl_line(ps_tcon_rtl *rtl, uint32_t *pixels, int width, bool first)
{
    Vtcon &top = rtl->top;
    top.tick_i = top.frame_i = 0;
    top.valid_i = 1;
    for (int x = 0; x < width; x++) {
        top.sof_i = first && x == 0;
        top.eol_i = x == width - 1;
        top.pixel_i = pixels[x];
        guarded([&] { rtl->cycle(top.clk_i); });
        pixels[x] = top.pixel_o;
    }
    return top.dcr_percent_o;
}
