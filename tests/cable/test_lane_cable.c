#include "support/test.h"

#include "cable/lane_cable.h"

enum { WORDS = 1000, CLOCK_PATTERN = 0xAAAAA, RUNS_OF_TWO = 0xCCCCC };

static uint32_t words[WORDS];

static int wrong_bits(uint32_t pattern, struct ps_lane_path path)
{
    struct ps_lane_cable cable = {{path}, 0.1, 1};
    int wrong = 0;
    for (int i = 0; i < WORDS; i++)
        words[i] = pattern;
    ps_lane_cable_carry(&cable, 2700,
                        &(struct ps_lane_block){{.count = WORDS}, 1, .words = {words}});
    for (int i = 1; i < WORDS; i++)
        wrong += __builtin_popcount(words[i] ^ pattern);
    return wrong;
}

// At 6.02 dB half the amplitude passes, and a step settles 2/3 of its way in one bit.
TEST(the_eye_follows_the_one_pole_model)
{
    const struct ps_eye eye = ps_lane_eye(
        &(struct ps_lane_path){.loss_db = 20 * log10(2), .swing = 1, .emphasis = 2}, 2700);
    assert_near(eye.toggling_volts, 0.6 * 2 / 2, 1e-9);
    assert_near(eye.after_run_volts, 0.6 * (3 * 2.0 / 3 - 1), 1e-9);
}

TEST(loss_spoils_runs_first_and_drive_mends_it)
{
    assert_int_equal(wrong_bits(CLOCK_PATTERN, (struct ps_lane_path){.loss_db = 8}), 0);
    assert_true(wrong_bits(RUNS_OF_TWO, (struct ps_lane_path){.loss_db = 8}) > 100);
    assert_int_equal(wrong_bits(RUNS_OF_TWO, (struct ps_lane_path){.loss_db = 8, .emphasis = 1}),
                     0);
    assert_true(wrong_bits(CLOCK_PATTERN, (struct ps_lane_path){.loss_db = 14}) > 100);
    assert_int_equal(wrong_bits(CLOCK_PATTERN, (struct ps_lane_path){.loss_db = 14, .swing = 1}),
                     0);
}

TEST(a_delay_moves_a_bit_by_that_many_places_across_blocks)
{
    for (int delay = 0; delay <= PS_MAX_LANE_DELAY_BITS; delay++) {
        struct ps_lane_cable cable = {{{.delay_bits = delay}}, 0.1, 1};
        uint32_t three[3] = {1U << 17, 0, 0};
        for (int i = 0; i < 3; i++)
            ps_lane_cable_carry(&cable, 2700,
                                &(struct ps_lane_block){{.count = 1}, 1, .words = {three + i}});
        assert_int_equal(three[0] | (uint64_t)three[1] << 20 | (uint64_t)three[2] << 40,
                         (uint64_t)1 << (17 + delay));
    }
}

TEST_MAIN(RUN(the_eye_follows_the_one_pole_model), RUN(loss_spoils_runs_first_and_drive_mends_it),
          RUN(a_delay_moves_a_bit_by_that_many_places_across_blocks))
