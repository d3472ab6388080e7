#include "support/test.h"

#include "video/crc.h"
#include "video/picture.h"

static void assert_running(const uint8_t *values, int shift, const uint16_t *expected)
{
    struct ps_crc crc = {0};
    for (int i = 0; i < 4; i++) {
        const ps_pixel green = (ps_pixel)values[i] << shift << 8;
        ps_crc_add(&crc, &green, 1);
        assert_int_equal(crc.rgb[1], expected[i]);
        assert_int_equal(crc.rgb[0] | crc.rgb[2], 0);
    }
}

TEST(steps_through_the_known_answers)
{
    assert_running((uint8_t[]){0x12, 0x34, 0x56, 0xFF}, 0,
                   (uint16_t[]){0x6C00, 0xD006, 0x941D, 0x7A48});
    assert_running((uint8_t[]){0x01, 0x2A, 0x15, 0x3F}, 2,
                   (uint16_t[]){0x9803, 0xA00A, 0x3830, 0x98AC});
}

static void assert_frame(enum ps_pattern pattern, int width, int height, int bpc,
                         const char *expected)
{
    const struct ps_picture picture = {pattern, width, height, bpc, 0, NULL};
    struct ps_crc crc = {0};
    for (int y = 0; y < height; y++) {
        ps_pixel line[1920];
        ps_picture_draw(&picture, 0, y, line);
        ps_crc_add(&crc, line, (size_t)width);
    }
    assert_string_equal(ps_crc_show(crc).text, expected);
}

TEST(the_displayport_patterns_have_their_known_crcs)
{
    assert_frame(PS_PATTERN_RAMP, 1920, 1080, 6, "2C43 E7CA 3E7C");
    assert_frame(PS_PATTERN_RAMP, 1920, 1080, 8, "1F83 FCEB 47CF");
    assert_frame(PS_PATTERN_RAMP, 1366, 768, 6, "C737 FCF3 5AC3");
    assert_frame(PS_PATTERN_RAMP, 1366, 768, 8, "11F3 2814 D1E7");
    assert_frame(PS_PATTERN_SQUARES, 1920, 1080, 6, "8E88 904E 6056");
    assert_frame(PS_PATTERN_SQUARES, 1920, 1080, 8, "4308 D8BD 527F");
}

TEST_MAIN(RUN(steps_through_the_known_answers), RUN(the_displayport_patterns_have_their_known_crcs))
