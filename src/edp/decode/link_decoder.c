#include "edp/decode/link_decoder.h"

#include <math.h>
#include <string.h>

enum {
    // 8b/10b has an edge at least every five bits. A lane without one for this many words is still,
    // and not just in a burst of errors.
    STILL_WORDS = 32,
    TPS4_PERIOD = 252,
    LONGEST_SEQUENCE = 48, // an MSA on one lane, with room for skew
};
// The nearest two link rates are 11 % apart, and spread moves one by 0.5 %.
#define RATE_CHANGE 0.04

void ps_link_decoder_start(struct ps_link_decoder *decoder, const struct ps_edp_sink *sink,
                           struct ps_collector *frames)
{
    decoder->sink = sink;
    ps_stream_parser_start(&decoder->parser, sink, frames);
}

static ps_time symbols_ago(const struct ps_link_decoder *decoder, int64_t symbols)
{
    // The rules keep 0 for a time that has not come.
    return PS_MAX(decoder->last_word -
                      (ps_time)((double)symbols * (double)PS_SECOND / decoder->symbol_hz),
                  1);
}

// The last symbol decoded is the second of the word before the last.
static ps_time time_of(const struct ps_link_decoder *decoder, size_t index)
{
    return symbols_ago(decoder, (int64_t)(decoder->decoded - index));
}

static void parse_up_to(struct ps_link_decoder *decoder, size_t end)
{
    if (end <= decoder->parsed)
        return;
    struct ps_symbol_view view = {.lanes = decoder->lanes,
                                  .position = decoder->position + (int64_t)decoder->parsed,
                                  .time = time_of(decoder, decoder->parsed),
                                  .period_ps = (double)PS_SECOND / decoder->symbol_hz};
    for (int lane = 0; lane < decoder->lanes; lane++)
        view.symbols[lane] = decoder->symbols[lane] + decoder->parsed;
    decoder->parsed += ps_stream_parse(&decoder->parser, &view, end - decoder->parsed);
}

// Parses what is left of a stream that ends at `end`.
static void end_stream(struct ps_link_decoder *decoder, size_t end)
{
    if (!decoder->parser.following)
        return;
    // The parser looks ahead into this padding. It counts up, as zeros would pass for plain
    // dummies.
    for (int lane = 0; lane < decoder->lanes; lane++) {
        for (size_t i = 0; i < PS_PARSER_LOOKAHEAD; i++)
            decoder->symbols[lane][decoder->decoded + i] = (ps_symbol)i;
    }
    if (end > LONGEST_SEQUENCE)
        parse_up_to(decoder, end - LONGEST_SEQUENCE);
    ps_stream_lost(&decoder->parser, time_of(decoder, end));
    decoder->parsed = PS_MAX(decoder->parsed, end);
}

static void make_room(struct ps_link_decoder *decoder)
{
    if (decoder->decoded + 2 * (size_t)PS_CHUNK_WORDS + PS_PARSER_LOOKAHEAD <= PS_LINK_BUFFER)
        return;
    const size_t dropped = decoder->parsed - PS_PARSER_HISTORY;
    for (int lane = 0; lane < decoder->lanes; lane++)
        memmove(decoder->symbols[lane], decoder->symbols[lane] + dropped,
                (decoder->decoded - dropped) * sizeof(ps_symbol));
    decoder->position += (int64_t)dropped;
    decoder->parsed -= dropped;
    decoder->decoded -= dropped;
}

static void emit_stillness(struct ps_link_decoder *decoder, int lane, ps_time time)
{
    const struct ps_wiring_sign sign = {PS_WIRING_STILL,
                                        decoder->activity[lane].still,
                                        lane,
                                        .high = decoder->chunk[lane][decoder->chunk_words - 1],
                                        .driven = !decoder->captured,
                                        .last_good = time};
    PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
}

