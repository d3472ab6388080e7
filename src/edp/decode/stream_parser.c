#include "edp/decode/stream_parser.h"

#include "edp/codec/scrambler.h"
#include "edp/decode/lane_decoder.h"

#include <string.h>

enum {
    SKEW_SEARCH = 15,   // symbols either side of the nominal skew
    DUMMY_SEARCH = 128, // symbols after BS in which to look for dummies
    MOST_VOTES = 8,
    BLANKINGS_TO_LOCK = 8,
    EXAMINED_BLANKINGS = 16, // one in so many
};
#define SR_DETAIL (4 * PS_US)

static ps_time time_at(const struct ps_symbol_view *view, size_t index)
{
    return view->time + (ps_time)((double)index * view->period_ps);
}

static int value_of(ps_symbol symbol)
{
    return symbol & PS_SYMBOL_VALUE;
}

static size_t key_place(const struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                        size_t index)
{
    return (size_t)(view->position + (int64_t)index - parser->key_origin) % PS_KEY_PERIOD;
}

// Lane n's bytes go to bytes + n * stride.
static inline void descramble(const struct ps_stream_parser *parser,
                              const struct ps_symbol_view *view, size_t index, size_t count,
                              uint8_t *restrict bytes, size_t stride)
{
    static const uint8_t no_key[PS_KEY_RUN];
    const uint8_t *key =
        parser->unscrambled ? no_key : ps_key_stream() + key_place(parser, view, index);
    for (int lane = 0; lane < view->lanes; lane++, bytes += stride) {
        const ps_symbol *symbols = view->symbols[lane] + index + parser->skew[lane];
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)(symbols[i] ^ key[i]);
    }
}

void ps_stream_lost(struct ps_stream_parser *parser)
{
    parser->signal = PS_SIGNAL_NONE;
    parser->keyed = parser->in_line = false;
    parser->blankings = 0;
    ps_stream_rules_restart(&parser->rules);
    ps_video_interrupt(&parser->video);
}

// Training patterns have the same comma as BS, but are full of D10.2 or D30.3.
static bool starts_stream(const ps_symbol *symbols)
{
    enum { SAMPLE = 64 };
    unsigned flags = 0;
    for (int i = 0; i < SAMPLE; i++)
        flags |= symbols[i];
    const size_t plain = ps_count_symbols(symbols, SAMPLE, PS_D10_2) +
                         ps_count_symbols(symbols, SAMPLE, PS_D21_5) +
                         ps_count_symbols(symbols, SAMPLE, PS_D30_3);
    return !(flags & PS_SYMBOL_BAD) && plain < 6;
}

static bool begins_sequence(const ps_symbol *symbol, int value)
{
    return value_of(*symbol) == value && value_of(symbol[-1]) != PS_BF &&
           value_of(symbol[-1]) != PS_CP;
}

// Keeps each lane's skew while the same symbol stands there, and otherwise takes the nearest that
// does.
static void line_up(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                    size_t index)
{
    const int value = value_of(view->symbols[0][index]);
    for (int lane = 1; lane < view->lanes; lane++) {
        const ps_symbol *symbols = view->symbols[lane] + index;
        if (parser->keyed && value_of(symbols[parser->skew[lane]]) == value)
            continue;
        for (int step = 0; step <= 2 * SKEW_SEARCH; step++) {
            const int skew = PS_LANE_SKEW_SYMBOLS * lane + (step % 2 ? step + 1 : -step) / 2;
            if (begins_sequence(symbols + skew, value)) {
                parser->skew[lane] = skew;
                break;
            }
        }
    }
}

static void set_key(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                    size_t index, size_t place)
{
    parser->key_origin = view->position + (int64_t)index - (int64_t)place;
    parser->keyed = true;
}

