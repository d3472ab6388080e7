#include "edp/codec/scrambler.h"

#include "base/memory.h"

#include <pthread.h>

// x^16 + x^5 + x^4 + x^3 + 1, from DisplayPort 1.1a.
enum { TAPS = 0x0039 };
// Three symbols of a run give the state and the byte. Nine more match by chance once in 2^72.
enum { TELLING_RUN = 12 };

static uint8_t key_stream[PS_KEY_PERIOD + PS_KEY_RUN];
static uint16_t place_of_state[1 << 16];
// By the two XORs between three key bytes in a row. They fix the state, as two key bytes do, and
// they do not change when one byte is added to all three.
static uint16_t place_of_steps[1 << 16];

static unsigned steps_between(unsigned first, unsigned second, unsigned third)
{
    return ((first ^ second) & 0xFF) << 8 | ((second ^ third) & 0xFF);
}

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
        place_of_steps[steps_between(key_stream[place], key_stream[place + 1],
                                     key_stream[place + 2])] = (uint16_t)place;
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
    const uint8_t *keys = ps_key_stream();
    for (size_t start = 0; start + TELLING_RUN <= count; start++) {
        const ps_symbol *run = symbols + start;
        const unsigned steps = steps_between(run[0], run[1], run[2]);
        const size_t guess = place_of_steps[steps];
        const uint8_t byte = (uint8_t)(run[0] ^ keys[guess]);
        size_t matched = 0;
        while (matched < TELLING_RUN && run[matched] == (keys[guess + matched] ^ byte))
            matched++;
        if (matched == TELLING_RUN) {
            *place = (guess + PS_KEY_PERIOD - start % PS_KEY_PERIOD) % PS_KEY_PERIOD;
            return true;
        }
    }
    return false;
}

bool ps_is_unscrambled(const ps_symbol *symbols, size_t count)
{
    for (size_t i = 1, run = 1; i < count; i++) {
        run = symbols[i] == symbols[i - 1] && symbols[i] <= UINT8_MAX ? run + 1 : 1;
        if (run == TELLING_RUN)
            return true;
    }
    return false;
}
