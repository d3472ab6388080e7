#include "lvds/source/serializer.h"

// After the time to lock, a receiver needs this many clocks to take a gap for vertical blanking.
enum { LEAD_IN_CLOCKS = 4096 };

static int line_clocks(const struct ps_lvds_video *video)
{
    return ps_axis_total(&video->mode.h) / video->format.channels;
}

void ps_serializer_start(struct ps_serializer *serializer, ps_time now,
                         const struct ps_lvds_video *video)
{
    serializer->video = *video;
    ps_lvds_codec_build(&serializer->codec, video->format);
    serializer->clock = ps_clock_steady(now, video->mode.clock_hz / video->format.channels);
    if (video->spread > 0)
        ps_clock_spread(&serializer->clock, 1 - video->spread, 1 + video->spread, video->spread_hz);
    const int64_t lead_clocks =
        ps_clock_index(&serializer->clock, now + PS_LVDS_TIME_TO_LOCK) + LEAD_IN_CLOCKS;
    serializer->line_number = -(lead_clocks / line_clocks(video) + 1);
    serializer->lead_in = -serializer->line_number * line_clocks(video);
    serializer->position = 0;
    serializer->end = INT64_MAX;
    serializer->line_length = serializer->line_sent = 0;
}

ps_time ps_serializer_first_pixel(const struct ps_serializer *serializer)
{
    return ps_clock_edge(&serializer->clock, (double)serializer->lead_in);
}

ps_time ps_serializer_stop(struct ps_serializer *serializer, ps_time earliest, int frames)
{
    const int64_t frame =
        (int64_t)line_clocks(&serializer->video) * ps_axis_total(&serializer->video.mode.v);
    const int64_t needed =
        (ps_clock_index(&serializer->clock, earliest) - serializer->lead_in + frame - 1) / frame;
    serializer->end = serializer->lead_in + frame * PS_MAX(needed, frames);
    return ps_clock_edge(&serializer->clock, (double)serializer->end);
}

ps_time ps_serializer_horizon(const struct ps_serializer *serializer)
{
    return ps_clock_edge(&serializer->clock,
                         (double)PS_MIN(serializer->position + PS_BLOCK_WORDS, serializer->end));
}

static ps_lvds_word sync_level(const struct ps_axis *axis, ps_lvds_word bit, bool in_pulse)
{
    return in_pulse == axis->sync_high ? bit : 0;
}

static void draw_pixels(struct ps_serializer *serializer, int y, ps_time time, ps_lvds_word control)
{
    const struct ps_lvds_video *video = &serializer->video;
    const int channels = video->format.channels, clocks = video->mode.h.active / channels;
    ps_pixel pixels[PS_MAX_ACTIVE];
    if (y == 0)
        ps_sent_begin(video->sent, time);
    ps_picture_draw(video->picture, (int64_t)video->sent->frames.count - 1, y, pixels);
    for (int channel = 0; channel < channels; channel++) {
        ps_lvds_word *restrict words = serializer->line[channel];
        for (int x = 0; x < clocks; x++)
            words[x] = control | ps_lvds_encode(&serializer->codec, pixels[x * channels + channel]);
    }
    if (y == video->mode.v.active - 1)
        ps_sent_complete(video->sent);
}

// A line is its active part and then its blanking, and a frame likewise.
static void prepare_line(struct ps_serializer *serializer, int64_t position)
{
    const struct ps_lvds_video *video = &serializer->video;
    const struct ps_axis *h = &video->mode.h, *v = &video->mode.v;
    const int channels = video->format.channels;
    const int y = serializer->line_number < 0 ? ps_axis_total(v)
                                              : (int)(serializer->line_number % ps_axis_total(v));
    const int wobble = y >= (v->active & ~1) ? 0 : y % 2 ? -video->line_wobble : video->line_wobble;
    const int length = line_clocks(video) + wobble, sync_from = (h->active + h->front) / channels;
    const int sync_to = PS_MIN(sync_from + (h->sync + channels - 1) / channels, length);
    const bool in_vsync =
        y >= v->active + v->front && y < PS_MIN(v->active + v->front + v->sync, ps_axis_total(v));
    const ps_lvds_word hs = video->syncs ? serializer->codec.hs : 0,
                       vs = video->syncs ? serializer->codec.vs : 0;
    const ps_lvds_word idle = sync_level(v, vs, in_vsync) | sync_level(h, hs, false);

    for (int channel = 0; channel < channels; channel++) {
        ps_lvds_word *words = serializer->line[channel];
        for (int x = y < v->active ? h->active / channels : 0; x < length; x++)
            words[x] = x >= sync_from && x < sync_to ? idle ^ hs : idle;
    }
    if (y < v->active)
        draw_pixels(serializer, y, ps_clock_edge(&serializer->clock, (double)position),
                    idle | serializer->codec.de);
    serializer->line_number++;
    serializer->line_length = (size_t)length;
    serializer->line_sent = 0;
}

void ps_serializer_run(struct ps_serializer *serializer, ps_time until, struct ps_pair_block *block)
{
    const struct ps_lvds_video *video = &serializer->video;
    const size_t count = (size_t)(ps_clock_index(&serializer->clock, until) - serializer->position);
    const uint64_t clock = (uint64_t)(video->short_clock ? PS_CLOCK_3_4 : PS_CLOCK_4_3)
                           << 8 * PS_CLOCK_PAIR;
    block->span = (struct ps_span){count, serializer->clock, serializer->position, NULL};
    block->channels = video->format.channels;
    block->pairs = ps_mapping_pairs(video->format.mapping);
    for (size_t at = 0; at < count;) {
        if (serializer->line_sent == serializer->line_length)
            prepare_line(serializer, serializer->position + (int64_t)at);
        const size_t run = PS_MIN(count - at, serializer->line_length - serializer->line_sent);
        for (int channel = 0; channel < block->channels; channel++) {
            const ps_lvds_word *line = serializer->line[channel] + serializer->line_sent;
            uint64_t *words = block->words[channel] + at;
            for (size_t i = 0; i < run; i++)
                words[i] = clock | line[i];
        }
        serializer->line_sent += run;
        at += run;
    }
    serializer->position += (int64_t)count;
}
