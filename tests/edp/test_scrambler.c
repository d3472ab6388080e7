#include "support/test.h"

#include "edp/codec/scrambler.h"

TEST(both_seeds_give_their_known_keys_and_states)
{
    assert_bytes(ps_key_stream() + ps_key_place(0xFFFF), 16,
                 "FF 17 C0 14 B2 E7 02 82 72 6E 28 A6 BE 6D BF 8D");
    assert_bytes(ps_key_stream() + ps_key_place(0xFFFE), 16,
                 "FF 97 C0 88 12 65 C9 94 BA BB AB 2A 01 14 61 2F");
    const uint16_t states[2][4] = {{0xFFFF, 0xE817, 0x0328, 0x284B},
                                   {0xFFFE, 0xE917, 0x0311, 0x114B}};
    for (size_t i = 0; i < 8; i++)
        assert_int_equal(ps_key_place(states[i / 4][i % 4]),
                         ps_key_place(states[i / 4][0]) + i % 4);
}

TEST(a_k_code_passes_unchanged_and_uses_up_a_key)
{
    ps_symbol symbols[] = {0x01, PS_FS, 0x00};
    size_t place = ps_key_place(0xFFFF);
    ps_scramble(symbols, symbols, 3, &place);
    assert_memory_equal(symbols, ((ps_symbol[]){0xFE, PS_FS, 0xC0}), sizeof symbols);
}

TEST(the_state_is_recovered_from_dummies_and_from_nothing_else)
{
    ps_symbol symbols[40];
    for (ps_symbol dummy = 0; dummy <= 0xFF; dummy++) {
        for (size_t run = 11; run <= 12; run++) {
            for (size_t i = 0; i < PS_COUNT(symbols); i++)
                symbols[i] = i - 9 < run ? dummy : (ps_symbol)((dummy + 1 + i) & 0xFF);
            assert_int_equal(ps_is_unscrambled(symbols, PS_COUNT(symbols)), run == 12);
            size_t place = PS_KEY_PERIOD - 4, found = 0;
            ps_scramble(symbols, symbols, PS_COUNT(symbols), &place);
            assert_false(ps_is_unscrambled(symbols, PS_COUNT(symbols)));
            assert_int_equal(ps_key_recover(symbols, PS_COUNT(symbols), &found), run == 12);
            assert_int_equal(found, run == 12 ? PS_KEY_PERIOD - 4 : 0);
        }
    }
}

TEST_MAIN(RUN(both_seeds_give_their_known_keys_and_states),
          RUN(a_k_code_passes_unchanged_and_uses_up_a_key),
          RUN(the_state_is_recovered_from_dummies_and_from_nothing_else))
