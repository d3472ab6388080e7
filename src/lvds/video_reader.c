#include "lvds/video_reader.h"

// How long the pairs are worth recording in a trace: two lines of the built-in panels.
#define LINE_DETAIL (45 * PS_US)

static void take_event(void *context, const struct ps_lvds_event *event)
{
    struct ps_video_reader *reader = context;
    const bool was_steady = reader->raster.changes.count == 0;
    ps_raster_rules_take(&reader->raster, event);
    ps_de_rules_take(&reader->de, event);
    ps_channel_rules_take(&reader->channels, event);
    ps_unknown_rules_take(&reader->unknown, event);
    if (!reader->journal)
        return;
    if (event->kind == PS_LVDS_FIRST_PIXELS)
        ps_journal_timeline(reader->journal, event->time, LINE_DETAIL, "first pixels");
    else if (was_steady && reader->raster.changes.count)
        ps_journal_timeline(reader->journal, reader->raster.changes.items->time, LINE_DETAIL,
                            "the timing changes");
}

struct ps_video_reader *ps_video_reader_create(struct ps_lvds_format format,
                                               struct ps_collector *frames,
                                               const int expected_heights[2],
                                               struct ps_journal *journal)
{
    struct ps_video_reader *reader = PS_NEW(struct ps_video_reader);
    struct ps_frame_finder *finder = &reader->frames;
    reader->journal = journal;
    finder->sink = reader->lines.sink = (struct ps_lvds_sink){reader, take_event};
    finder->frames = frames;
    finder->format = format;
    finder->expected_heights[0] = expected_heights[0];
    finder->expected_heights[1] = expected_heights[1];
    ps_lvds_codec_build(&finder->codec, format);
    reader->lines.finder = finder;
    reader->lines.channels = format.channels;
    reader->lines.de = finder->codec.de;
    return reader;
}

void ps_video_reader_replay(struct ps_video_reader *reader, const struct ps_recording *recording,
                            struct ps_track_place de)
{
    static const ps_lvds_word silence[PS_BLOCK_WORDS];
    ps_lvds_word inverted[PS_BLOCK_WORDS];
    reader->lines.de = ps_slot_bit(de.pair, de.slot);
    for (size_t i = 0; i < recording->blocks.count; i++) {
        struct ps_lvds_words words = recording->blocks.items[i].words;
        if (i > 0 && !ps_recording_continues(recording, i))
            ps_line_decoder_break(&reader->lines, recording->blocks.items[i - 1].link_off);
        words.unknown[0] = words.unknown[de.channel];
        words.slots[0] = words.slots[de.channel] ? words.slots[de.channel] : silence;
        for (size_t at = 0; de.inverted && at < words.count; at++)
            inverted[at] = words.slots[0][at] ^ reader->lines.de;
        words.slots[0] = de.inverted ? inverted : words.slots[0];
        ps_line_decoder_feed(&reader->lines, &words);
    }
}

void ps_video_reader_destroy(struct ps_video_reader *reader)
{
    if (!reader)
        return;
    ps_frame_finder_free(&reader->frames);
    free(reader->raster.changes.items);
    free(reader);
}
