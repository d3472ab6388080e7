#include "edp/decode/descrambler.h"

// This many in a row that make sense as they are show that there is no scrambler. Chance gives one
// such run in a hundred million.
enum { PLAIN_VBIDS = 5 };

const uint8_t *ps_descrambler_key(const struct ps_descrambler *descrambler, int64_t position)
{
    static const uint8_t no_key[PS_KEY_RUN];
    if (descrambler->mode == PS_DESCRAMBLER_BYPASSED)
        return no_key;
    return ps_key_stream() + (size_t)(position - descrambler->origin) % PS_KEY_PERIOD;
}

// The key stream starts again at the next SR.
size_t ps_dummy_window(const ps_symbol *symbols)
{
    size_t count = 0;
    while (count < PS_DUMMY_SEARCH && (symbols[count] & PS_SYMBOL_VALUE) != PS_SR)
        count++;
    return count;
}

static void set_place(struct ps_descrambler *descrambler, int64_t position, size_t place)
{
    descrambler->origin = position - (int64_t)place;
    descrambler->mode = PS_DESCRAMBLER_SYNCED;
}

// From one place in the key stream to another, the shorter way round.
static int distance(size_t from, size_t to)
{
    return (int)((to + PS_KEY_PERIOD * 3 / 2 - from) % PS_KEY_PERIOD) - PS_KEY_PERIOD / 2;
}

static void name_seed(struct ps_descrambler *descrambler, size_t place,
                      struct ps_blanking *blanking)
{
    const int from_default = distance(ps_key_place(PS_SEED_DEFAULT), place),
              from_assr = distance(ps_key_place(PS_SEED_ASSR), place);
    const bool assr = abs(from_assr) < abs(from_default);
    blanking->seed = assr ? PS_SEED_ASSR : PS_SEED_DEFAULT;
    blanking->seed_offset = assr ? from_assr : from_default;
    blanking->scrambling = blanking->seed_offset ? PS_SCRAMBLING_UNSEEDED : PS_SCRAMBLING_SEEDED;
    if (!blanking->seed_offset)
        descrambler->seed = blanking->seed;
}

static bool gives_usual_vbid(const struct ps_descrambler *descrambler, const ps_symbol *symbols,
                             int64_t position)
{
    return ps_is_usual_vbid((uint8_t)(*symbols ^ *ps_descrambler_key(descrambler, position)));
}

// With no dummies to go by, the seed is the one that makes sense of VB-ID. The two seeds give the
// same first key byte, so only the BS after the SR can tell.
static void try_other_seed(struct ps_descrambler *descrambler, const ps_symbol *symbols,
                           int64_t position, struct ps_blanking *blanking)
{
    struct ps_descrambler other = *descrambler;
    const int assumed = descrambler->assumed_seed;
    other.assumed_seed = assumed == PS_SEED_ASSR ? PS_SEED_DEFAULT : PS_SEED_ASSR;
    other.origin -= (int64_t)ps_key_place((uint16_t)other.assumed_seed) -
                    (int64_t)ps_key_place((uint16_t)assumed);
    other.origin -= PS_KEY_PERIOD; // so that it stays before every position
    const bool fits = gives_usual_vbid(descrambler, symbols, position);
    if (fits == gives_usual_vbid(&other, symbols, position))
        return;
    if (!fits)
        *descrambler = other;
    blanking->scrambling = PS_SCRAMBLING_SEEDED;
    blanking->seed = descrambler->seed = descrambler->assumed_seed;
    descrambler->assumed_seed = 0;
}

static void take_recovered_place(struct ps_descrambler *descrambler, int64_t position, size_t place,
                                 struct ps_blanking *blanking)
{
    const bool was_synced = descrambler->mode == PS_DESCRAMBLER_SYNCED;
    const int slip =
        was_synced ? distance((size_t)(position - descrambler->origin) % PS_KEY_PERIOD, place) : 0;
    if (blanking->reset)
        name_seed(descrambler, place, blanking);
    else if (descrambler->assumed_seed && !descrambler->doubtful)
        name_seed(
            descrambler,
            (ps_key_place((uint16_t)descrambler->assumed_seed) + (size_t)(PS_KEY_PERIOD + slip)) %
                PS_KEY_PERIOD,
            blanking);
    else
        blanking->scrambling = slip ? PS_SCRAMBLING_SLIPPED : PS_SCRAMBLING_FOUND;
    blanking->damaged |= slip && !blanking->reset && descrambler->doubtful;
    descrambler->assumed_seed = 0;
    descrambler->doubtful = blanking->damaged;
    set_place(descrambler, position, place);
}

// One VB-ID in forty looks usual by chance, which is rare enough to go on.
static void follow_by_vbid(struct ps_descrambler *descrambler, const ps_symbol *symbols,
                           int64_t position, struct ps_blanking *blanking)
{
    if (descrambler->assumed_seed && (!descrambler->doubtful || !descrambler->seed))
        try_other_seed(descrambler, symbols, position, blanking);
    if (!descrambler->doubtful && (descrambler->seed || !descrambler->assumed_seed))
        return;
    descrambler->fits = gives_usual_vbid(descrambler, symbols, position);
    blanking->damaged |= !descrambler->fits && descrambler->doubtful;
    descrambler->doubtful = blanking->damaged;
}

void ps_descrambler_follow(struct ps_descrambler *descrambler, const ps_symbol *symbols,
                           int64_t position, struct ps_blanking *blanking)
{
    size_t place;
    descrambler->doubtful |= blanking->damaged;
    descrambler->fits = true;
    descrambler->plain_vbids =
        ps_is_usual_vbid(*symbols) ? PS_MIN(descrambler->plain_vbids + 1, PLAIN_VBIDS) : 0;
    // Nonsense in VB-ID is the first sign that the scrambler is not where it was thought to be.
    if (descrambler->mode == PS_DESCRAMBLER_SYNCED && !blanking->reset && !descrambler->doubtful &&
        !descrambler->assumed_seed && gives_usual_vbid(descrambler, symbols, position))
        return;
    const size_t window = ps_dummy_window(symbols);
    if (descrambler->plain_vbids == PLAIN_VBIDS || ps_is_unscrambled(symbols, window)) {
        descrambler->mode = PS_DESCRAMBLER_BYPASSED;
        descrambler->assumed_seed = 0;
        descrambler->doubtful = false;
        blanking->scrambling = PS_SCRAMBLING_ABSENT;
    } else if (ps_key_recover(symbols, window, &place)) {
        take_recovered_place(descrambler, position, place, blanking);
    } else if (blanking->reset &&
               !(descrambler->mode == PS_DESCRAMBLER_BYPASSED && ps_is_usual_vbid(*symbols))) {
        descrambler->assumed_seed = descrambler->seed            ? descrambler->seed
                                    : descrambler->expected_seed ? descrambler->expected_seed
                                                                 : PS_SEED_DEFAULT;
        descrambler->doubtful = blanking->damaged;
        set_place(descrambler, position, ps_key_place((uint16_t)descrambler->assumed_seed));
    } else if (descrambler->mode != PS_DESCRAMBLER_LOST) {
        follow_by_vbid(descrambler, symbols, position, blanking);
    }
}
