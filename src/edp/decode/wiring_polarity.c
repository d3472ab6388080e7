// Whether each lane's P and N are exchanged.
#include "edp/decode/wiring_decoder.h"

#include "edp/codec/code8b10b.h"
#include "edp/codec/scrambler.h"

enum {
    VBID_VOTES = 2, // in a row; a wrong key gives that once in 2,000 lines
};

static void set_inverted(struct ps_wiring_decoder *decoder, ps_time time, int lane, bool inverted,
                         const char *evidence)
{
    const struct ps_wiring_sign sign = {
        PS_WIRING_INVERTED, inverted, lane, .evidence = evidence,
        .last_good = decoder->upright_time[lane] ? decoder->upright_time[lane] : -PS_NEVER};
    if (inverted != decoder->inverted[lane])
        PS_EDP_EMIT(decoder->sink, WIRING, time, .wiring = &sign);
    decoder->inverted[lane] = inverted;
    if (!inverted)
        decoder->upright_time[lane] = time;
}

// Either pattern is over a sixth K28.5, which fixes the symbols' boundary, and over a fifth D10.2,
// which inverts to D21.5.
void ps_polarity_from_pattern(struct ps_wiring_decoder *decoder, ps_time time, int lane,
                              const ps_symbol *symbols, size_t count)
{
    const size_t enough = count / 7, inverted = ps_count_symbols(symbols, count, PS_D21_5);
    if (ps_count_symbols(symbols, count, PS_BS) > enough && (inverted > enough || inverted == 0))
        set_inverted(decoder, time, lane, inverted,
                     "its training pattern has D21.5 in place of D10.2");
}

// What the symbols would be with every bit flipped. `count` is even.
static void invert_symbols(const ps_symbol *symbols, size_t count, ps_symbol *inverted)
{
    uint16_t codes[2 * PS_CHUNK_WORDS];
    uint32_t words[PS_CHUNK_WORDS];
    bool positive = false;
    for (size_t i = 0; i < count; i++)
        codes[i] = symbols[i] & 0xFF;
    ps_8b10b_encode(codes, codes, count, &positive);
    for (size_t i = 0; i < count / 2; i++)
        words[i] = (codes[2 * i] | (uint32_t)codes[2 * i + 1] << PS_CODE_BITS) ^ PS_LANE_WORD_MASK;
    positive = true;
    ps_8b10b_decode(words, count / 2, inverted, &positive);
}

// Where the dummies are not constant, VB-ID is the only known byte. Some codes invert to
// themselves, and say nothing.
static void vote_by_vbid(struct ps_wiring_decoder *decoder, ps_time time, int lane, uint8_t upright,
                         uint8_t inverted)
{
    int *votes = &decoder->inverted_vbids[lane];
    if (ps_is_usual_vbid(upright) && ps_is_usual_vbid(inverted))
        return;
    *votes = ps_is_usual_vbid(inverted) ? PS_MIN(*votes + 1, VBID_VOTES) : 0;
    if (*votes == VBID_VOTES || ps_is_usual_vbid(upright))
        set_inverted(decoder, time, lane, *votes,
                     "its VB-ID makes sense only when every bit is flipped");
}

void ps_polarity_from_blanking(struct ps_wiring_decoder *decoder, ps_time time, int lane,
                               const ps_symbol *symbols, size_t count, const uint8_t *key)
{
    ps_symbol inverted[2 * PS_CHUNK_WORDS];
    size_t place;
    count = PS_MIN(count, PS_COUNT(inverted)) & ~(size_t)1;
    if (ps_key_recover(symbols, count, &place)) {
        set_inverted(decoder, time, lane, false, NULL);
        return;
    }
    invert_symbols(symbols, count, inverted);
    if (ps_key_recover(inverted, count, &place))
        set_inverted(decoder, time, lane, true,
                     "its blanking descrambles only when every bit is flipped");
    else if (key && count)
        vote_by_vbid(decoder, time, lane, (uint8_t)(*symbols ^ *key), (uint8_t)(*inverted ^ *key));
}
