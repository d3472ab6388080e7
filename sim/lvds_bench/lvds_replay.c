#include "lvds_bench/lvds_replay.h"

#include "lvds_bench/lvds_panel.h"

struct replay {
    struct ps_lvds_panel panel;
    struct ps_lvds_received received;
};

static void take_pairs(void *context, const struct ps_pair_block *block)
{
    struct replay *replay = context;
    ps_lvds_panel_run(&replay->panel, block, &replay->received);
    ps_lvds_panel_collect(&replay->panel, &block->span, &replay->received);
}

static void take_interruption(void *context, ps_time time, bool off)
{
    (void)time;
    (void)off;
    ps_lvds_panel_stop(&((struct replay *)context)->panel);
}

bool ps_lvds_replay(struct ps_capture *capture, const struct ps_result *result,
                    struct ps_collector *frames, struct ps_error *error)
{

    struct replay *replay = PS_NEW(struct replay);
    struct ps_capture_summary summary;
    // A capture begins long after the clock did, so the PLL has locked.
    ps_lvds_panel_open(&replay->panel, result->lvds.format, 0, frames);
    const bool played = ps_capture_play(
        capture, &(struct ps_pin_sink){replay, .pairs = take_pairs, .interrupt = take_interruption},
        &summary, error);
    ps_lvds_panel_close(&replay->panel);
    free(replay);

    return played;
}
