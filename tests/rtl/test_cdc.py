def test_a_level_takes_two_clocks(module):
    level = module("cdc_level", WIDTH=3).clock(2)
    assert [level.clock(async_i=value).level_o for value in (5, 2, 7, 0)] == [0, 5, 2, 7]


def test_a_bus_gives_whole_samples_in_order_whatever_the_clocks_do(module, pick):
    bus = module("cdc_bus", WIDTH=16).reset(4, src_data_i=0xFFFF)
    seen = [bus.dst_data_o]
    for value in range(1, 600):
        bus.clock(pick.randrange(4), only=pick.choice(bus.clocks), src_data_i=value)
        seen.append(bus.dst_data_o)
    assert seen[0] == 0 and seen == sorted(seen) and len(set(seen)) > 40
    assert bus.clock(12).dst_data_o == 599


def test_the_first_sample_takes_one_crossing(module):
    bus = module("cdc_bus").reset(4, src_data_i=7)
    assert bus.clock(only="src_clk_i").clock(3, only="dst_clk_i").dst_data_o == 7


def test_a_source_in_reset_sends_nothing_but_zero(module):
    bus = module("cdc_bus").reset(4, src_data_i=7)
    bus.clock(only="src_clk_i").clock(3, only="dst_clk_i")
    assert bus.clock(8, src_rst_i=1).dst_data_o == 0