// True if the lane stood still throughout the chunk.
static bool follow_activity(struct ps_link_decoder *decoder, int lane, size_t count)
{
    struct ps_lane_activity *activity = &decoder->activity[lane];
    const uint32_t *words = decoder->chunk[lane], last = words[count];
    size_t still = 0;
    while ((last == 0 || last == PS_LANE_WORD_MASK) && still <= count &&
           words[count - still] == last)
        still++;
    if (activity->still && still <= count) {
        size_t first = 1;
        while (first < count && words[first] == words[0])
            first++;
        activity->still = false;
        emit_stillness(decoder, lane, symbols_ago(decoder, 2 * (int64_t)(count - first)));
    }
    activity->still_words = still > count ? activity->still_words + (int64_t)count : (int64_t)still;
    if (!activity->still && activity->still_words >= STILL_WORDS) {
        activity->still = true;
        emit_stillness(decoder, lane, symbols_ago(decoder, 2 * activity->still_words));
    }
    return still > count;
}

// A link has lane 0, lanes 0 and 1, or all four.
static int count_moving_lanes(const struct ps_link_decoder *decoder)
{
    int lanes = 0;
    for (int lane = 0; lane < decoder->lanes; lane++) {
        if (!decoder->activity[lane].still)
            lanes = lane > 1 ? PS_MAX_LANES : lane + 1;
    }
    return PS_MIN(lanes, decoder->lanes);
}

// A capture may hold more lanes than the link has. Unless DPCD 101 or the MSA says how many are in
// use, those that move are.
static void choose_lanes(struct ps_link_decoder *decoder, int moving)
{
    struct ps_stream_parser *parser = &decoder->parser;
    parser->lanes_announced = decoder->announced_lanes || !decoder->captured;
    if (parser->lanes_announced)
        parser->lanes = decoder->lanes;
    else if (!parser->msa_lanes && moving)
        parser->lanes = parser->following ? PS_MAX(parser->lanes, moving) : moving;
}

static void emit_errors(struct ps_link_decoder *decoder, int lane, size_t from, size_t bad)
{
    const ps_symbol *symbols = decoder->symbols[lane];
    size_t first = from, last = decoder->decoded - 1;
    while (!(symbols[first] & PS_SYMBOL_BAD))
        first++;
    while (!(symbols[last] & PS_SYMBOL_BAD))
        last--;
    decoder->parser.last_bad = PS_MAX(decoder->parser.last_bad, decoder->position + (int64_t)last);
    PS_EDP_EMIT(decoder->sink, SYMBOL_ERRORS, time_of(decoder, first),
                .errors = {lane, bad, time_of(decoder, last)});
}

// Gives the number of bad symbols.
static size_t decode_lane(struct ps_link_decoder *decoder, int lane, size_t from, bool still)
{
    ps_symbol *symbols = decoder->symbols[lane] + from;
    const size_t count = decoder->decoded - from;
    const bool in_use = lane < decoder->parser.lanes;
    if (still) {
        for (size_t i = 0; i < count; i++)
            symbols[i] = PS_SYMBOL_ILLEGAL;
        decoder->decoders[lane] = (struct ps_lane_decoder){0};
        if (in_use)
            decoder->parser.last_bad = decoder->position + (int64_t)decoder->decoded;
        return count;
    }
    const size_t bad =
        ps_lane_decode(&decoder->decoders[lane], decoder->chunk[lane], count / 2, symbols);
    if (bad && in_use)
        emit_errors(decoder, lane, from, bad);
    return bad;
}

