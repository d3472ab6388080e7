#include "support/test.h"

#include "edp/source/transmitter.h"

enum {
    K_MINUS = 0x17C,
    K_PLUS = 0x283,
    D10_2 = 0x2AA,
    D11_6 = 0x18B,
    D30_MINUS = 0x31E,
    D30_PLUS = 0x0E1
};

static struct ps_transmitter transmitter;
static struct ps_sent_block block;

static void send(enum ps_edp_signal signal)
{
    ps_transmitter_start(&transmitter, 0, (struct ps_edp_link){.lanes = 4, .rate_mbps = 2700});
    ps_transmitter_send(&transmitter, signal);
    ps_transmitter_run(&transmitter, 2 * PS_US, &block);
    assert_int_equal(block.lanes.span.count, 270);
}

static unsigned code_at(int lane, int index)
{
    return block.words[lane][index / 2] >> 10 * (index % 2) & 0x3FF;
}

TEST(tps2_has_its_known_codes_and_each_lane_lags_by_two_symbols)
{
    const unsigned period[10] = {K_MINUS, D11_6, K_PLUS, D11_6, D10_2,
                                 D10_2,   D10_2, D10_2,  D10_2, D10_2};
    send(PS_SIGNAL_TPS2);
    for (int lane = 0; lane < 4; lane++) {
        for (int i = 0; i < 500; i++)
            assert_int_equal(code_at(lane, i + 2 * lane), period[i % 10]);
    }
}

TEST(tps3_has_its_known_codes)
{
    send(PS_SIGNAL_TPS3);
    for (int i = 0; i < 500; i++) {
        const int place = i % 34;
        const bool comma = place < 4 || place == 12 || place == 13;
        assert_int_equal(code_at(0, i), comma        ? (i % 2 ? K_PLUS : K_MINUS)
                                        : place < 12 ? D10_2
                                        : i % 2      ? D30_PLUS
                                                     : D30_MINUS);
    }
}

TEST_MAIN(RUN(tps2_has_its_known_codes_and_each_lane_lags_by_two_symbols),
          RUN(tps3_has_its_known_codes))
