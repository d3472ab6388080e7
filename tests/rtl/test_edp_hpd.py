def test_it_rises_after_its_delay_and_spaces_its_interrupts(module):
    hpd = module("edp_hpd").reset(delay_ticks_i=5)
    assert hpd.clock(20).clock(4, tick_i=1).read("ready_o", "hpd_o") == (0, 0)
    assert hpd.clock().read("ready_o", "hpd_o") == (1, 1)
    assert hpd.clocks_until(lambda _: not hpd.hpd_o, 50) is None

    assert hpd.pulse(interrupt_i=1).clock().read("ready_o", "hpd_o") == (1, 0)
    assert hpd.pulse(interrupt_i=1).clocks_until(lambda _: hpd.hpd_o) == 7 - 1
    assert hpd.clocks_until(lambda _: not hpd.hpd_o) == 20
    assert hpd.clocks_until(lambda _: hpd.hpd_o) == 7
    assert hpd.clocks_until(lambda _: not hpd.hpd_o, 50) is None
