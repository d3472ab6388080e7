#include "edp/decode/stream_parser.h"

#include <string.h>

enum {
    SKEW_SEARCH = 15, // symbols either side of the nominal skew; a cable adds 3 at most
    // A bit error that gives another legal code shows only at the next code that is not balanced.
    // About half of all codes are not, so it has shown by this many symbols later.
    ERROR_DELAY = 32,
    // One blanking in so many is searched for an inverted lane, and any that looks wrong.
    EXAMINED_BLANKINGS = 16,
    // A source that rounds its fill to words of 4 symbols may alternate none with up to this many.
    UNEVEN_FILL = 8,
};

void ps_stream_parser_start(struct ps_stream_parser *parser, const struct ps_edp_sink *sink,
                            struct ps_collector *frames)
{
    parser->sink = parser->frames.sink = parser->wiring.sink = sink;
    parser->frames.frames = frames;
}

static ps_time time_at(const struct ps_symbol_view *view, size_t index)
{
    return view->time + (ps_time)((double)index * view->period_ps);
}

static int value_of(ps_symbol symbol)
{
    return symbol & PS_SYMBOL_VALUE;
}

// Lane n's bytes go to bytes + n * stride.
static inline void descramble(const struct ps_stream_parser *parser,
                              const struct ps_symbol_view *view, size_t index, size_t count,
                              uint8_t *restrict bytes, size_t stride)
{
    const uint8_t *key = ps_descrambler_key(&parser->descrambler, view->position + (int64_t)index);
    for (int lane = 0; lane < parser->lanes; lane++, bytes += stride) {
        const ps_symbol *symbols = view->symbols[lane] + index + parser->skew[lane];
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)(symbols[i] ^ key[i]);
    }
}

void ps_stream_set_signal(struct ps_stream_parser *parser, ps_time time, enum ps_edp_signal signal)
{
    const struct ps_link_change change = {signal, parser->signal, parser->lanes};
    parser->signal = signal;
    if (change.signal != change.previous)
        PS_EDP_EMIT(parser->sink, LINK, time, .link = change);
}

void ps_stream_lost(struct ps_stream_parser *parser, ps_time time)
{
    if (parser->following)
        ps_frames_interrupt(&parser->frames, time);
    parser->following = parser->in_line = parser->wiring.has_usual_skew = false;
    parser->descrambler.mode = PS_DESCRAMBLER_LOST;
    parser->descrambler.assumed_seed = 0;
    parser->blankings = 0;
    parser->wiring.unaligned_blankings = 0;
    parser->msa_lanes = 0;
}

// Training patterns have the same comma as BS, but are full of D10.2 or D30.3. Scrambled data has
// one of the three in 85 symbols.
static bool is_pattern(const ps_symbol *symbols, size_t count)
{
    enum { TOO_MANY = 6 };
    return ps_count_symbols(symbols, count, PS_D10_2) + ps_count_symbols(symbols, count, PS_D21_5) +
               ps_count_symbols(symbols, count, PS_D30_3) >=
           TOO_MANY;
}

static bool is_filler(ps_symbol symbol)
{
    return value_of(symbol) == PS_BF || value_of(symbol) == PS_CP;
}

static bool begins_sequence(const ps_symbol *symbol, int value)
{
    return value_of(*symbol) == value && !is_filler(symbol[-1]);
}

// A pattern may be cut off anywhere, so its last K28.5 can stand right before the stream. The
// stream's first symbol may have the wrong disparity, if the encoder starts again there.
static bool starts_stream(const ps_symbol *symbols)
{
    enum { SAMPLE = 64 };
    const bool enhanced = is_filler(symbols[1]) && is_filler(symbols[2]);
    unsigned flags = 0;
    for (int i = 1; i < SAMPLE; i++)
        flags |= symbols[i];
    if (flags & PS_SYMBOL_BAD || is_filler(symbols[-1]) || is_pattern(symbols, SAMPLE))
        return false;
    if (enhanced)
        return true;
    return !(symbols[1] & PS_SYMBOL_K) &&
           (value_of(*symbols) == PS_SR ||
            !is_pattern(symbols - PS_PARSER_HISTORY, PS_PARSER_HISTORY));
}

static bool is_tps4(const ps_symbol *symbols)
{
    return value_of(symbols[0]) == PS_SR && value_of(symbols[1]) == PS_BS &&
           value_of(symbols[2]) == PS_BS && value_of(symbols[3]) == PS_SR;
}

