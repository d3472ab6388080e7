#include "lvds/decode/line_decoder.h"

#include <string.h>

enum { MARGIN = PS_CHANNEL_SEARCH + 1 };

static int64_t position_of(const struct ps_line_decoder *decoder, size_t at)
{
    return decoder->position + (int64_t)at - MARGIN;
}

static enum ps_level level_at(const struct ps_line_decoder *decoder, size_t at)
{
    const ps_lvds_word unknown = decoder->unknown[0][at];
    if (!(unknown & decoder->de))
        return decoder->slots[0][at] & decoder->de ? PS_HIGH : PS_LOW;
    const int pair = __builtin_ctz(decoder->de) / 8;
    return unknown >> 8 * pair & PS_PAIR_FLOATS ? PS_UNDRIVEN : PS_UNKNOWN;
}

static bool is_known(enum ps_level level)
{
    return level == PS_LOW || level == PS_HIGH;
}

static size_t end_of_level(const struct ps_line_decoder *decoder, size_t at, size_t end)
{
    const enum ps_level level = decoder->level.de.level;
    const ps_lvds_word de = decoder->de;
    if (!is_known(level)) {
        while (at < end && level_at(decoder, at) == level)
            at++;
        return at;
    }
    end = ps_end_of_level(decoder->slots[0], at, end, de, level == PS_HIGH ? de : 0);
    return decoder->has_unknown ? ps_end_of_level(decoder->unknown[0], at, end, de, 0) : end;
}

static void begin_line(struct ps_line_decoder *decoder, size_t at)
{
    struct ps_lvds_line *line = &decoder->line;
    *line = (struct ps_lvds_line){.time = decoder->level.time,
                                  .position = decoder->level.de.position,
                                  .low_before = decoder->low_clocks,
                                  .slots = decoder->line_slots,
                                  .lag = decoder->usual_lag};
    if (decoder->channels == 2)
        line->second_has_de = ps_find_de_rise(decoder->slots[1] + at, decoder->de, &line->lag);
}

// Gives the bits that are set in every word of the second channel.
static ps_lvds_word interleave(const struct ps_line_decoder *decoder,
                               ps_lvds_word from[PS_MAX_CHANNELS][PS_LINE_BUFFER], size_t at,
                               size_t clocks, ps_lvds_word *restrict to)
{
    const ps_lvds_word *first = from[0] + at, *second = from[1] + at + decoder->line.lag;
    ps_lvds_word always = UINT32_MAX;
    if (decoder->channels == 1) {
        memcpy(to, first, clocks * sizeof *to);
        return 0;
    }
    for (size_t i = 0; i < clocks; i++) {
        to[2 * i] = first[i];
        to[2 * i + 1] = second[i];
        always &= second[i];
    }
    return always;
}

static void extend_line(struct ps_line_decoder *decoder, size_t from, size_t to)
{
    struct ps_lvds_line *line = &decoder->line;
    const size_t channels = (size_t)decoder->channels, count = (size_t)line->count;
    const size_t clocks = PS_MIN(to - from, (PS_MAX_ACTIVE - count) / channels);
    if (!(interleave(decoder, decoder->slots, from, clocks, decoder->line_slots + count) &
          decoder->de))
        line->second_has_de = false;
    if (decoder->has_unknown && !line->unknown)
        line->unknown = memset(decoder->line_unknown, 0, count * sizeof(ps_lvds_word));
    if (line->unknown)
        interleave(decoder, decoder->unknown, from, clocks, decoder->line_unknown + count);
    line->count += (int)(clocks * channels);
}

static void end_line(struct ps_line_decoder *decoder, size_t at)
{
    struct ps_lvds_line *line = &decoder->line;
    line->end = decoder->level.end;
    line->clocks = decoder->level.de.clocks;
    line->ends_unknown = !is_known(level_at(decoder, at));
    if ((decoder->slots[1] + at)[line->lag] & decoder->de)
        line->second_has_de = false;
    if (line->second_has_de)
        decoder->usual_lag = line->lag;
    ps_frame_finder_line(decoder->finder, line);
}

