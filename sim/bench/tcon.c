#include "bench/tcon.h"

// The period of the RTL's 10 kHz timer.
#define TICK (100 * PS_US)

static uint16_t ticks_of(double seconds)
{
    return (uint16_t)lround(fmin(fmax(seconds / ps_seconds(TICK), 0), UINT16_MAX));
}

void ps_tcon_open(struct ps_tcon *tcon, const struct ps_panel *panel, struct ps_result *result)
{
    const struct ps_mode *native = &panel->info.modes[0];
    *tcon = (struct ps_tcon){ps_tcon_rtl_create(), .result = result, .next_tick = PS_NEVER,
                             .glass = {ps_tcon_rtl_create(), result}};
    tcon->inputs = (struct ps_tcon_rtl_inputs){
        (uint16_t)native->h.active,    (uint16_t)native->v.active,
        ticks_of(panel->black_delay),  ticks_of(panel->picture_delay),
        panel->glass_bpc < panel->bpc, .black_enable = panel->black_video};
}

// The second clock lets the first one's effect reach the output.
static void pulse(struct ps_tcon *tcon, bool *input)
{
    *input = true;
    ps_tcon_rtl_clock(tcon->rtl, &tcon->inputs);
    *input = false;
    tcon->screen = (enum ps_screen)ps_tcon_rtl_clock(tcon->rtl, &tcon->inputs);
}

static void report(struct ps_tcon *tcon, ps_time time)
{
    const bool wrong = tcon->screen == PS_SCREEN_PICTURE && tcon->last_frame_bad;
    ps_power_report_screen(&tcon->result->power, time,
                           wrong ? PS_SCREEN_WRONG_PICTURE : tcon->screen);
}

void ps_tcon_run(struct ps_tcon *tcon, ps_time now, struct ps_tcon_pins pins)
{
    struct ps_tcon_rtl_inputs *inputs = &tcon->inputs;
    const struct ps_collector *frames = &tcon->result->frames;
    if (!pins.powered) {
        tcon->next_tick = PS_NEVER;
        tcon->frames = frames->frames.count;
        ps_power_report_screen(&tcon->result->power, now, PS_SCREEN_UNPOWERED);
        return;
    }
    if (tcon->next_tick == PS_NEVER) {
        pulse(tcon, &inputs->reset);
        tcon->next_tick = now + TICK;
    }
    for (; tcon->next_tick <= now; tcon->next_tick += TICK) {
        pulse(tcon, &inputs->tick);
        report(tcon, tcon->next_tick);
    }
    bool nothing;
    inputs->stream = pins.stream;
    inputs->self_test = pins.self_test;
    inputs->force_black = pins.force_black;
    pulse(tcon, &nothing);
    for (; tcon->frames < frames->frames.count; tcon->frames++) {
        const struct ps_frame_record *frame = &frames->frames.items[tcon->frames];
        inputs->frame_width = (uint16_t)frame->width;
        inputs->frame_height = (uint16_t)frame->height;
        tcon->last_frame_bad = frame->bad_pixels;
        pulse(tcon, &inputs->frame);
    }
    report(tcon, now);
    if (!tcon->shown &&
        (tcon->screen == PS_SCREEN_PICTURE || tcon->screen == PS_SCREEN_SELF_TEST)) {
        tcon->shown = true;
        ps_glass_frame_start(&tcon->glass, *inputs, pins.dcr);
    }
    ps_glass_frame_draw(&tcon->glass, 1);
}

void ps_tcon_finish(struct ps_tcon *tcon)
{
    ps_glass_frame_draw(&tcon->glass, PS_MAX_ACTIVE);
}

void ps_tcon_close(struct ps_tcon *tcon)
{
    ps_tcon_rtl_destroy(tcon->rtl);
    ps_tcon_rtl_destroy(tcon->glass.rtl);
}
