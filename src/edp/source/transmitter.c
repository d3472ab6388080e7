#include "edp/source/transmitter.h"

#include "edp/codec/code8b10b.h"
#include "edp/codec/scrambler.h"

#include <string.h>

enum { TPS2_PERIOD = 10, TPS3_PERIOD = 34, PATTERN_LINE = 170 /* whole periods of both */ };
enum { TPS1_WORD = 0xAAAAA };

#define DOWNSPREAD 0.005
#define DOWNSPREAD_HZ 31500.0

static struct ps_clock link_clock(ps_time origin, struct ps_edp_link link, int bits)
{
    struct ps_clock clock = ps_clock_steady(origin, link.rate_mbps * 1e6 / bits);
    if (link.downspread)
        ps_clock_spread(&clock, 1 - DOWNSPREAD, 1, DOWNSPREAD_HZ);
    return clock;
}

void ps_transmitter_start(struct ps_transmitter *transmitter, ps_time now, struct ps_edp_link link)
{
    transmitter->link = link;
    transmitter->word_clock = link_clock(now, link, PS_LANE_WORD_BITS);
    transmitter->words = 0;
    transmitter->line_sent = transmitter->line.length;
    transmitter->wanted = transmitter->sending = PS_SIGNAL_TPS1;
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        for (int i = 0; i < PS_MAX_LANES; i++)
            transmitter->skewed[lane][i] = TPS1_WORD;
    }
}

void ps_transmitter_send(struct ps_transmitter *transmitter, enum ps_edp_signal signal)
{
    if (signal == transmitter->wanted)
        return;
    if (ps_signal_is_stream(transmitter->sending))
        transmitter->line_sent = transmitter->line.length;
    if (signal == PS_SIGNAL_IDLE)
        ps_framer_start(
            &transmitter->framer, transmitter->link,
            link_clock(transmitter->word_clock.origin, transmitter->link, PS_LANE_WORD_BITS / 2),
            2 * transmitter->words + (int64_t)(transmitter->line.length - transmitter->line_sent));
    transmitter->wanted = signal;
}

static ps_symbol pattern_symbol(enum ps_edp_signal pattern, size_t index)
{
    if (pattern == PS_SIGNAL_TPS2 && index % TPS2_PERIOD < 4)
        return index % 2 ? PS_D11_6 : PS_BS;
    if (pattern != PS_SIGNAL_TPS3)
        return PS_D10_2;
    index %= TPS3_PERIOD;
    return index < 4 || index == 12 || index == 13 ? PS_BS : index < 12 ? PS_D10_2 : PS_D30_3;
}

static void prepare_line(struct ps_transmitter *transmitter)
{
    struct ps_symbol_line *line = &transmitter->line;
    const bool training = !ps_signal_is_stream(transmitter->wanted);
    if (training) {
        transmitter->sending = transmitter->wanted;
        ps_symbol_line_clear(line, transmitter->link.lanes, PATTERN_LINE);
    } else {
        transmitter->sending = ps_framer_next_line(&transmitter->framer, line);
    }
    if (line->reset_at) {
        const bool assr =
            transmitter->link.assr != ((transmitter->framer.mistakes & PS_WRONG_SEED) != 0);
        const size_t seed = ps_key_place(assr ? PS_SEED_ASSR : PS_SEED_DEFAULT);
        transmitter->key_place = (seed + PS_KEY_PERIOD - line->reset_at) % PS_KEY_PERIOD;
    }

    size_t place = transmitter->key_place;
    for (int lane = 0; lane < transmitter->link.lanes; lane++) {
        ps_symbol *symbols = line->lanes[lane].items;
        uint16_t *codes = PS_RESERVE(transmitter->codes[lane], line->length);
        if (training) {
            for (size_t i = 0; i < line->length; i++)
                codes[i] = symbols[i] = pattern_symbol(transmitter->sending, i);
            transmitter->positive[lane] = false;
        } else {
            place = transmitter->key_place;
            ps_scramble(symbols, codes, line->length, &place);
        }
        ps_8b10b_encode(codes, codes, line->length, &transmitter->positive[lane]);
    }
    transmitter->key_place = place;
    transmitter->line_sent = 0;
}

ps_time ps_transmitter_horizon(const struct ps_transmitter *transmitter)
{
    return ps_clock_edge(&transmitter->word_clock, (double)(transmitter->words + PS_BLOCK_WORDS));
}

// Lane n lags by n words, which is the 2n symbols that the standard asks for.
static void pair_and_skew(const uint16_t *codes, size_t count, int lane, uint32_t *held,
                          uint32_t *words)
{
    uint32_t paired[PS_BLOCK_WORDS + PS_MAX_LANES];
    const size_t lag = (size_t)lane;
    memcpy(paired, held, lag * sizeof *held);
    for (size_t i = 0; i < count; i++)
        paired[lag + i] = codes[2 * i] | (uint32_t)codes[2 * i + 1] << 10;
    memcpy(words, paired, count * sizeof *words);
    memcpy(held, paired + count, lag * sizeof *held);
}

void ps_transmitter_run(struct ps_transmitter *transmitter, ps_time until,
                        struct ps_sent_block *block)
{
    const int lanes = transmitter->link.lanes;
    const size_t count =
        (size_t)(ps_clock_index(&transmitter->word_clock, until) - transmitter->words);
    uint16_t(*codes)[2 * PS_BLOCK_WORDS] = transmitter->block_codes;
    for (size_t at = 0; at < 2 * count;) {
        if (transmitter->line_sent == transmitter->line.length)
            prepare_line(transmitter);
        const size_t from = transmitter->line_sent,
                     run = PS_MIN(2 * count - at, transmitter->line.length - from);
        for (int lane = 0; lane < lanes; lane++) {
            memcpy(codes[lane] + at, transmitter->codes[lane].items + from, run * sizeof(uint16_t));
            if (block->keeps_symbols)
                memcpy(block->symbols[lane] + at, transmitter->line.lanes[lane].items + from,
                       run * sizeof(ps_symbol));
        }
        if (block->keeps_symbols)
            memset(block->signals + at, (int)transmitter->sending, run);
        transmitter->line_sent += run;
        at += run;
    }
    block->lanes = (struct ps_lane_block){
        .span = {count, transmitter->word_clock, transmitter->words, NULL}, .lanes = lanes};
    for (int lane = 0; lane < lanes; lane++) {
        block->lanes.words[lane] = block->words[lane];
        pair_and_skew(codes[lane], count, transmitter->framer.mistakes & PS_NO_LANE_SKEW ? 0 : lane,
                      transmitter->skewed[lane], block->words[lane]);
    }
    transmitter->words += (int64_t)count;
}

void ps_transmitter_free(struct ps_transmitter *transmitter)
{
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        free(transmitter->line.lanes[lane].items);
        free(transmitter->codes[lane].items);
    }
}
