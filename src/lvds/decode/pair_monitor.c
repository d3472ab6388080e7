#include "lvds/decode/pair_monitor.h"

#include <math.h>
#include <string.h>

enum { HISTORY = PS_CHANNEL_SEARCH + 1 };

void ps_pair_monitor_start(struct ps_pair_monitor *monitor, struct ps_journal *journal,
                           struct ps_collector *frames, struct ps_lvds_format format,
                           int expected_height)
{
    monitor->journal = journal;
    monitor->channels_known = format.channels;
    monitor->finder =
        (struct ps_frame_finder){journal, frames, format, format.mapping != PS_MAPPING_COUNT,
                                 .expected_height = expected_height};
    // DE is in the same place in every mapping.
    format.mapping = PS_JEIDA_18;
    ps_lvds_codec_build(&monitor->finder.codec, format);
}

static unsigned clock_of(uint64_t word)
{
    return word >> 8 * PS_CLOCK_PAIR & 0x7F;
}

static bool is_clock(unsigned slots)
{
    return (slots | 2) == PS_CLOCK_4_3;
}

// Takes words until the clock pair stops fitting the offset, and gives how many it took.
static size_t align_run(struct ps_channel_state *channel, const uint64_t *words, size_t count,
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

static void report_clock(struct ps_pair_monitor *monitor, int channel, ps_time time, uint64_t word)
{
    char slots[PS_SLOTS + 1] = "";
    for (int slot = 0; slot < PS_SLOTS; slot++)
        slots[slot] = clock_of(word) >> slot & 1 ? '1' : '0';
    ps_journal_add(monitor->journal,
                   PS_FINDING(LVDS_CLOCK, PS_ERROR, time, .unseen_for = PS_NEVER,
                              .subject = channel,
                              .cause = clock_of(word) % 0x7F ? PS_CAUSE_NONE : PS_CAUSE_LANE_STUCK),
                   "the pair %s reads %s in one period; a clock is high for four slots, or three, "
                   "and keeps its place",
                   ps_role_name(ps_pair_role(channel, PS_CLOCK_PAIR)), slots);
}

static void align_channel(struct ps_pair_monitor *monitor, const struct ps_pair_block *block,
                          int number)
{
    struct ps_channel_state *channel = &monitor->channels[number];
    const size_t count = block->span.count;
    const uint64_t *words = block->words[number];
    ps_lvds_word *aligned = channel->aligned + monitor->held;
    for (size_t at = 0; at < count; at++) {
        const size_t run = align_run(channel, words + at, count - at, aligned + at);
        channel->locked |= run > 0;
        at += run;
        if (at == count)
            break;
        // The first words of a run may be partly from before it, and a second channel may start
        // late.
        if (monitor->run_words + (int64_t)at > PS_LVDS_LOCK_CLOCKS)
            report_clock(monitor, number, ps_span_time(&block->span, (int64_t)at), words[at]);
        for (int offset = 0; offset < PS_SLOTS; offset++) {
            if (is_clock(clock_of(ps_pairs_cut(words[at], words[at], offset))))
                channel->offset = offset;
        }
        // Until a clock is found, DE counts as high, so that a line in progress is not taken as
        // starting.
        aligned[at] = channel->locked ? 0 : monitor->finder.codec.de;
        channel->previous = words[at];
    }
}

static void find_lag(struct ps_pair_monitor *monitor, size_t at)
{
    if (ps_find_de_rise(monitor->channels[1].aligned + at, monitor->finder.codec.de,
                        &monitor->lag) &&
        abs(monitor->lag) > abs(monitor->channel_skew))
        monitor->channel_skew = monitor->lag;
}

static int64_t position_of(const struct ps_pair_monitor *monitor, size_t at)
{
    return monitor->position + (int64_t)at - HISTORY;
}

static ps_time time_of(const struct ps_pair_monitor *monitor, size_t at)
{
    return monitor->last_word -
           (ps_time)((double)(monitor->held - 1 - at) * (double)PS_SECOND / monitor->clock_hz);
}

static void begin_line(struct ps_pair_monitor *monitor, size_t at)
{
    const int channels = monitor->finder.format.channels;
    const int64_t position = position_of(monitor, at);
    const ps_time time = time_of(monitor, at);
    monitor->in_line = true;
    monitor->line_cut = position == 0;
    monitor->line = (struct ps_lvds_line){time, position, 0, channels, monitor->line_words};
    if (channels == 2)
        find_lag(monitor, at);
}

static void extend_line(struct ps_pair_monitor *monitor, size_t from, size_t to)
{
    struct ps_lvds_line *line = &monitor->line;
    const size_t count = PS_MIN(to - from, (size_t)(PS_MAX_ACTIVE / line->channels - line->clocks));
    const ps_lvds_word *first = monitor->channels[0].aligned + from,
                       *second = monitor->channels[1].aligned + from + monitor->lag;
    ps_lvds_word *words = monitor->line_words + line->clocks * line->channels;
    if (line->channels == 1)
        memcpy(words, first, count * sizeof *words);
    for (size_t i = 0; line->channels == 2 && i < count; i++) {
        words[2 * i] = first[i];
        words[2 * i + 1] = second[i];
    }
    line->clocks += (int)count;
}

static size_t end_of_level(const ps_lvds_word *words, size_t at, size_t end, ps_lvds_word de,
                           bool high)
{
    enum { STRIDE = 16 };
    const ps_lvds_word level = high ? de : 0;
    for (ps_lvds_word other = 0; at + STRIDE <= end; at += STRIDE) {
        for (size_t i = 0; i < STRIDE; i++)
            other |= words[at + i] ^ level;
        if (other & de)
            break;
    }
    while (at < end && (words[at] & de) == level)
        at++;
    return at;
}

// The last words stay, because the second channel may be behind the first.
static void take_lines(struct ps_pair_monitor *monitor, size_t end)
{
    size_t at = HISTORY;
    while (at < end) {
        const size_t change = end_of_level(monitor->channels[0].aligned, at, end,
                                           monitor->finder.codec.de, monitor->in_line);
        if (monitor->in_line)
            extend_line(monitor, at, change);
        at = change;
        if (at < end)
            ps_de_watch_level(&monitor->de, monitor->in_line, position_of(monitor, at),
                              time_of(monitor, at));
        if (at < end && !monitor->in_line) {
            begin_line(monitor, at);
        } else if (at < end) {
            monitor->in_line = false;
            if (!monitor->line_cut)
                ps_finder_line(&monitor->finder, &monitor->line);
            monitor->de.tallest = PS_MAX(monitor->de.tallest, monitor->finder.height);
        }
    }
    const size_t taken = at - HISTORY;
    monitor->position += (int64_t)taken;
    monitor->held -= taken;
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++)
        memmove(monitor->channels[channel].aligned, monitor->channels[channel].aligned + taken,
                monitor->held * sizeof(ps_lvds_word));
    if (!monitor->in_line)
        ps_finder_idle(&monitor->finder, monitor->position);
}