// Every pattern up to TPS3 is at least a fifth D10.2, and scrambled data is a 256th; a seventh lies
// between. TPS2 and TPS3 are over a sixth K28.5, and TPS3 is over half D30.3, even when inverted.
static bool take_pattern(struct ps_link_decoder *decoder, size_t from, bool clean)
{
    struct ps_stream_parser *parser = &decoder->parser;
    const ps_symbol *symbols = decoder->symbols[0] + from;
    const size_t count = decoder->decoded - from,
                 toggling = ps_count_symbols(symbols, count, PS_D10_2) +
                            ps_count_symbols(symbols, count, PS_D21_5);
    if (count < PS_CHUNK_WORDS || toggling <= count / 7)
        return false;
    // Without a scrambler, pixels may be these bytes too.
    if (parser->descrambler.mode == PS_DESCRAMBLER_BYPASSED && parser->in_line && clean)
        return false;
    const ps_time time = time_of(decoder, from);
    end_stream(decoder, from);
    const ps_symbol *const lanes[PS_MAX_LANES] = {symbols, decoder->symbols[1] + from,
                                                  decoder->symbols[2] + from,
                                                  decoder->symbols[3] + from};
    if (clean && toggling < count) {
        for (int lane = 0; lane < parser->lanes; lane++)
            ps_polarity_from_pattern(&parser->wiring, time, lane, lanes[lane], count);
        ps_order_from_pattern(&parser->wiring, time, parser->lanes, decoder->symbol_hz, lanes,
                              count, decoder->decoders);
    }
    const size_t commas = ps_count_symbols(symbols, count, PS_BS),
                 tps3 = ps_count_symbols(symbols, count, PS_D30_3);
    // Before equalisation the long runs of D30.3 are the first to break, so their absence does not
    // show TPS2. Its share of D10.2 does: three fifths, where TPS3 has a quarter.
    if (commas >= count / 16 && tps3 >= count / 16)
        ps_stream_set_signal(parser, time, PS_SIGNAL_TPS3);
    else if (commas >= count / 16 && toggling > 2 * count / 5)
        ps_stream_set_signal(parser, time, PS_SIGNAL_TPS2);
    else if (toggling == count || (!ps_signal_is_pattern(parser->signal) && commas == 0))
        ps_stream_set_signal(parser, time, PS_SIGNAL_TPS1);
    return true;
}

static void take_unrecognised(struct ps_link_decoder *decoder, size_t from, size_t bad)
{
    const struct ps_stream_parser *parser = &decoder->parser;
    const size_t count = decoder->decoded - from;
    if (parser->descrambler.mode != PS_DESCRAMBLER_LOST || count < 2 * (size_t)PS_CHUNK_WORDS ||
        (parser->signal == PS_SIGNAL_TPS4 &&
         decoder->position + (int64_t)from - parser->last_tps4 < 2 * TPS4_PERIOD))
        return;
    // Scrambled data has one zero in 256.
    const bool plain_zeros = ps_count_symbols(decoder->symbols[0] + from, count, 0) > count / 4;
    PS_EDP_EMIT(decoder->sink, UNRECOGNISED, time_of(decoder, from),
                .unrecognised = {count, bad, plain_zeros, parser->following});
    ps_bit_order_from_words(&decoder->parser.wiring, time_of(decoder, from), decoder->chunk[0],
                            bad);
}

// In a capture, lanes that all stand still are off.
static void turn_off(struct ps_link_decoder *decoder)
{
    int64_t words = INT64_MAX;
    for (int lane = 0; lane < decoder->lanes; lane++)
        words = PS_MIN(words, decoder->activity[lane].still_words);
    const size_t unparsed = decoder->decoded - decoder->parsed;
    end_stream(decoder, decoder->decoded - PS_MIN(2 * (size_t)words, unparsed));
    decoder->parsed = decoder->decoded;
    ps_stream_set_signal(&decoder->parser, symbols_ago(decoder, 2 * words), PS_SIGNAL_NONE);
}

// The rate is the mean since it last changed, or since the clock last paused.
static void measure_rate(struct ps_link_decoder *decoder, size_t words)
{
    const double hz =
        2 * (double)words / ps_seconds(PS_MAX(decoder->last_word - decoder->chunk_start, 1));
    if (words == PS_CHUNK_WORDS && fabs(hz - decoder->symbol_hz) > RATE_CHANGE * hz)
        decoder->steady_words = 0;
    if (decoder->steady_words == 0)
        decoder->steady_start = decoder->chunk_start;
    decoder->steady_words += (int64_t)words;
    decoder->chunk_start = decoder->last_word;
    decoder->symbol_hz = 2 * (double)decoder->steady_words /
                         ps_seconds(PS_MAX(decoder->last_word - decoder->steady_start, 1));
}

