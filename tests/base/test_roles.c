#include "support/test.h"

TEST(every_role_has_a_row_and_is_found_by_its_name)
{
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        assert_false(ps_role_is(role, PS_KIND_NONE));
        assert_int_equal(ps_role_named(ps_role_name(role)), role);
        const enum ps_role voltage = ps_role_voltage(role);
        assert_true(voltage == PS_ROLE_COUNT || ps_role_is(voltage, PS_KIND_VOLTAGE));
    }
    assert_true(ps_role_is(ps_role_named("no such pin"), PS_KIND_NONE));
}

TEST(lanes_and_pairs_are_found_by_their_numbers)
{
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_role_info *info = ps_role_info(role);
        if (info->kind == PS_KIND_LANE)
            assert_int_equal(ps_lane_role(info->lane), role);
        if (info->kind == PS_KIND_PAIR)
            assert_int_equal(ps_pair_role(info->channel, info->pair), role);
    }
}

TEST(the_bit_of_a_wire_is_the_place_of_its_name)
{
    char names[] = PS_WIRE_NAMES, *rest;
    int bit = 1, wires = 0;
    for (char *name = strtok_r(names, "|", &rest); name; name = strtok_r(NULL, "|", &rest)) {
        assert_string_equal(ps_role_name(ps_wires_any(bit)), name);
        bit <<= 1;
    }
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++)
        wires += ps_role_info(role)->wire;
    assert_int_equal(wires, bit - 1);
}

TEST_MAIN(RUN(every_role_has_a_row_and_is_found_by_its_name),
          RUN(lanes_and_pairs_are_found_by_their_numbers),
          RUN(the_bit_of_a_wire_is_the_place_of_its_name))
