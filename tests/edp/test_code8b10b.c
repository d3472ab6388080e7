#include "support/test.h"

#include "edp/codec/code8b10b.h"

static void assert_code(ps_symbol symbol, bool positive, const char *wire_order)
{
    uint16_t code;
    char bits[11] = "";
    ps_8b10b_encode(&symbol, &code, 1, &positive);
    for (int i = 0; i < 10; i++)
        bits[i] = code >> i & 1 ? '1' : '0';
    assert_string_equal(bits, wire_order);
}

TEST(the_training_symbols_have_their_known_codes)
{
    assert_code(PS_BS, false, "0011111010");
    assert_code(PS_BS, true, "1100000101");
    assert_code(PS_D10_2, false, "0101010101");
    assert_code(PS_D10_2, true, "0101010101");
    assert_code(PS_D11_6, false, "1101000110");
    assert_code(PS_D11_6, true, "1101000110");
    assert_code(PS_D30_3, false, "0111100011");
    assert_code(PS_D30_3, true, "1000011100");
}

static int longest_run(uint32_t bits)
{
    int longest = 1;
    for (int i = 1, run = 1; i < 20; i++) {
        run = (bits >> i & 1) == (bits >> (i - 1) & 1) ? run + 1 : 1;
        longest = PS_MAX(longest, run);
    }
    return longest;
}

// These are the properties that define the code.
TEST(every_pair_of_bytes_is_balanced_has_no_long_run_and_decodes)
{
    for (unsigned pair = 0; pair < 1U << 17; pair++) {
        const ps_symbol sent[2] = {pair & 0xFF, pair >> 8 & 0xFF};
        const bool before = pair >> 16;
        bool after = before, decoded_after = before;
        uint16_t codes[2];
        ps_symbol received[2];
        ps_8b10b_encode(sent, codes, 2, &after);
        const uint32_t word = codes[0] | (uint32_t)codes[1] << 10;
        assert_int_equal(__builtin_popcount(word), 10 + after - before);
        assert_true(longest_run(word) <= 5);
        for (int place = 0; place <= 13; place++)
            assert_true((word >> place & 0x7F) != 0x7C && (word >> place & 0x7F) != 0x03);
        assert_int_equal(ps_8b10b_decode(&word, 1, received, &decoded_after), 0);
        assert_memory_equal(received, sent, sizeof sent);
        assert_int_equal(decoded_after, after);
    }
}

TEST(each_disparity_has_268_legal_codes)
{
    for (int positive = 0; positive < 2; positive++) {
        int legal = 0;
        for (uint32_t code = 0; code < 1024; code++) {
            ps_symbol symbols[2];
            ps_8b10b_decode(&(uint32_t){code | 0x2AA << 10}, 1, symbols, &(bool){positive});
            legal += !(symbols[0] & PS_SYMBOL_BAD);
        }
        assert_int_equal(legal, 256 + 12);
    }
}

TEST(a_repeated_comma_is_one_disparity_error)
{
    ps_symbol symbols[4];
    assert_int_equal(ps_8b10b_decode((uint32_t[]){0x17C | 0x17C << 10, 0x283 | 0x17C << 10}, 2,
                                     symbols, &(bool){false}),
                     1);
    assert_int_equal(symbols[1], PS_BS | PS_SYMBOL_DISPARITY);
}

TEST_MAIN(RUN(the_training_symbols_have_their_known_codes),
          RUN(every_pair_of_bytes_is_balanced_has_no_long_run_and_decodes),
          RUN(each_disparity_has_268_legal_codes), RUN(a_repeated_comma_is_one_disparity_error))
