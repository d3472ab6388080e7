#include "support/test.h"

#include "lvds/codec/mapping.h"

// The bit of 0xRRGGBB in each slot, worked out by hand from Linux's binding. -1 is no colour.
static const int bits[PS_MAPPING_COUNT][PS_DATA_PAIRS][PS_SLOTS] = {
    [PS_JEIDA_18] = {{10, 23, 22, 21, 20, 19, 18},
                     {3, 2, 15, 14, 13, 12, 11},
                     {-1, -1, -1, 7, 6, 5, 4},
                     {-1, -1, -1, -1, -1, -1, -1}},
    [PS_JEIDA_24] = {{10, 23, 22, 21, 20, 19, 18},
                     {3, 2, 15, 14, 13, 12, 11},
                     {-1, -1, -1, 7, 6, 5, 4},
                     {-1, 1, 0, 9, 8, 17, 16}},
    [PS_VESA_24] = {{8, 21, 20, 19, 18, 17, 16},
                    {1, 0, 13, 12, 11, 10, 9},
                    {-1, -1, -1, 5, 4, 3, 2},
                    {-1, 7, 6, 15, 14, 23, 22}},
};

static void walk_ones(struct ps_lvds_format format)
{
    struct ps_lvds_codec codec;
    ps_lvds_codec_build(&codec, format);
    for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
        for (int slot = 0; slot < PS_SLOTS; slot++) {
            const int bit = bits[format.mapping][pair][format.mirror ? 6 - slot : slot];
            const ps_lvds_word word = 1U << (8 * pair + slot);
            assert_int_equal(ps_lvds_decode(&codec, word), bit < 0 ? 0 : 1U << bit);
            if (bit >= 0)
                assert_int_equal(ps_lvds_encode(&codec, 1U << bit), word);
        }
    }
    assert_int_equal(codec.de, format.mirror ? 0x400000 : 0x010000);
    assert_int_equal(codec.vs, format.mirror ? 0x200000 : 0x020000);
    assert_int_equal(codec.hs, format.mirror ? 0x100000 : 0x040000);
}

TEST(every_slot_of_every_mapping)
{
    for (enum ps_mapping mapping = 0; mapping < PS_MAPPING_COUNT; mapping++) {
        walk_ones((struct ps_lvds_format){mapping, false, 1});
        walk_ones((struct ps_lvds_format){mapping, true, 1});
    }
}

TEST_MAIN(RUN(every_slot_of_every_mapping))