static void start_run(struct ps_pair_monitor *monitor, const struct ps_pair_block *block)
{
    monitor->running = true;
    monitor->run_start = ps_span_time(&block->span, 0);
    monitor->run_words = monitor->position = 0;
    ps_de_watch_restart(&monitor->de, monitor->run_start);
    monitor->held = HISTORY;
    monitor->in_line = false;
    memset(monitor->channels, 0, sizeof monitor->channels);
    if (monitor->driven_channels == 0)
        monitor->first_time = monitor->run_start;
}

static void measure_clock(struct ps_pair_monitor *monitor, const struct ps_pair_block *block)
{
    monitor->run_words += (int64_t)block->span.count;
    monitor->last_word = ps_span_time(&block->span, (int64_t)block->span.count - 1);
    if (monitor->run_words > PS_MAX(monitor->longest_run, 1)) {
        monitor->longest_run = monitor->run_words;
        monitor->clock_hz = (double)(monitor->run_words - 1) /
                            ps_seconds(PS_MAX(monitor->last_word - monitor->run_start, 1));
    }
}

void ps_pair_monitor_feed(struct ps_pair_monitor *monitor, const struct ps_pair_block *block)
{
    struct ps_frame_finder *finder = &monitor->finder;
    if (block->span.count == 0)
        return;
    if (!monitor->running)
        start_run(monitor, block);
    monitor->driven_channels = PS_MAX(monitor->driven_channels, block->channels);
    monitor->driven_pairs = PS_MAX(monitor->driven_pairs, block->pairs);
    if (!monitor->channels_known && !monitor->in_line)
        finder->format.channels = monitor->driven_channels;
    if (!finder->mapping_known)
        finder->format.mapping = monitor->driven_pairs == PS_DATA_PAIRS ? PS_VESA_24 : PS_JEIDA_18;

    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        if (channel < block->channels)
            align_channel(monitor, block, channel);
        else if (finder->format.channels == 2)
            memset(monitor->channels[channel].aligned + monitor->held, 0,
                   block->span.count * sizeof(ps_lvds_word));
    }
    const ps_lvds_word *const aligned[] = {monitor->channels[0].aligned + monitor->held,
                                           monitor->channels[1].aligned + monitor->held};
    ps_pair_doctor_feed(&monitor->doctor, ps_span_time(&block->span, 0),
                        block->span.clock.period_ps, aligned, block->span.count);
    monitor->held += block->span.count;
    measure_clock(monitor, block);
    if (monitor->held > HISTORY + PS_CHANNEL_SEARCH)
        take_lines(monitor, monitor->held - PS_CHANNEL_SEARCH);
}

void ps_pair_monitor_break(struct ps_pair_monitor *monitor)
{
    if (!monitor->running)
        return;
    if (monitor->run_words > 1)
        take_lines(monitor, monitor->held);
    ps_de_watch_level(&monitor->de, monitor->in_line, monitor->position, monitor->last_word);
    ps_finder_break(&monitor->finder, monitor->in_line);
    ps_pair_doctor_break(&monitor->doctor);
    monitor->running = false;
}

struct ps_timing ps_pair_monitor_timing(const struct ps_pair_monitor *monitor)
{
    struct ps_timing timing = monitor->finder.timing;
    const int channels = monitor->finder.format.channels;
    timing.time = timing.h_total ? timing.time : monitor->first_time;
    timing.pixel_clock_hz = round(monitor->clock_hz * channels / 1e3) * 1e3;
    timing.h_active *= channels;
    timing.h_total *= channels;
    return timing;
}
