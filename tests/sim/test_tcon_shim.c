// The timing controller as Verilator builds it. tests/rtl has the detail, under Icarus.
#include "support/test.h"

#include "rtl/tcon_shim.h"

TEST(black_can_be_forced_and_the_self_test_overrides_it_with_a_colour_each_second)
{
    static const uint32_t colours[] = {0xFFFFFF, 0x000000, 0xFF0000, 0x00FF00, 0x0000FF, 0xFFFFFF};
    struct ps_tcon_rtl *rtl = ps_tcon_rtl_create();
    ps_tcon_rtl_clock(rtl, &(struct ps_tcon_rtl_inputs){.reset = true});
    assert_int_equal(ps_tcon_rtl_clock(rtl, &(struct ps_tcon_rtl_inputs){.force_black = true}), 1);
    struct ps_tcon_rtl_inputs inputs = {.force_black = true, .self_test = true};
    assert_int_equal(ps_tcon_rtl_clock(rtl, &inputs), 3);
    inputs.tick = true;
    for (size_t second = 0; second < sizeof colours / sizeof *colours; second++) {
        uint32_t pixel = 0x123456;
        ps_tcon_rtl_line(rtl, &pixel, 1, true);
        assert_int_equal(pixel, colours[second]);
        for (int tick = 0; tick < 10000; tick++)
            ps_tcon_rtl_clock(rtl, &inputs);
    }
    ps_tcon_rtl_destroy(rtl);
}

TEST_MAIN(RUN(black_can_be_forced_and_the_self_test_overrides_it_with_a_colour_each_second))
