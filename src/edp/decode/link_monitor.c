#include "edp/decode/link_monitor.h"

#include <math.h>
#include <string.h>

#define PATTERN_DETAIL (4 * PS_US)
// The other lanes start later than lane 0, by their skew.
#define LOCK_SLACK (100 * PS_NS)

int ps_link_monitor_rate(const struct ps_link_monitor *monitor)
{
    static const int rates[] = {1620, 2160, 2430, 2700, 3240, 4320, 5400, 8100};
    const double measured = fmin(monitor->symbol_hz / 1e5, 1e9);
    for (size_t i = 0; i < PS_COUNT(rates); i++) {
        if (fabs(measured - rates[i]) < 0.01 * rates[i])
            return rates[i];
    }
    return (int)lround(measured);
}

static void set_signal(void *context, enum ps_edp_signal signal, ps_time time)
{
    struct ps_link_monitor *monitor = context;
    if (signal == monitor->signal)
        return;
    const enum ps_edp_signal before = monitor->signal;
    monitor->signal = signal;
    monitor->doctor.first_time = monitor->doctor.first_time ? monitor->doctor.first_time : time;
    monitor->doctor.carried[signal] = true;
    // What came before the lanes first made sense, such as a transmitter's reset, is no error.
    for (int lane = 0; before == PS_SIGNAL_NONE && signal >= PS_SIGNAL_IDLE && lane < PS_MAX_LANES;
         lane++)
        monitor->errors[lane].count =
            monitor->errors[lane].first < time + LOCK_SLACK ? 0 : monitor->errors[lane].count;
    ps_journal_label(monitor->journal, PS_TRACK_LINK, time, ps_edp_signal_name(signal));
    if (signal == PS_SIGNAL_NONE)
        ps_journal_timeline(monitor->journal, time, 0, "lanes off");
    else if (before == PS_SIGNAL_NONE)
        ps_journal_timeline(monitor->journal, time, PATTERN_DETAIL, "%s on %d lane%s at %g Gb/s",
                            ps_edp_signal_name(signal), monitor->lanes,
                            monitor->lanes == 1 ? "" : "s", ps_link_monitor_rate(monitor) / 1000.0);
    else
        ps_journal_timeline(monitor->journal, time, PATTERN_DETAIL, "%s",
                            ps_edp_signal_name(signal));

    ps_journal_activity(monitor->journal, PS_ACTIVITY_LINK, time, signal != PS_SIGNAL_NONE);
    ps_journal_activity(monitor->journal, PS_ACTIVITY_VIDEO, time, signal == PS_SIGNAL_VIDEO);
}

void ps_link_monitor_start(struct ps_link_monitor *monitor, struct ps_journal *journal,
                           struct ps_collector *frames)
{
    monitor->journal = monitor->parser.video.journal = monitor->parser.doctor.journal = journal;
    monitor->doctor.journal = journal;
    monitor->parser.rules.video = &monitor->parser.video;
    monitor->parser.video.frames = frames;
    monitor->parser.on_signal = set_signal;
    monitor->parser.context = monitor;
}

static ps_time time_of(const struct ps_link_monitor *monitor, size_t index)
{
    // The last symbol decoded is the second of the word before the last.
    return monitor->last_word -
           (ps_time)((double)(monitor->decoded - index) * (double)PS_SECOND / monitor->symbol_hz);
}

// Every training pattern is at least a fifth D10.2; scrambled data is a 256th.
static void classify(struct ps_link_monitor *monitor, size_t from, bool clean)
{
    const ps_symbol *symbols = monitor->symbols[0] + from;
    const size_t count = monitor->decoded - from,
                 plain = ps_count_symbols(symbols, count, PS_D10_2) +
                         ps_count_symbols(symbols, count, PS_D21_5);
    if (count < PS_CHUNK_WORDS)
        return;
    monitor->training = plain > count / 7;
    if (!monitor->training)
        return;
    ps_stream_lost(&monitor->parser);
    const ps_symbol *const lanes[PS_MAX_LANES] = {symbols, monitor->symbols[1] + from,
                                                  monitor->symbols[2] + from,
                                                  monitor->symbols[3] + from};
    if (clean && plain < count)
        ps_doctor_pattern(&monitor->parser.doctor, time_of(monitor, from), monitor->lanes, lanes,
                          count, monitor->decoders);
    const size_t tps2 = ps_count_symbols(symbols, count, PS_D11_6),
                 tps3 = ps_count_symbols(symbols, count, PS_D30_3);
    if (PS_MAX(tps2, tps3) >= count / 16)
        set_signal(monitor, tps2 > tps3 ? PS_SIGNAL_TPS2 : PS_SIGNAL_TPS3, time_of(monitor, from));
    else if (plain == count ||
             (monitor->signal == PS_SIGNAL_NONE && ps_count_symbols(symbols, count, PS_BS) == 0))
        set_signal(monitor, PS_SIGNAL_TPS1, time_of(monitor, from));
    else
        monitor->clean = false; // no pattern that has a name
}

static void parse_up_to(struct ps_link_monitor *monitor, size_t end)
{
    if (end <= monitor->parsed)
        return;
    struct ps_symbol_view view = {.lanes = monitor->lanes,
                                  .position = monitor->position + (int64_t)monitor->parsed,
                                  .time = time_of(monitor, monitor->parsed),
                                  .period_ps = (double)PS_SECOND / monitor->symbol_hz};
    for (int lane = 0; lane < monitor->lanes; lane++)
        view.symbols[lane] = monitor->symbols[lane] + monitor->parsed;
    monitor->parsed += ps_stream_parse(&monitor->parser, &view, end - monitor->parsed);
}