static void decode_chunk(struct ps_link_decoder *decoder)
{
    const size_t words = decoder->chunk_words - 1;
    bool still[PS_MAX_LANES] = {false}, clean = true;
    measure_rate(decoder, words);
    make_room(decoder);
    const size_t from = decoder->decoded;
    decoder->decoded += 2 * words;
    for (int lane = 0; lane < decoder->lanes; lane++)
        still[lane] = follow_activity(decoder, lane, words);
    const int moving = count_moving_lanes(decoder);
    choose_lanes(decoder, moving);
    size_t first_lane_bad = 0;
    for (int lane = 0; lane < decoder->lanes; lane++) {
        const size_t bad = decode_lane(decoder, lane, from, still[lane]);
        clean &= bad == 0 || lane >= decoder->parser.lanes;
        first_lane_bad = lane ? first_lane_bad : bad;
    }
    if (!moving && decoder->captured) {
        turn_off(decoder);
    } else {
        if (!take_pattern(decoder, from, clean) && !still[0])
            take_unrecognised(decoder, from, first_lane_bad);
        if (decoder->decoded > PS_PARSER_LOOKAHEAD)
            parse_up_to(decoder, decoder->decoded - PS_PARSER_LOOKAHEAD);
    }
    for (int lane = 0; lane < decoder->lanes; lane++)
        decoder->chunk[lane][0] = decoder->chunk[lane][words];
    decoder->chunk_words = 1;
}

static void start_run(struct ps_link_decoder *decoder, const struct ps_lane_block *block, int lanes)
{
    decoder->running = true;
    decoder->captured = block->captured;
    decoder->lanes = lanes;
    decoder->parser.lanes = 1;
    decoder->parser.last_bad = -1;
    decoder->chunk_start = ps_span_time(&block->span, 0);
    decoder->steady_words = 0;
    decoder->chunk_words = 0;
    decoder->position = 0;
    decoder->parsed = decoder->decoded = PS_PARSER_HISTORY;
    memset(decoder->decoders, 0, sizeof decoder->decoders);
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        decoder->activity[lane].still_words = 0;
        memset(decoder->symbols[lane], 0, PS_PARSER_HISTORY * sizeof(ps_symbol));
    }
}

void ps_link_decode(struct ps_link_decoder *decoder, const struct ps_lane_block *block)
{
    const size_t count = block->span.count;
    const int lanes =
        decoder->announced_lanes ? PS_MIN(decoder->announced_lanes, block->lanes) : block->lanes;
    if (count == 0)
        return;
    if (decoder->running && lanes != decoder->lanes)
        ps_link_decoder_break(decoder, ps_span_time(&block->span, 0), true);
    if (!decoder->running)
        start_run(decoder, block, lanes);
    if ((block->unknown | block->undriven) & ((1U << lanes) - 1))
        PS_EDP_EMIT(decoder->sink, UNKNOWN_BITS, ps_span_time(&block->span, 0),
                    .bits = {block->unknown, block->undriven,
                             ps_span_time(&block->span, (int64_t)count - 1)});
    for (size_t at = 0; at < count;) {
        const size_t run = PS_MIN(count - at, 1 + PS_CHUNK_WORDS - decoder->chunk_words);
        for (int lane = 0; lane < lanes; lane++)
            memcpy(decoder->chunk[lane] + decoder->chunk_words, block->words[lane] + at,
                   run * sizeof(uint32_t));
        decoder->chunk_words += run;
        at += run;
        decoder->last_word = ps_span_time(&block->span, (int64_t)at - 1);
        if (decoder->chunk_words > PS_CHUNK_WORDS)
            decode_chunk(decoder);
    }
}

void ps_link_decoder_break(struct ps_link_decoder *decoder, ps_time time, bool off)
{
    if (decoder->running && decoder->chunk_words > 1)
        decode_chunk(decoder);
    if (decoder->running && decoder->steady_words)
        end_stream(decoder, decoder->decoded);
    decoder->running = false;
    if (!off)
        return;
    ps_stream_set_signal(&decoder->parser, time, PS_SIGNAL_NONE);
    // Whether a lane is still says nothing once the words have stopped.
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        if (decoder->activity[lane].still) {
            decoder->activity[lane].still = false;
            decoder->chunk_words = 1;
            emit_stillness(decoder, lane, time);
        }
    }
}