static bool is_same_sequence(const ps_symbol *symbols, const ps_symbol *on_lane_0)
{
    return begins_sequence(symbols, value_of(*on_lane_0)) &&
           (symbols[1] & PS_SYMBOL_K ? value_of(symbols[1]) == value_of(on_lane_0[1])
                                     : !(on_lane_0[1] & PS_SYMBOL_K));
}

// The skew nearest to the nominal one at which a lane has the same symbol as lane 0.
static bool find_skew(const ps_symbol *symbols, const ps_symbol *first, int lane, int *skew)
{
    for (int step = 0; step <= 2 * SKEW_SEARCH; step++) {
        const int tried = PS_LANE_SKEW_SYMBOLS * lane + (step % 2 ? step + 1 : -step) / 2;
        if (is_same_sequence(symbols + tried, first)) {
            *skew = tried;
            return true;
        }
    }
    return false;
}

// Keeps each lane's skew while the same symbol stands there. True if any has moved.
static bool line_up(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                    size_t index)
{
    const ps_symbol *first = view->symbols[0] + index;
    bool moved = false;
    int unaligned = 0;
    for (int lane = 1; lane < parser->lanes; lane++) {
        const ps_symbol *symbols = view->symbols[lane] + index;
        if (parser->blankings && is_same_sequence(symbols + parser->skew[lane], first))
            continue;
        if (find_skew(symbols, first, lane, &parser->skew[lane]))
            moved = true;
        else
            unaligned = lane;
    }
    // Until an MSA or the DPCD gives the link's width, a lane may be no part of it.
    const bool sound = parser->last_bad < parser->last_blanking &&
                       (parser->lanes_announced || parser->msa_lanes == parser->lanes);
    ps_delay_from_alignment(&parser->wiring, time_at(view, index), sound ? unaligned : 0);
    return moved;
}

// The majority of the four copies; a tie goes to lane 0's first.
static unsigned vote_on_vbid(const uint8_t *triples)
{
    const unsigned a = triples[0], b = triples[3], c = triples[6], d = triples[9];
    return (a & (b | c | d)) | (b & c & d);
}

static void read_triples(const struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                         size_t index, struct ps_blanking *blanking)
{
    const size_t share = sizeof blanking->triples / (size_t)parser->lanes;
    descramble(parser, view, index, share, blanking->triples, share);
    blanking->vbid = vote_on_vbid(blanking->triples);
}

static bool has_bad_symbol(const struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                           size_t index, size_t count)
{
    unsigned flags = 0;
    for (int lane = 0; lane < parser->lanes; lane++) {
        const ps_symbol *symbols = view->symbols[lane] + index + parser->skew[lane];
        for (size_t i = 0; i < count; i++)
            flags |= symbols[i];
    }
    return flags & PS_SYMBOL_BAD;
}

static void examine_lanes(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                          size_t index, const struct ps_blanking *blanking)
{
    const uint8_t *triples = blanking->triples;
    const bool looks_wrong = parser->descrambler.mode == PS_DESCRAMBLER_LOST || blanking->damaged ||
                             triples[0] != triples[3] || triples[0] != triples[6] ||
                             triples[0] != triples[9] || !ps_is_usual_vbid(triples[0]) ||
                             ps_wiring_is_wrong(&parser->wiring, parser->lanes);
    if ((!looks_wrong && parser->blankings % EXAMINED_BLANKINGS) ||
        has_bad_symbol(parser, view, index, ERROR_DELAY))
        return;
    const struct ps_descrambler *descrambler = &parser->descrambler;
    const uint8_t *key = descrambler->mode == PS_DESCRAMBLER_LOST || ps_seed_is_guessed(descrambler)
                             ? NULL
                             : ps_descrambler_key(descrambler, view->position + (int64_t)index);
    for (int lane = 0; lane < parser->lanes; lane++) {
        const ps_symbol *symbols = view->symbols[lane] + index + parser->skew[lane];
        ps_polarity_from_blanking(&parser->wiring, time_at(view, index), lane, symbols,
                                  ps_dummy_window(symbols), key);
    }
}

// Errors can fake a BS, so a new skew counts only once it has held for a line without any.
static void follow_skew(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                        size_t index)
{
    if (line_up(parser, view, index)) {
        parser->skew_is_new = true;
    } else if (parser->skew_is_new && parser->last_bad < parser->last_blanking) {
        parser->skew_is_new = false;
        ps_order_from_skew(&parser->wiring, time_at(view, index), parser->lanes, parser->skew);
    }
}

static bool is_damaged_since(const struct ps_stream_parser *parser, int64_t position)
{
    return parser->last_bad >= position || (parser->skew_is_new && parser->wiring.has_usual_skew) ||
           parser->msa_lanes > parser->lanes || ps_wiring_is_wrong(&parser->wiring, parser->lanes);
}