static void make_room(struct ps_link_monitor *monitor)
{
    if (monitor->decoded + 2 * (size_t)PS_CHUNK_WORDS + PS_PARSER_LOOKAHEAD <= PS_LINK_BUFFER)
        return;
    const size_t dropped = monitor->parsed - PS_PARSER_HISTORY;
    for (int lane = 0; lane < monitor->lanes; lane++)
        memmove(monitor->symbols[lane], monitor->symbols[lane] + dropped,
                (monitor->decoded - dropped) * sizeof(ps_symbol));
    monitor->position += (int64_t)dropped;
    monitor->parsed -= dropped;
    monitor->decoded -= dropped;
}

static void decode_chunk(struct ps_link_monitor *monitor)
{
    const size_t words = monitor->chunk_words - 1;
    make_room(monitor);
    const size_t from = monitor->decoded;
    monitor->decoded += 2 * words;
    uint32_t raw[1 + PS_CHUNK_WORDS];
    const bool strange = !monitor->parser.keyed && words == PS_CHUNK_WORDS;
    if (strange)
        memcpy(raw, monitor->chunk[0], sizeof raw);
    size_t first_lane_bad = 0;
    bool clean = true;
    for (int lane = 0; lane < monitor->lanes; lane++) {
        ps_symbol *symbols = monitor->symbols[lane] + from;
        const size_t bad =
            ps_lane_decode(&monitor->decoders[lane], monitor->chunk[lane], words, symbols);
        clean &= bad == 0;
        first_lane_bad = lane ? first_lane_bad : bad;
        if (words == PS_CHUNK_WORDS)
            ps_doctor_words(&monitor->parser.doctor, time_of(monitor, from), lane,
                            monitor->chunk[lane] + 1, words);
        monitor->chunk[lane][0] = monitor->chunk[lane][words];
        if (bad && monitor->errors[lane].count == 0) {
            size_t first = 0;
            while (!(symbols[first] & PS_SYMBOL_BAD))
                first++;
            monitor->errors[lane].first = time_of(monitor, from + first);
        }
        monitor->errors[lane].count += bad;
    }
    monitor->chunk_words = 1;
    monitor->clean = clean;
    classify(monitor, from, clean);
    if (!monitor->training && !monitor->parser.unscrambled) {
        ps_stream_doctor_symbols(&monitor->doctor, time_of(monitor, from),
                                 monitor->symbols[0] + from, 2 * words);
        if (strange)
            ps_stream_doctor_strange(&monitor->doctor, time_of(monitor, from), raw, first_lane_bad);
    }
    if (monitor->decoded > PS_PARSER_LOOKAHEAD)
        parse_up_to(monitor, monitor->decoded - PS_PARSER_LOOKAHEAD);
}

static void start_run(struct ps_link_monitor *monitor, const struct ps_lane_block *block)
{
    monitor->running = true;
    monitor->lanes = block->lanes;
    monitor->run_start = ps_span_time(&block->span, 0);
    monitor->run_words = 0;
    monitor->chunk_words = 0;
    monitor->position = 0;
    monitor->parsed = monitor->decoded = PS_PARSER_HISTORY;
    memset(monitor->decoders, 0, sizeof monitor->decoders);
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        memset(monitor->symbols[lane], 0, PS_PARSER_HISTORY * sizeof(ps_symbol));
}

void ps_link_monitor_feed(struct ps_link_monitor *monitor, const struct ps_lane_block *block)
{
    if (block->span.count == 0)
        return;
    if (monitor->running && block->lanes != monitor->lanes)
        ps_link_monitor_break(monitor, ps_span_time(&block->span, 0), true);
    if (!monitor->running)
        start_run(monitor, block);
    for (size_t at = 0; at < block->span.count;) {
        const size_t run =
            PS_MIN(block->span.count - at, 1 + PS_CHUNK_WORDS - monitor->chunk_words);
        for (int lane = 0; lane < block->lanes; lane++)
            memcpy(monitor->chunk[lane] + monitor->chunk_words, block->words[lane] + at,
                   run * sizeof(uint32_t));
        monitor->chunk_words += run;
        monitor->run_words += (int64_t)run;
        at += run;
        monitor->last_word = ps_span_time(&block->span, (int64_t)at - 1);
        if (monitor->run_words > 1)
            monitor->symbol_hz = 2 * (double)(monitor->run_words - 1) /
                                 ps_seconds(PS_MAX(monitor->last_word - monitor->run_start, 1));
        if (monitor->chunk_words > PS_CHUNK_WORDS)
            decode_chunk(monitor);
    }
}

void ps_link_monitor_break(struct ps_link_monitor *monitor, ps_time time, bool off)
{
    enum { LONGEST_SEQUENCE = 64 }; // an MSA on one lane, with room for skew
    if (monitor->running && monitor->run_words > 1) {
        if (monitor->chunk_words > 1)
            decode_chunk(monitor);
        for (int lane = 0; lane < monitor->lanes; lane++)
            memset(monitor->symbols[lane] + monitor->decoded, 0,
                   PS_PARSER_LOOKAHEAD * sizeof(ps_symbol));
        if (monitor->decoded > LONGEST_SEQUENCE)
            parse_up_to(monitor, monitor->decoded - LONGEST_SEQUENCE);
        ps_stream_lost(&monitor->parser);
    }
    monitor->running = monitor->training = false;
    if (off)
        set_signal(monitor, PS_SIGNAL_NONE, time);
}
