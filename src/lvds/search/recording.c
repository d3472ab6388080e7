#include "lvds/search/recording.h"

#include <string.h>

enum {
    // Three frames of 1920x1200 on two channels, and nearly two of 2560x1600.
    MOST_OPENING_CLOCKS = 4 << 20,
    // Two of the longest lines, so that any sample holds a whole one.
    SAMPLE_CLOCKS = 16384,
    // These bound the memory, to 4 MB each.
    MOST_SAMPLED_CLOCKS = 32 * SAMPLE_CLOCKS,
    MOST_ALARMS = 32,
    // A block's own size in words, so that many tiny blocks are bounded too.
    BLOCK_OVERHEAD = sizeof(struct ps_recorded_block) / sizeof(ps_lvds_word),
};

static int64_t end_of(const struct ps_recorded_block *block)
{
    return block->words.position + (int64_t)block->words.count;
}

static bool is_wanted(const struct ps_recording *recording, const struct ps_recorded_block *block)
{
    return block->is_pinned || (block->number / SAMPLE_CLOCKS & recording->sample_mask) == 0;
}

static void thin_out(struct ps_recording *recording)
{
    size_t kept = 0;
    recording->sample_mask = 2 * recording->sample_mask + 1;
    recording->sampled_clocks = 0;
    recording->has_gaps = true;
    for (size_t i = 0; i < recording->blocks.count; i++) {
        const struct ps_recorded_block block = recording->blocks.items[i];
        if (!is_wanted(recording, &block)) {
            free(block.storage);
            continue;
        }
        recording->blocks.items[kept++] = block;
        recording->sampled_clocks += block.is_pinned ? 0 : block.words.count + BLOCK_OVERHEAD;
    }
    recording->blocks.count = kept;
}

// The newest block stays until the next arrives, since the trouble in that may have begun in it.
static void settle_newest(struct ps_recording *recording, bool is_next_pinned)
{
    struct ps_recorded_block *block = &recording->blocks.items[recording->blocks.count - 1];
    block->is_pinned |= is_next_pinned;
    if (!is_wanted(recording, block)) {
        free(block->storage);
        recording->blocks.count--;
        recording->has_gaps = true;
    } else if (!block->is_pinned) {
        recording->sampled_clocks += block->words.count + BLOCK_OVERHEAD;
        if (recording->sampled_clocks > MOST_SAMPLED_CLOCKS)
            thin_out(recording);
    }
}

static void copy_words(struct ps_recorded_block *block)
{
    struct ps_lvds_words *words = &block->words;
    const ps_lvds_word **planes[] = {&words->slots[0], &words->slots[1], &words->unknown[0],
                                     &words->unknown[1]};
    const size_t bytes = words->count * sizeof(ps_lvds_word);
    size_t used = 1;
    for (size_t i = 1; i < PS_COUNT(planes); i++)
        used += *planes[i] != NULL;
    ps_lvds_word *next = block->storage = ps_required(malloc(used * bytes));
    for (size_t i = 0; i < PS_COUNT(planes); i++) {
        if (*planes[i]) {
            *planes[i] = memcpy(next, *planes[i], bytes);
            next += words->count;
        }
    }
}

void ps_recording_add(struct ps_recording *recording, const struct ps_lvds_words *words,
                      bool is_busy)
{
    const bool is_opening = !recording->is_opening_over && (is_busy || recording->opening_clocks);
    const bool is_pinned = is_opening || recording->clocks < recording->pinned_until;
    if (recording->blocks.count)
        settle_newest(recording, is_pinned);
    struct ps_recorded_block *block = PS_PUSH(recording->blocks);
    *block = (struct ps_recorded_block){*words, NULL, recording->clocks, recording->run,
                                        .is_pinned = is_pinned};
    copy_words(block);
    recording->clocks += (int64_t)words->count;
    recording->opening_clocks += is_opening ? (int64_t)words->count + BLOCK_OVERHEAD : 0;
    recording->is_opening_over |= recording->opening_clocks >= MOST_OPENING_CLOCKS;
}

void ps_recording_alarm(struct ps_recording *recording)
{
    if (!recording->is_opening_over || recording->alarms == MOST_ALARMS ||
        recording->clocks < recording->pinned_until)
        return;
    recording->alarms++;
    recording->pinned_until = recording->clocks + SAMPLE_CLOCKS;
}

void ps_recording_break(struct ps_recording *recording, bool link_off)
{
    if (recording->blocks.count == 0)
        return;
    struct ps_recorded_block *block = &recording->blocks.items[recording->blocks.count - 1];
    block->link_off |= link_off;
    recording->run = block->run + 1;
}

void ps_recording_free(struct ps_recording *recording)
{
    for (size_t i = 0; i < recording->blocks.count; i++)
        free(recording->blocks.items[i].storage);
    free(recording->blocks.items);
}

bool ps_recording_continues(const struct ps_recording *recording, size_t index)
{
    const struct ps_recorded_block *blocks = recording->blocks.items;
    return index > 0 && index < recording->blocks.count &&
           end_of(&blocks[index - 1]) == blocks[index].words.position;
}

size_t ps_recording_find(const struct ps_recording *recording, int64_t position)
{
    size_t low = 0, high = recording->blocks.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (end_of(&recording->blocks.items[middle]) <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool ps_recording_holds(const struct ps_recording *recording, int64_t from, int64_t to)
{
    size_t index = ps_recording_find(recording, from);
    if (index == recording->blocks.count || recording->blocks.items[index].words.position > from)
        return false;
    while (end_of(&recording->blocks.items[index]) < to) {
        if (!ps_recording_continues(recording, ++index))
            return false;
    }
    return true;
}

ps_time ps_recording_time(const struct ps_recording *recording, int64_t position)
{
    return ps_words_time(&recording->blocks.items[ps_recording_find(recording, position)].words,
                         position);
}

void ps_recording_read(const struct ps_recording *recording, int channel, int64_t from, int64_t to,
                       ps_lvds_word *slots, ps_lvds_word *unknown)
{
    size_t index = ps_recording_find(recording, from);
    for (int64_t at = from; at < to; index++) {
        const struct ps_recorded_block *block = &recording->blocks.items[index];
        const int64_t end = PS_MIN(to, end_of(block)), offset = at - block->words.position;
        const size_t bytes = (size_t)(end - at) * sizeof *slots;
        if (block->words.slots[channel])
            memcpy(slots + (at - from), block->words.slots[channel] + offset, bytes);
        if (block->words.unknown[channel])
            memcpy(unknown + (at - from), block->words.unknown[channel] + offset, bytes);
        at = end;
    }
}

struct ps_slot_survey ps_recording_survey(const struct ps_recording *recording, int channel)
{
    struct ps_slot_survey survey = {0};
    for (size_t i = 0; i < recording->blocks.count; i++) {
        const struct ps_lvds_words *words = &recording->blocks.items[i].words;
        const ps_lvds_word *slots = words->slots[channel], *unknown = words->unknown[channel];
        for (size_t at = 0; slots && at < words->count; at++) {
            survey.ever_high |= slots[at];
            survey.ever_low |= ~slots[at];
        }
        survey.ever_known |= slots && !unknown ? UINT32_MAX : 0;
        for (size_t at = 0; unknown && at < words->count; at++) {
            survey.ever_unknown |= unknown[at];
            survey.ever_known |= ~unknown[at];
        }
    }
    return survey;
}
