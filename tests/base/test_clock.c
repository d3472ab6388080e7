#include "support/test.h"

TEST(does_not_drift_in_an_hour)
{
    const struct ps_clock clock = ps_clock_steady(7, 135e6);
    assert_near(ps_clock_edge(&clock, 135e6 * 3600), 7 + 3600 * PS_SECOND, 1);
}

TEST(down_spread_stays_between_its_limits_and_reaches_both)
{
    struct ps_clock clock = ps_clock_steady(0, 1e6);
    ps_clock_spread(&clock, 0.995, 1, 1000);
    ps_time shortest = PS_NEVER, longest = 0;
    for (int edge = 0; edge < 3000; edge++) {
        const ps_time period = ps_clock_edge(&clock, edge + 1) - ps_clock_edge(&clock, edge);
        shortest = PS_MIN(shortest, period);
        longest = PS_MAX(longest, period);
    }
    assert_near(shortest, 1e6, 10);
    assert_near(longest, 1e6 / 0.995, 10);
}

TEST(index_is_the_inverse_of_edge)
{
    struct ps_clock clock = ps_clock_steady(1000, 76.3e6);
    ps_clock_spread(&clock, 0.975, 1.025, 100e3);
    for (int64_t edge = 1; edge < 100000000; edge = edge * 3 + 1) {
        const ps_time time = ps_clock_edge(&clock, (double)edge);
        assert_int_equal(ps_clock_index(&clock, time), edge);
        assert_int_equal(ps_clock_index(&clock, time + 1), edge + 1);
    }
}

TEST_MAIN(RUN(does_not_drift_in_an_hour),
          RUN(down_spread_stays_between_its_limits_and_reaches_both),
          RUN(index_is_the_inverse_of_edge))