static void count_unit(struct ps_stream_parser *parser)
{
    struct ps_stream_line *line = &parser->line;
    const int64_t unit = parser->last_unit;
    if (unit)
        line->shortest_unit = line->shortest_unit ? PS_MIN(line->shortest_unit, unit) : unit;
    if (unit && parser->last_fill > UNEVEN_FILL)
        line->longest_unit = PS_MAX(line->longest_unit, unit);
    parser->last_unit = 0;
}

static void end_line(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                     size_t index)
{
    struct ps_stream_line *line = &parser->line;
    const int64_t position = view->position + (int64_t)index;
    if (!parser->in_line)
        return;
    // Some sources put fill between a line's last pixel and its BS. That ends no transfer unit.
    if (parser->fill_end + 1 < position)
        count_unit(parser);
    parser->in_line = false;
    line->end = time_at(view, index);
    line->lanes = parser->lanes;
    line->symbols = position - parser->line_start - 1;
    line->damaged = is_damaged_since(parser, parser->last_blanking);
    for (int lane = 0; lane < parser->lanes; lane++)
        line->bytes[lane] = parser->bytes[lane];
    ps_frames_line(&parser->frames, parser->line_time, position, line);
}

// Each of these gives the number of symbols that it took.
static size_t take_blanking_start(struct ps_stream_parser *parser,
                                  const struct ps_symbol_view *view, size_t index)
{
    const ps_symbol *symbols = view->symbols[0] + index;
    const int64_t position = view->position + (int64_t)index;
    const ps_time time = time_at(view, index);
    if (is_tps4(symbols)) {
        ps_stream_lost(parser, time);
        ps_stream_set_signal(parser, time, PS_SIGNAL_TPS4);
        parser->last_tps4 = position;
        return 4;
    }
    if (!parser->following && !starts_stream(symbols))
        return 1;
    if (!parser->following)
        parser->last_blanking = position + ERROR_DELAY;
    parser->following = true;

    struct ps_blanking blanking = {.enhanced = is_filler(symbols[1]) || is_filler(symbols[2])};
    const size_t length = blanking.enhanced ? 4 : 1;
    blanking.reset = value_of(symbols[0]) == PS_SR || value_of(symbols[length - 1]) == PS_SR;
    follow_skew(parser, view, index);
    blanking.damaged = is_damaged_since(parser, parser->last_blanking);
    const int guess =
        ps_seed_is_guessed(&parser->descrambler) ? parser->descrambler.assumed_seed : 0;
    ps_descrambler_follow(&parser->descrambler, symbols + length, position + (int64_t)length,
                          &blanking);
    // What was read with a wrong guess of the seed is no part of a frame.
    if (guess && parser->descrambler.seed && parser->descrambler.seed != guess) {
        parser->in_line = false;
        ps_frames_interrupt(&parser->frames, time);
    }
    if (parser->descrambler.mode != PS_DESCRAMBLER_LOST)
        read_triples(parser, view, index + length, &blanking);
    blanking.damaged |= ps_seed_is_guessed(&parser->descrambler);
    examine_lanes(parser, view, index + length, &blanking);
    blanking.damaged |= ps_wiring_is_wrong(&parser->wiring, parser->lanes);
    end_line(parser, view, index);
    parser->last_blanking = PS_MAX(parser->last_blanking, position);
    parser->blankings++;
    if (parser->descrambler.mode == PS_DESCRAMBLER_LOST)
        return length;

    // A flag that may be a bit error does not stop or start the video.
    if (blanking.damaged && ps_signal_is_stream(parser->signal) && parser->blankings > 1)
        blanking.vbid = (blanking.vbid & ~(unsigned)PS_VBID_NO_VIDEO) |
                        (parser->signal == PS_SIGNAL_IDLE ? blanking.vbid & PS_VBID_NO_VIDEO : 0);
    ps_frames_blanking(&parser->frames, time, &blanking);
    ps_stream_set_signal(parser, time,
                         blanking.vbid & PS_VBID_NO_VIDEO ? PS_SIGNAL_IDLE : PS_SIGNAL_VIDEO);
    PS_EDP_EMIT(parser->sink, BLANKING, time, .blanking = &blanking);
    return length;
}

// An MSA's 36 bytes are shared out among the lanes, so its length tells how many there are.
static int lanes_of_msa(const ps_symbol *payload)
{
    size_t length = 0;
    while (length < PS_MSA_BYTES && !(payload[length] & PS_SYMBOL_K))
        length++;
    for (int lanes = 1; lanes <= PS_MAX_LANES; lanes *= 2) {
        if (length == PS_MSA_BYTES / (size_t)lanes && value_of(payload[length]) == PS_SE)
            return lanes;
    }
    return 0;
}

