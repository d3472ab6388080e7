#include "support/test.h"

#include "video/picture.h"

enum { WIDTH = 320, HEIGHT = 108 };

TEST(no_pixel_of_the_test_card_equals_a_neighbour_or_its_last_frame)
{
    for (int bpc = 6; bpc <= 8; bpc += 2) {
        const struct ps_picture card = {PS_PATTERN_TESTCARD, WIDTH, HEIGHT, bpc, 1, NULL};
        for (int y = 1; y < HEIGHT; y++) {
            ps_pixel line[WIDTH], above[WIDTH], before[WIDTH];
            ps_picture_draw(&card, 5, y, line);
            ps_picture_draw(&card, 5, y - 1, above);
            ps_picture_draw(&card, 4, y, before);
            for (int x = 3; x < WIDTH; x++)
                assert_true(line[x] != above[x] && line[x] != before[x] && line[x] != line[x - 1] &&
                            line[x] != line[x - 2] && line[x] != line[x - 3]);
        }
    }
}

TEST(the_test_card_shows_any_two_bits_swapped)
{
    const struct ps_picture card = {PS_PATTERN_TESTCARD, WIDTH, HEIGHT, 8, 1, NULL};
    ps_pixel differs_from[24] = {0};
    for (int y = 0; y < HEIGHT; y++) {
        ps_pixel line[WIDTH];
        ps_picture_draw(&card, 0, y, line);
        for (int x = 0; x < WIDTH; x++) {
            for (int bit = 0; bit < 24; bit++)
                differs_from[bit] |= line[x] >> bit & 1 ? ~line[x] & 0xFFFFFF : line[x];
        }
    }
    for (int bit = 0; bit < 24; bit++)
        assert_int_equal(differs_from[bit], 0xFFFFFFU ^ 1U << bit);
}

TEST(vertical_lines_start_white)
{
    ps_pixel line[3];
    ps_picture_draw(&(struct ps_picture){PS_PATTERN_LINES, 3, 1, 6, 0, NULL}, 0, 0, line);
    assert_memory_equal(line, ((ps_pixel[]){0xFCFCFC, 0, 0xFCFCFC}), sizeof line);
}

TEST_MAIN(RUN(no_pixel_of_the_test_card_equals_a_neighbour_or_its_last_frame),
          RUN(the_test_card_shows_any_two_bits_swapped), RUN(vertical_lines_start_white))
