#include "support/test.h"

#include "edp/source/framer.h"

static struct ps_framer framer;
static struct ps_symbol_line line;
static struct ps_sent_frames sent;
static struct ps_picture picture = {PS_PATTERN_BLACK, 1920, 1080, 8, 0, NULL};

static void start(struct ps_edp_link link, int bpc, bool synchronous)
{
    picture.bpc = bpc;
    ps_framer_start(&framer, link, ps_clock_steady(0, link.rate_mbps * 1e5), 0);
    if (bpc)
        ps_framer_start_video(&framer,
                              &(struct ps_edp_video){test_panel("B116HAN05", NULL)->info.modes[0],
                                                     &picture, &sent, 64, synchronous, false, 0});
}

static const ps_symbol *skip_lines(int count)
{
    while (count--)
        ps_framer_next_line(&framer, &line);
    return line.lanes[0].items;
}

#define ASSERT_STARTS(symbols, ...)                                                                \
    assert_memory_equal(symbols, ((ps_symbol[]){__VA_ARGS__}), sizeof((ps_symbol[]){__VA_ARGS__}))

TEST(idle_has_8192_symbols_and_an_sr_every_512)
{
    start((struct ps_edp_link){.lanes = 2, .rate_mbps = 2700, .enhanced = true}, 0, false);
    ASSERT_STARTS(skip_lines(1), PS_SR, PS_BF, PS_BF, PS_SR, 9, 0, 0, 9, 0, 0, 0);
    assert_int_equal(line.length, 8192);
    assert_int_equal(line.reset_at, 4);
    for (int i = 1; i < 512; i++)
        ASSERT_STARTS(skip_lines(1), PS_BS, PS_BF, PS_BF, PS_BS, 9);
    assert_int_equal(skip_lines(1)[0], PS_SR);
}

TEST(vertical_blanking_is_flagged_from_the_last_active_line_to_the_last_blank_one)
{
    start((struct ps_edp_link){.lanes = 4, .rate_mbps = 2700}, 8, false);
    for (int i = 0; i <= 1118; i++)
        assert_int_equal(skip_lines(1)[1], i <= 38 || i == 1118);
}

// Gives the mean data symbols in the whole transfer units of a line, and which lengths of fill it
// has.
static double measure_units(const ps_symbol *symbols, uint64_t *fills)
{
    size_t at = 0, units = 0, data = 0;
    while (symbols[at++] != PS_BE)
        continue;
    for (; at + 64 < line.length; at += 64, units++) {
        size_t valid = 0;
        while (valid < 64 && !(symbols[at + valid] & PS_SYMBOL_K))
            valid++;
        assert_true(valid == 64 || symbols[at + 63] == PS_FE);
        assert_true(valid >= 63 || symbols[at + valid] == PS_FS);
        *fills |= (uint64_t)1 << (64 - valid) % 64;
        data += valid;
    }
    assert_false(symbols[line.length - 1] & PS_SYMBOL_K);
    return (double)data / (double)units;
}

TEST(transfer_units_have_the_known_mean_fill)
{
    uint64_t fills = 0;
    start((struct ps_edp_link){.lanes = 2, .rate_mbps = 2700}, 8, false);
    assert_near(measure_units(skip_lines(100), &fills), 50.28, 0.03);
    assert_near((double)framer.position / 100, 4024.89, 0.02);
    assert_in_range(framer.msa.mvid, 17161, 17162);
    assert_int_equal(fills, 1 << 13 | 1 << 14);

    fills = 0;
    start((struct ps_edp_link){.lanes = 2, .rate_mbps = 1620}, 6, false);
    assert_near(measure_units(skip_lines(100), &fills), 62.85, 0.04);
    assert_int_equal(fills, 1 << 1 | 1 << 2);
}

TEST(a_synchronous_clock_has_a_constant_ratio)
{
    start((struct ps_edp_link){.lanes = 2, .rate_mbps = 2700}, 8, true);
    skip_lines(1);
    assert_true(framer.msa.mvid == 14141 && framer.msa.nvid == 27000 && framer.msa.misc0 == 0x21);
}

TEST_MAIN(RUN(idle_has_8192_symbols_and_an_sr_every_512),
          RUN(vertical_blanking_is_flagged_from_the_last_active_line_to_the_last_blank_one),
          RUN(transfer_units_have_the_known_mean_fill),
          RUN(a_synchronous_clock_has_a_constant_ratio))
