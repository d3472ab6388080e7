#include "edp/decode/stream_doctor.h"

#include "edp/codec/scrambler.h"

enum {
    CODE_BITS = 10,
    CODE_MASK = 0x3FF,
    MOST_TRIALS = 256,
    PLAIN_CHUNKS = 2,
    // Three idle patterns, in which a stream would have shown a BS.
    LONG_ENOUGH = 3 * PS_IDLE_LINE_SYMBOLS / (2 * PS_CHUNK_WORDS),
};

void ps_stream_doctor_symbols(struct ps_stream_doctor *doctor, ps_time time,
                              const ps_symbol *symbols, size_t count)
{
    doctor->plain_chunks = ps_count_symbols(symbols, count, 0) > count / 4 + 16
                               ? PS_MIN(doctor->plain_chunks, PLAIN_CHUNKS) + 1
                               : 0;
    if (doctor->plain_chunks == PLAIN_CHUNKS)
        ps_journal_add(doctor->journal,
                       PS_FINDING(EDP_SCRAMBLER, PS_ERROR, time, .cause = PS_CAUSE_UNSCRAMBLED),
                       "the stream is not scrambled: its dummy symbols are plain zeros. A panel "
                       "descrambles unless bit 5 of DPCD 102 is set");
}

// Code n of the result is code n ^ `exchange` of the words.
static const struct order {
    size_t exchange;
    bool mirrored;
    const char *text;
} orders[] = {
    {0, false, NULL},
    {0, true, "each symbol's ten bits are in reverse order"},
    {1, true, "each 20-bit word's bits are in reverse order"},
    {3, true, "each 40-bit word's bits are in reverse order"},
    {1, false, "the two symbols of each word are exchanged"},
    {3, false, "the four symbols of each word are in reverse order"},
};

static uint32_t code_in_order(const uint32_t *words, size_t number, const struct order *order)
{
    number ^= order->exchange;
    const uint32_t code = words[number / 2] >> CODE_BITS * (number % 2) & CODE_MASK;
    uint32_t mirrored = 0;
    for (int bit = 0; bit < CODE_BITS; bit++)
        mirrored = mirrored << 1 | (code >> bit & 1);
    return order->mirrored ? mirrored : code;
}

static bool descrambles(const uint32_t *words, const struct order *order)
{
    uint32_t sorted[PS_CHUNK_WORDS];
    ps_symbol symbols[2 * PS_CHUNK_WORDS];
    size_t place;
    for (size_t i = 0; i < PS_CHUNK_WORDS; i++)
        sorted[i] = code_in_order(words, 2 * i, order) | code_in_order(words, 2 * i + 1, order)
                                                             << CODE_BITS;
    ps_lane_decode(&(struct ps_lane_decoder){0}, sorted, PS_CHUNK_WORDS - 1, symbols);
    return ps_key_recover(symbols, 2 * (PS_CHUNK_WORDS - 1), &place);
}

void ps_stream_doctor_strange(struct ps_stream_doctor *doctor, ps_time time,
                              const uint32_t words[1 + PS_CHUNK_WORDS], size_t errors)
{
    doctor->strange_time = doctor->strange_chunks++ ? doctor->strange_time : time;
    doctor->strange_errors += (int64_t)errors;
    // A 40-bit word may begin at either of two 20-bit ones.
    words += doctor->strange_chunks % 2;
    const struct order *order = orders;
    if (doctor->strange_chunks > MOST_TRIALS ||
        ps_journal_find(doctor->journal, PS_RULE_EDP_WIRING))
        return;
    while (order < orders + PS_COUNT(orders) && !descrambles(words, order))
        order++;
    if (order < orders + PS_COUNT(orders) && order->text)
        ps_journal_add(
            doctor->journal, PS_FINDING(EDP_WIRING, PS_ERROR, time, .cause = PS_CAUSE_BIT_ORDER),
            "%s: the lanes descramble only when that is undone. A word's bit 0 goes first on the "
            "wire, and is bit a of a symbol",
            order->text);
}

void ps_stream_doctor_finish(const struct ps_stream_doctor *doctor, int64_t muted_lines)
{
    struct ps_journal *journal = doctor->journal;
    const bool muted = muted_lines > 2;
    if ((doctor->carried[PS_SIGNAL_VIDEO] && !muted) || ps_journal_count(journal, PS_ERROR) ||
        ps_journal_find(journal, PS_RULE_EDP_WIRING))
        return;
    enum ps_edp_signal furthest = PS_SIGNAL_IDLE;
    while (furthest > PS_SIGNAL_NONE && !doctor->carried[furthest])
        furthest--;
    if (muted)
        ps_journal_add(
            journal, PS_FINDING(EDP_NO_VIDEO, PS_ERROR, doctor->first_time, .cause = PS_CAUSE_VBID),
            "%lld lines of pixels are sent, but VB-ID has the no-video flag throughout",
            (long long)muted_lines);
    else if (furthest < PS_SIGNAL_IDLE && doctor->strange_chunks > LONG_ENOUGH)
        PS_RAISE(journal, EDP_NO_VIDEO, PS_ERROR, doctor->strange_time,
                 "the lanes carry no stream that can be followed; %.1f %% of lane 0's symbols are "
                 "illegal 8b/10b codes or have the wrong disparity",
                 100.0 * (double)doctor->strange_errors / (double)doctor->strange_chunks /
                     (2 * PS_CHUNK_WORDS));
    else if (furthest > PS_SIGNAL_NONE)
        PS_RAISE(journal, EDP_NO_VIDEO, PS_WARNING, doctor->first_time,
                 "the lanes get no further than %s, and never carry video",
                 ps_edp_signal_name(furthest));
}
