#include "support/test.h"

#include "video/collector.h"

static const struct ps_picture card = {PS_PATTERN_TESTCARD, 16, 4, 8, 1, NULL};

// Sends `rows` lines of `columns` pixels, with `flip` applied to the pixel at x=5 y=2.
static struct ps_collector collect(int columns, int rows, ps_pixel flip)
{
    struct ps_collector collector = {.reference.picture = &card, .keeps_pictures = true};
    ps_collector_begin(&collector, 0, 16, 8);
    for (int y = 0; y < rows; y++) {
        ps_pixel line[20] = {0};
        ps_picture_draw(&card, 0, y % 4, line);
        line[5] ^= y == 2 ? flip : 0;
        ps_collector_line(&collector, y, line, columns);
    }
    ps_collector_end(&collector);
    return collector;
}

static uint64_t bad_pixels(int columns, int rows)
{
    struct ps_collector collector = collect(columns, rows, 0);
    const uint64_t count = collector.bad_pixels;
    assert_int_equal(collector.difference.pixels != NULL, count > 0);
    ps_collector_free(&collector);
    return count;
}

TEST(counts_missing_and_surplus_pixels)
{
    assert_int_equal(bad_pixels(16, 4), 0);
    assert_int_equal(bad_pixels(15, 4), 4);
    assert_int_equal(bad_pixels(18, 4), 8);
    assert_int_equal(bad_pixels(16, 3), 16);
    assert_int_equal(bad_pixels(16, 5), 16);
}

TEST(finds_one_wrong_bit)
{
    struct ps_collector collector = collect(16, 4, 0x000100);
    struct ps_journal journal = {0};
    ps_collector_judge(&collector, NULL, &journal);
    assert_int_equal(journal.findings.count, 1);
    assert_contains(journal.findings.items[0].message, "x=5 y=2");
    assert_contains(journal.findings.items[0].message, "wrong bits 000100");
    assert_int_equal(ps_frame_row(&collector.difference, 2)[5], 0xFF0000);
    ps_journal_free(&journal);
    ps_collector_free(&collector);
}

TEST_MAIN(RUN(counts_missing_and_surplus_pixels), RUN(finds_one_wrong_bit))
