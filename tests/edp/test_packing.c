#include "support/test.h"

#include "edp/codec/packing.h"

static uint8_t bytes[PS_LANE_LINE_BYTES];

TEST(eighteen_bit_pixels_give_the_known_bytes)
{
    const ps_pixel line[] = {0x3F << 18 | 0x00 << 10 | 0x15 << 2,
                             0x01 << 18 | 0x2A << 10 | 0x30 << 2};
    const struct ps_packing packing = {2, 1, 6};
    ps_pixel back[2];
    ps_pack_lane(packing, 0, line, bytes);
    assert_bytes(bytes, ps_packed_bytes(packing), "FC 05 41 AB 00");
    ps_unpack_lane(packing, 0, (uint8_t[]){0xFC, 0x05, 0x41, 0xAB, 0x00}, back);
    assert_memory_equal(back, line, sizeof line);
}

TEST(pixels_are_dealt_to_the_lanes_in_turn_and_padded)
{
    const ps_pixel line[] = {0x010203, 0x040506, 0x070809};
    const struct ps_packing packing = {3, 2, 8};
    ps_pack_lane(packing, 0, line, bytes);
    assert_bytes(bytes, ps_packed_bytes(packing), "01 02 03 07 08 09");
    ps_pack_lane(packing, 1, line, bytes);
    assert_bytes(bytes, ps_packed_bytes(packing), "04 05 06 00 00 00");
}

TEST(a_line_of_1366_has_the_known_lengths)
{
    const size_t expected[2][3] = {{3074, 1537, 770}, {4098, 2049, 1026}};
    for (int i = 0; i < 6; i++)
        assert_int_equal(ps_packed_bytes((struct ps_packing){1366, 1 << i % 3, 6 + 2 * (i / 3)}),
                         expected[i / 3][i % 3]);
}

TEST_MAIN(RUN(eighteen_bit_pixels_give_the_known_bytes),
          RUN(pixels_are_dealt_to_the_lanes_in_turn_and_padded),
          RUN(a_line_of_1366_has_the_known_lengths))
