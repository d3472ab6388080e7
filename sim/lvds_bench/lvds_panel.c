#include "lvds_bench/lvds_panel.h"
#include "dut/dut.h"

#include <string.h>

enum { RESET_CLOCKS = 8 };

void ps_lvds_panel_open(struct ps_lvds_panel *panel, struct ps_lvds_format format,
                        ps_time lock_time, struct ps_collector *frames)
{
    panel->rtl = ps_lvds_rtl_create(format.channels);
    panel->inputs = (struct ps_lvds_rtl_inputs){
        .mirror = format.mirror, .dual = format.channels == 2, .mapping = (int)format.mapping};
    panel->lines.frames = frames;
    panel->lines.bpc = ps_mapping_bpc(format.mapping);
    panel->lock_time = lock_time;
    panel->locks_at = panel->serial_until = PS_NEVER;
}

static void run_part(struct ps_lvds_panel *panel, const struct ps_pair_block *block, size_t from,
                     size_t to, struct ps_lvds_received *received)
{
    static const uint64_t silence[PS_BLOCK_WORDS];
    const uint64_t *words[PS_MAX_CHANNELS] = {block->words[0],
                                              block->channels == 2 ? block->words[1] : silence};
    ps_lvds_rtl_clocks(panel->rtl, &panel->inputs, words, from, to, &received->stream,
                       received->aligned);
}

void ps_lvds_panel_run(struct ps_lvds_panel *panel, const struct ps_pair_block *block,
                       struct ps_lvds_received *received)
{
    const size_t count = block->span.count;
    struct ps_pixel_stream *stream = &received->stream;
    if (panel->locks_at == PS_NEVER && count) {
        panel->locks_at = ps_span_time(&block->span, 0) + panel->lock_time;
        panel->reset_clocks = RESET_CLOCKS;
    }
    const size_t locked = ps_span_before(&block->span, panel->locks_at);
    const size_t running = PS_MIN(locked + (size_t)panel->reset_clocks, count);
    const size_t serial_end = ps_dut.lacks_words ? count
                              : ps_dut.lacks_serial
                                  ? 0
                                  : ps_span_before(&block->span, panel->serial_until),
                 by_words = PS_MAX(serial_end, running);

    // Until its reset has been clocked through, the RTL's outputs are whatever it woke with.
    stream->pixel_count = stream->mark_count = 0;
    panel->inputs.reset = true;
    panel->inputs.serial = serial_end > locked;
    run_part(panel, block, locked, running, received);
    panel->reset_clocks -= (int)(running - locked);
    stream->pixel_count = stream->mark_count = 0;
    memset(stream->beats, 0, running);
    memset(received->aligned, 0, running * sizeof *received->aligned);

    panel->inputs.reset = false;
    run_part(panel, block, running, by_words, received);
    panel->inputs.serial = false;
    run_part(panel, block, by_words, count, received);

    const struct ps_lvds_rtl_status status = ps_lvds_rtl_read_status(panel->rtl);
    if (running < count)
        panel->locked = status.locked;
    if (panel->locked)
        panel->status = status;
    received->locked = panel->locked;
}

void ps_lvds_panel_collect(struct ps_lvds_panel *panel, const struct ps_span *span,
                           const struct ps_lvds_received *received)
{
    ps_line_builder_feed(&panel->lines, &received->stream, span);
}

void ps_lvds_panel_stop(struct ps_lvds_panel *panel)
{
    panel->locks_at = PS_NEVER;
    panel->locked = false;
    ps_collector_abandon(panel->lines.frames);
}

void ps_lvds_panel_close(struct ps_lvds_panel *panel)
{
    ps_lvds_rtl_destroy(panel->rtl);
}