static bool packets_line_up(const struct ps_stream_parser *parser,
                            const struct ps_symbol_view *view, size_t index)
{
    bool same = true;
    for (int lane = 1; lane < parser->lanes; lane++)
        same &= value_of((view->symbols[lane] + index)[parser->skew[lane]]) == PS_SS;
    return same;
}

// One SS opens a secondary packet, whose bytes are passed over like dummies. Two open the MSA.
static size_t take_packet_start(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                                size_t index)
{
    const ps_symbol *symbols = view->symbols[0] + index;
    struct ps_msa_arrival arrival = {.lanes = lanes_of_msa(symbols + 2)};
    if (parser->in_line || value_of(symbols[1]) != PS_SS || !arrival.lanes)
        return 1;
    const size_t share = PS_MSA_BYTES / (size_t)arrival.lanes, length = share + 3;
    const ps_time time = time_at(view, index);
    if (!parser->lanes_announced)
        parser->lanes = PS_MIN(arrival.lanes, view->lanes);
    arrival.damaged = has_bad_symbol(parser, view, index, length + ERROR_DELAY) ||
                      !parser->descrambler.fits || !packets_line_up(parser, view, index);
    parser->msa_lanes = arrival.lanes;
    struct ps_msa msa;
    if (arrival.lanes == parser->lanes) {
        uint8_t bytes[PS_MSA_BYTES];
        descramble(parser, view, index + 2, share, bytes, share);
        if (!arrival.damaged)
            ps_order_from_msa(&parser->wiring, time, arrival.lanes, bytes, parser->skew);
        arrival.damaged |= ps_wiring_is_wrong(&parser->wiring, parser->lanes);
        msa = ps_msa_decode(bytes, arrival.lanes);
        arrival.damaged |= ps_seed_is_guessed(&parser->descrambler) && !ps_msa_displayable(&msa);
        arrival.msa = &msa;
    }
    ps_frames_msa(&parser->frames, time, arrival);
    return length;
}

static void take_fill(struct ps_stream_parser *parser, int64_t position, bool starts)
{
    count_unit(parser);
    if (starts) {
        parser->fill_start = position;
    } else {
        parser->last_unit = position - parser->fill_end;
        parser->last_fill = parser->in_fill ? position - parser->fill_start + 1 : 1;
        parser->fill_end = position;
    }
    parser->in_fill = starts;
}

static void begin_line(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                       size_t index)
{
    end_line(parser, view, index);
    parser->in_line = true;
    parser->in_fill = false;
    parser->last_unit = 0;
    parser->line = (struct ps_stream_line){.muted = parser->signal != PS_SIGNAL_VIDEO};
    parser->line_start = parser->fill_end = view->position + (int64_t)index;
    parser->line_time = time_at(view, index);
}

static size_t take_control(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                           size_t index)
{
    const int value = value_of(view->symbols[0][index]);
    if (value == PS_BS || value == PS_SR)
        return take_blanking_start(parser, view, index);
    if (parser->descrambler.mode == PS_DESCRAMBLER_LOST)
        return 1;
    if (value == PS_FS || value == PS_FE)
        take_fill(parser, view->position + (int64_t)index, value == PS_FS);
    else if (value == PS_BE)
        begin_line(parser, view, index);
    else if (value == PS_SS)
        return take_packet_start(parser, view, index);
    return 1;
}

static size_t count_data(const ps_symbol *symbols, size_t most)
{
    size_t count = 0;
    for (uint64_t eight[2]; count + 8 <= most; count += 8) {
        memcpy(eight, symbols + count, sizeof eight);
        if ((eight[0] | eight[1]) & 0x0100010001000100U)
            break;
    }
    while (count < most && !(symbols[count] & PS_SYMBOL_K))
        count++;
    return count;
}

size_t ps_stream_parse(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                       size_t count)
{
    size_t index = 0;
    while (index < count) {
        const size_t run = count_data(view->symbols[0] + index, PS_MIN(count - index, PS_KEY_RUN));
        if (run == 0) {
            index += take_control(parser, view, index);
            continue;
        }
        if (parser->in_line && !parser->in_fill) {
            const size_t kept = PS_MIN(run, PS_LANE_LINE_BYTES - parser->line.length);
            descramble(parser, view, index, kept, parser->bytes[0] + parser->line.length,
                       PS_LANE_LINE_BYTES);
            parser->line.length += kept;
        }
        index += run;
    }
    return index;
}
