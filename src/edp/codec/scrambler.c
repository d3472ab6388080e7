#include "edp/codec/scrambler.h"

#include "base/memory.h"

#include <pthread.h>

enum { TAPS = 0x0039 };

static uint8_t key_stream[PS_KEY_PERIOD + PS_KEY_RUN];
static uint16_t place_of_state[1 << 16];
static uint16_t place_of_keys[1 << 16]; // by two key bytes in a row, which fix the state

static void build_tables(void)
{
    unsigned state = PS_SEED_DEFAULT;
    for (size_t place = 0; place < sizeof key_stream; place++) {
        place_of_state[state] = (uint16_t)(place % PS_KEY_PERIOD);
        for (int bit = 0; bit < 8; bit++) {
            const unsigned key = state >> 15;
            key_stream[place] |= (uint8_t)(key << bit);
            state = (state << 1 & 0xFFFF) ^ (key ? TAPS : 0);
        }
    }
    for (size_t place = 0; place < PS_KEY_PERIOD; place++)
        place_of_keys[key_stream[place] << 8 | key_stream[place + 1]] = (uint16_t)place;
}

const uint8_t *ps_key_stream(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
    return key_stream;
}

size_t ps_key_place(uint16_t state)
{
    ps_key_stream();
    return place_of_state[state];
}

void ps_scramble(const ps_symbol *in, ps_symbol *out, size_t count, size_t *place)
{
    while (count) {
        const size_t run = PS_MIN(count, PS_KEY_RUN);
        const uint8_t *key = ps_key_stream() + *place;
        for (size_t i = 0; i < run; i++)
            out[i] = (ps_symbol)(in[i] ^ (in[i] & PS_SYMBOL_K ? 0 : key[i]));
        *place = (*place + run) % PS_KEY_PERIOD;
        in += run;
        out += run;
        count -= run;
    }
}

bool ps_key_recover(const ps_symbol *symbols, size_t count, size_t *place)
{
    enum { DOZEN = 12 };
    // Dummies should be 00, but one transmitter that works with real sinks sends 03.
    static const uint8_t dummies[] = {0x00, 0x03};
    const uint8_t *keys = ps_key_stream();
    for (size_t start = 0; start + DOZEN <= count; start++) {
        for (size_t d = 0; d < PS_COUNT(dummies); d++) {
            const ps_symbol *run = symbols + start;
            const size_t guess =
                place_of_keys[(uint8_t)(run[0] ^ dummies[d]) << 8 | (uint8_t)(run[1] ^ dummies[d])];
            size_t matched = 0;
            while (matched < DOZEN && run[matched] == (keys[guess + matched] ^ dummies[d]))
                matched++;
            if (matched == DOZEN) {
                *place = (guess + PS_KEY_PERIOD - start % PS_KEY_PERIOD) % PS_KEY_PERIOD;
                return true;
            }
        }
    }
    return false;
}
