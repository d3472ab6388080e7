#include "lvds/decode/word_aligner.h"

#include <string.h>

enum {
    WORDS_TO_LOCK = 16, // as in rtl/lvds/lvds_word_aligner.sv
    // Positions jump by this between runs, so that no line or frame seems to reach across a break.
    BREAK_CLOCKS = 1 << 30,
};

static unsigned clock_of(uint64_t word)
{
    return word >> 8 * PS_CLOCK_PAIR & PS_ALL_SLOTS;
}

static bool is_clock(unsigned slots)
{
    return (slots | (PS_CLOCK_4_3 ^ PS_CLOCK_3_4)) == PS_CLOCK_4_3;
}

// Takes words until the clock pair stops fitting the offset, and gives how many it took.
static size_t align_run(struct ps_aligned_channel *channel, const uint64_t *words, size_t count,
                        ps_lvds_word *aligned)
{
    const int offset = channel->offset;
    uint64_t previous = channel->previous;
    size_t taken = 0;
    for (; taken < count; previous = words[taken++]) {
        const uint64_t word = ps_pairs_cut(previous, words[taken], offset);
        if (!is_clock(clock_of(word)))
            break;
        aligned[taken] = (ps_lvds_word)word;
    }
    channel->previous = previous;
    return taken;
}

// `unknown` is NULL if only the word before these has unknown slots.
static void align_unknown(struct ps_aligned_channel *channel, const uint32_t *unknown, size_t from,
                          size_t to, ps_lvds_word *aligned)
{
    const uint32_t floats = PS_PAIR_FLOATS * 0x01010101U;
    for (size_t at = from; at < to; at++) {
        const uint32_t older = channel->previous_unknown, newer = unknown ? unknown[at] : 0;
        aligned[at] =
            (ps_lvds_word)ps_pairs_cut(older, newer, channel->offset) | ((older | newer) & floats);
        channel->previous_unknown = newer;
    }
}

static void close_fault(struct ps_word_aligner *aligner, struct ps_aligned_channel *channel,
                        bool relocked)
{
    channel->fault.clock.relocked = relocked;
    if (channel->fault.clock.words && channel->present)
        aligner->sink.take(aligner->sink.context, &channel->fault);
    channel->fault.clock.words = 0;
}

static void note_bad_words(struct ps_word_aligner *aligner, int number, struct ps_window when,
                           size_t count, unsigned slots)
{
    struct ps_aligned_channel *channel = &aligner->channels[number];
    if (channel->fault.clock.words == 0)
        channel->fault = (struct ps_lvds_event){
            PS_LVDS_CLOCK_FAULT, when.from,
            .clock = {.channel = number, .first_slots = slots, .was_locked = channel->locked}};
    channel->fault.end = when.to;
    channel->fault.clock.words += (int64_t)count;
    channel->fault.clock.still_words += slots == 0 || slots == PS_ALL_SLOTS ? (int64_t)count : 0;
    channel->good_words = 0;
}

static void find_offset(struct ps_aligned_channel *channel, uint64_t word)
{
    for (int offset = 0; offset < PS_SLOTS; offset++) {
        if (is_clock(clock_of(ps_pairs_cut(word, word, offset))))
            channel->offset = offset;
    }
    channel->previous = word;
}