static void begin_level(struct ps_line_decoder *decoder, size_t at, bool is_first)
{
    const int64_t position = position_of(decoder, at);
    decoder->level = (struct ps_lvds_event){
        PS_LVDS_DE_LEVEL, ps_words_time(&decoder->block, position),
        .de = {.level = level_at(decoder, at), .position = position, .is_first = is_first}};
    if (decoder->level.de.level == PS_HIGH)
        begin_line(decoder, at);
}

static void end_level(struct ps_line_decoder *decoder, int64_t position, bool is_last)
{
    struct ps_lvds_de_level *de = &decoder->level.de;
    decoder->level.end = ps_words_time(&decoder->block, position);
    de->clocks = position - de->position;
    de->is_last = is_last;
    decoder->low_clocks = de->level == PS_LOW ? de->clocks : 0;
    decoder->sink.take(decoder->sink.context, &decoder->level);
}

static void discard_words(struct ps_line_decoder *decoder, size_t count)
{
    decoder->position += (int64_t)count;
    decoder->held -= count;
    const size_t bytes = decoder->held * sizeof(ps_lvds_word);
    ps_lvds_word unknown = 0;
    for (int channel = 0; channel < decoder->channels; channel++) {
        memmove(decoder->slots[channel], decoder->slots[channel] + count, bytes);
        if (!decoder->has_unknown)
            continue;
        memmove(decoder->unknown[channel], decoder->unknown[channel] + count, bytes);
        memset(decoder->unknown[channel] + decoder->held, 0, count * sizeof(ps_lvds_word));
        for (size_t at = 0; at < decoder->held; at++)
            unknown |= decoder->unknown[channel][at];
    }
    decoder->has_unknown = unknown;
}

static void take_words(struct ps_line_decoder *decoder, size_t end)
{
    if (end <= MARGIN)
        return;
    if (!decoder->running)
        begin_level(decoder, MARGIN, true);
    decoder->running = true;
    for (size_t at = MARGIN; at < end;) {
        const bool in_line = decoder->level.de.level == PS_HIGH;
        const size_t change = end_of_level(decoder, at, end);
        if (in_line)
            extend_line(decoder, at, change);
        at = change;
        if (at == end)
            break;
        end_level(decoder, position_of(decoder, at), false);
        if (in_line)
            end_line(decoder, at);
        begin_level(decoder, at, false);
    }
    discard_words(decoder, end - MARGIN);
}

void ps_line_decoder_feed(struct ps_line_decoder *decoder, const struct ps_lvds_words *words)
{
    if (decoder->held == 0) {
        decoder->held = MARGIN;
        decoder->position = words->position;
    }
    const size_t bytes = words->count * sizeof(ps_lvds_word);
    for (int channel = 0; channel < decoder->channels; channel++) {
        if (words->slots[channel])
            memcpy(decoder->slots[channel] + decoder->held, words->slots[channel], bytes);
        else
            memset(decoder->slots[channel] + decoder->held, 0, bytes);
        if (words->unknown[channel]) {
            memcpy(decoder->unknown[channel] + decoder->held, words->unknown[channel], bytes);
            decoder->has_unknown = true;
        }
    }
    decoder->held += words->count;
    decoder->block = *words;
    take_words(decoder, decoder->held - MARGIN);
}

void ps_line_decoder_break(struct ps_line_decoder *decoder, bool link_off)
{
    if (decoder->held) {
        // What a late second channel has for the first one's last words has not arrived.
        for (int channel = 0; channel < decoder->channels; channel++)
            memset(decoder->slots[channel] + decoder->held, 0, MARGIN * sizeof(ps_lvds_word));
        take_words(decoder, decoder->held - (size_t)PS_MAX(decoder->usual_lag, 0));
    }
    if (decoder->running) {
        const bool in_line = decoder->level.de.level == PS_HIGH;
        end_level(decoder, decoder->position, true);
        ps_frame_finder_break(
            decoder->finder,
            &(struct ps_words_end){in_line ? decoder->line.time : decoder->level.end,
                                   in_line ? decoder->line.position : decoder->position, in_line,
                                   link_off});
    }
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        memset(decoder->slots[channel], 0, MARGIN * sizeof(ps_lvds_word));
        memset(decoder->unknown[channel], 0, decoder->held * sizeof(ps_lvds_word));
    }
    decoder->running = decoder->has_unknown = false;
    decoder->held = 0;
    decoder->low_clocks = 0;
}