// `index` is the first symbol after the BS or SR sequence.
static void follow_scrambler(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                             size_t index, bool reset)
{
    size_t place;
    parser->keyed |= parser->unscrambled;
    if (!reset && parser->keyed)
        return;
    const bool recovered = ps_key_recover(view->symbols[0] + index, DUMMY_SEARCH, &place);
    if (reset) {
        if (!parser->sr_seen || parser->signal < PS_SIGNAL_IDLE)
            ps_journal_timeline(parser->video.journal, time_at(view, index), SR_DETAIL, "first SR");
        parser->sr_seen = true;
        parser->late_sr_seen |= parser->blankings > BLANKINGS_TO_LOCK;
        const int seed = !recovered                               ? 0
                         : place == ps_key_place(PS_SEED_ASSR)    ? PS_SEED_ASSR
                         : place == ps_key_place(PS_SEED_DEFAULT) ? PS_SEED_DEFAULT
                                                                  : 0;
        if (seed && seed != parser->seed) {
            parser->seed = seed;
            parser->seed_time = time_at(view, index);
        }
    }
    if (recovered)
        set_key(parser, view, index, place);
    else if (reset)
        set_key(parser, view, index,
                ps_key_place((uint16_t)(parser->seed ? parser->seed : PS_SEED_DEFAULT)));
}

// The majority of the four copies; a tie goes to lane 0's first.
static unsigned vote_on_vbid(const uint8_t *triples)
{
    const unsigned a = triples[0], b = triples[3], c = triples[6], d = triples[9];
    return (a & (b | c | d)) | (b & c & d);
}

static bool is_surprising(const struct ps_stream_parser *parser, unsigned vbid)
{
    const unsigned usual = parser->signal == PS_SIGNAL_IDLE ? PS_VBID_NO_VIDEO : 0;
    return (vbid & ~(unsigned)(PS_VBID_VERTICAL_BLANKING | PS_VBID_AUDIO_MUTE)) != usual;
}

static void end_line(struct ps_stream_parser *parser, int lanes)
{
    struct ps_packed_line line = {
        .time = parser->line_time, .lanes = lanes, .length = parser->line_length};
    for (int lane = 0; lane < lanes; lane++)
        line.bytes[lane] = parser->line[lane];
    if (parser->in_line)
        ps_video_line(&parser->video, &line);
    parser->in_line = false;
}

// Each of these gives the number of symbols that it took.
static size_t take_blanking_start(struct ps_stream_parser *parser,
                                  const struct ps_symbol_view *view, size_t index)
{
    const ps_symbol *symbols = view->symbols[0] + index;
    if (parser->signal < PS_SIGNAL_IDLE &&
        !(begins_sequence(symbols, value_of(*symbols)) && starts_stream(symbols)))
        return 1;
    const bool enhanced = value_of(symbols[1]) == PS_BF || value_of(symbols[2]) == PS_BF ||
                          value_of(symbols[1]) == PS_CP;
    const size_t length = enhanced ? 4 : 1;
    const int votes = parser->enhanced_votes + (enhanced ? 1 : -1);
    parser->enhanced_votes = abs(votes) <= MOST_VOTES ? votes : parser->enhanced_votes;

    const ps_time time = time_at(view, index);
    const bool reset = value_of(symbols[0]) == PS_SR || value_of(symbols[length - 1]) == PS_SR;
    if (parser->in_line)
        ps_stream_rules_line(&parser->rules, parser->line_time, view->lanes, parser->line_length,
                             view->position + (int64_t)index - parser->line_start - 1,
                             parser->shortest_unit);
    end_line(parser, view->lanes);
    line_up(parser, view, index);
    for (int lane = 0;
         parser->blankings % EXAMINED_BLANKINGS == 0 && !parser->unscrambled && lane < view->lanes;
         lane++)
        ps_doctor_blanking(&parser->doctor, time, lane,
                           view->symbols[lane] + index + length + parser->skew[lane], DUMMY_SEARCH);
    parser->blankings++;
    follow_scrambler(parser, view, index + length, reset);
    if (!parser->keyed)
        return length;

    uint8_t triples[3 * PS_VBID_COPIES] = {0};
    const size_t share = sizeof triples / (size_t)view->lanes;
    descramble(parser, view, index + length, share, triples, share);
    // A bit error can make or hide an SR. Nonsense in VB-ID is the first sign of that.
    size_t place;
    if (is_surprising(parser, triples[0]) &&
        ps_key_recover(view->symbols[0] + index + length, DUMMY_SEARCH, &place)) {
        set_key(parser, view, index + length, place);
        descramble(parser, view, index + length, share, triples, share);
    }
    const unsigned vbid = vote_on_vbid(triples);
    const enum ps_edp_signal signal = vbid & PS_VBID_NO_VIDEO ? PS_SIGNAL_IDLE : PS_SIGNAL_VIDEO;
    ps_video_blanking(&parser->video, time, view->position + (int64_t)index,
                      vbid & PS_VBID_VERTICAL_BLANKING);
    if (signal == PS_SIGNAL_IDLE && parser->signal == PS_SIGNAL_VIDEO)
        ps_video_interrupt(&parser->video);
    parser->rules.in_frame &= signal == PS_SIGNAL_VIDEO;
    ps_stream_rules_blanking(&parser->rules, time, reset, triples);
    if (signal != parser->signal)
        parser->on_signal(parser->context, signal, time);
    parser->signal = signal;
    return length;
}