// Gives the first word of the first run that locks or reaches the block's end, or else the count.
static size_t align_channel(struct ps_word_aligner *aligner, const struct ps_pair_block *block,
                            int number, bool has_unknown)
{
    struct ps_aligned_channel *channel = &aligner->channels[number];
    const size_t count = block->span.count;
    const uint64_t *words = block->words[number];
    size_t first_good = count;
    channel->present = true;
    for (size_t at = 0; at < count; at++) {
        const size_t run = align_run(channel, words + at, count - at, aligner->slots[number] + at);
        if (has_unknown)
            align_unknown(channel, block->unknown[number], at, PS_MIN(at + run + 1, count),
                          aligner->unknown[number]);
        channel->good_words += (int64_t)run;
        if (channel->good_words >= WORDS_TO_LOCK) {
            close_fault(aligner, channel, true);
            channel->locked = true;
        }
        if (channel->locked || at + run == count)
            first_good = PS_MIN(first_good, at);
        at += run;
        if (at == count)
            break;
        const ps_time time = ps_span_time(&block->span, (int64_t)at);
        note_bad_words(aligner, number, (struct ps_window){time, time}, 1, clock_of(words[at]));
        find_offset(channel, words[at]);
        aligner->slots[number][at] = aligner->unknown[number][at] = 0;
    }
    return first_good;
}

static void start_run(struct ps_word_aligner *aligner, ps_time time)
{
    aligner->running = true;
    aligner->started = false;
    aligner->run_start = time;
    aligner->run_words = 0;
    aligner->position += BREAK_CLOCKS;
    memset(aligner->channels, 0, sizeof aligner->channels);
    if (aligner->driven_channels == 0)
        aligner->first_time = time;
    if (!aligner->on)
        PS_LVDS_EMIT(aligner->sink, LINK_ON, .time = time);
    aligner->on = true;
}

static void measure_clock(struct ps_word_aligner *aligner, const struct ps_pair_block *block)
{
    aligner->run_words += (int64_t)block->span.count;
    if (aligner->run_words > PS_MAX(aligner->longest_run, 1)) {
        aligner->longest_run = aligner->run_words;
        aligner->clock_hz = (double)(aligner->run_words - 1) /
                            ps_seconds(PS_MAX(aligner->last_word - aligner->run_start, 1));
    }
}

struct ps_lvds_words ps_word_aligner_feed(struct ps_word_aligner *aligner,
                                          const struct ps_pair_block *block)
{
    const size_t count = block->span.count;
    if (count == 0)
        return (struct ps_lvds_words){0};
    const ps_time time = ps_span_time(&block->span, 0);
    if (!aligner->running)
        start_run(aligner, time);
    aligner->last_word = ps_span_time(&block->span, (int64_t)count - 1);
    aligner->driven_channels = PS_MAX(aligner->driven_channels, block->channels);
    aligner->driven_pairs = PS_MAX(aligner->driven_pairs, block->pairs);
    measure_clock(aligner, block);
    PS_LVDS_EMIT(aligner->sink, EDGES, time, aligner->last_word, .edges = block);

    struct ps_lvds_words words = {.period_ps = count > 1 ? (double)(aligner->last_word - time) /
                                                               (double)(count - 1)
                                                         : block->span.clock.period_ps};
    size_t skipped = 0;
    for (int channel = 0; channel < block->channels; channel++) {
        const bool has_unknown =
            block->unknown[channel] || aligner->channels[channel].previous_unknown;
        const size_t first_good = align_channel(aligner, block, channel, has_unknown);
        if (channel == 0 && !aligner->started)
            skipped = first_good;
        words.slots[channel] = aligner->slots[channel] + skipped;
        words.unknown[channel] = has_unknown ? aligner->unknown[channel] + skipped : NULL;
    }
    if (block->channels == 1)
        note_bad_words(aligner, 1, (struct ps_window){time, aligner->last_word}, count, 0);
    words.position = aligner->position;
    words.count = count - skipped;
    words.time = ps_span_time(&block->span, (int64_t)PS_MIN(skipped, count - 1));
    aligner->position += (int64_t)words.count;
    aligner->started |= words.count > 0;
    return words;
}

void ps_word_aligner_break(struct ps_word_aligner *aligner, ps_time time, bool off)
{
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++)
        close_fault(aligner, &aligner->channels[channel], false);
    aligner->running = false;
    if (off && aligner->on)
        PS_LVDS_EMIT(aligner->sink, LINK_OFF, .time = time);
    aligner->on &= !off;
}
