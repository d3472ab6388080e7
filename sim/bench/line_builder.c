#include "bench/line_builder.h"
#include "base/pins.h"

#include <string.h>

_Static_assert((int)PS_STREAM_CLOCKS >= (int)PS_BLOCK_WORDS, "a stream must hold a whole block");

static void take_pixels(struct ps_line_builder *builder, const struct ps_pixel_stream *stream,
                        size_t *taken, size_t end)
{
    const size_t count = PS_MIN(end - *taken, (size_t)(PS_MAX_ACTIVE - builder->count));
    memcpy(builder->line + builder->count, stream->pixels + *taken, count * sizeof(ps_pixel));
    builder->count += (int)count;
    *taken = end;
}

void ps_line_builder_feed(struct ps_line_builder *builder, const struct ps_pixel_stream *stream,
                          const struct ps_span *span)
{
    struct ps_collector *frames = builder->frames;
    size_t taken = 0;
    builder->pixels_seen += stream->pixel_count;
    for (const struct ps_stream_mark *mark = stream->marks;
         mark < stream->marks + stream->mark_count; mark++) {
        const unsigned beat = stream->beats[mark->clock];
        const ps_time time = ps_span_time(span, mark->clock);
        builder->marks_seen |= beat;
        if (beat & PS_BEAT_SOF) {
            ps_collector_end(frames);
            ps_collector_begin(frames, time, builder->width, builder->bpc);
            builder->count = 0;
            taken = mark->first_pixel;
        }
        if (beat & PS_BEAT_EOL) {
            take_pixels(builder, stream, &taken, mark->first_pixel + (beat & PS_BEAT_COUNT));
            ps_collector_line(frames, time, builder->line, builder->count);
            builder->count = 0;
            if (frames->current.height == builder->height)
                ps_collector_end(frames);
        }
        if (beat & PS_BEAT_EOF)
            ps_collector_end(frames);
    }
    take_pixels(builder, stream, &taken, stream->pixel_count);
}

void ps_line_builder_judge(const struct ps_line_builder *builder, struct ps_journal *journal)
{
    const char *port = !builder->pixels_seen                  ? "pixel_valid_o"
                       : !(builder->marks_seen & PS_BEAT_SOF) ? "sof_o"
                       : !(builder->marks_seen & PS_BEAT_EOL) ? "eol_o"
                                                              : NULL;
    if (port)
        ps_journal_add(journal, PS_FINDING(PICTURE_MISSING, PS_ERROR, 0, .subject = 1),
                       "the link carries whole frames, but the receiver never raises %s", port);
}