// One SS opens a secondary packet, whose bytes are passed over like dummies.
static size_t take_packet_start(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                                size_t index)
{
    const ps_symbol *symbols = view->symbols[0] + index;
    const size_t share = PS_MSA_BYTES / (size_t)view->lanes;
    if (parser->in_line || value_of(symbols[1]) != PS_SS || value_of(symbols[2 + share]) != PS_SE)
        return 1;
    uint8_t bytes[PS_MSA_BYTES];
    descramble(parser, view, index + 2, share, bytes, share);
    if (!parser->video.msa_valid &&
        ps_doctor_msa(&parser->doctor, time_at(view, index), view->lanes, bytes))
        return share + 3;
    const struct ps_msa msa = ps_msa_decode(bytes, view->lanes);
    ps_stream_rules_msa(&parser->rules, msa.mvid);
    ps_video_msa(&parser->video, time_at(view, index), &msa, view->lanes,
                 (double)PS_SECOND / view->period_ps);
    return share + 3;
}

static size_t take_control(struct ps_stream_parser *parser, const struct ps_symbol_view *view,
                           size_t index)
{
    const int value = value_of(view->symbols[0][index]);
    if (value == PS_BS || value == PS_SR)
        return take_blanking_start(parser, view, index);
    if (!parser->keyed)
        return 1;
    if (value == PS_SS)
        return take_packet_start(parser, view, index);
    if (value == PS_FS || value == PS_FE) {
        const int64_t position = view->position + (int64_t)index,
                      unit = position - parser->fill_end;
        parser->in_fill = value == PS_FS;
        if (value == PS_FE) {
            parser->shortest_unit =
                parser->shortest_unit ? PS_MIN(parser->shortest_unit, unit) : unit;
            parser->fill_end = position;
        }
    } else if (value == PS_BE) {
        end_line(parser, view->lanes);
        parser->in_line = parser->signal == PS_SIGNAL_VIDEO;
        *(parser->in_line ? &parser->lines : &parser->muted_lines) += 1;
        parser->in_fill = false;
        parser->line_length = 0;
        parser->line_start = parser->fill_end = view->position + (int64_t)index;
        parser->shortest_unit = 0;
        parser->line_time = time_at(view, index);
    }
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
            const size_t kept = PS_MIN(run, PS_LANE_LINE_BYTES - parser->line_length);
            descramble(parser, view, index, kept, parser->line[0] + parser->line_length,
                       PS_LANE_LINE_BYTES);
            parser->line_length += kept;
        }
        index += run;
    }
    return index;
}
