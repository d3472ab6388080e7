import pytest

from support import manchester

HALF_BIT = 10  # clocks
PANEL = {0x000: 0x77, 0x400: 0x11, 0x401: 0x0A, 0x402: 0x02, 0x410: 0x33, 0x420: 0x44, 0x430: 1, 0x432: 1, 0x435: 15}


def start(module, changes=None):
    control = module("edp_control", CLOCK_KHZ=20000).set(rst_i=1)
    for address in [0, *range(0x400, 0x437)]:
        control.pulse(load_i=1, load_address_i=address, load_data_i={**PANEL, **(changes or {})}.get(address, 0))
    return control.clock(4, load_address_i=0x401).clock(rst_i=0)


def ready(module, changes=None):
    return start(module, changes).pulse(tick_i=1)


def ask(control, request):
    for half in manchester.encode(bytes.fromhex(request), zeros=8):
        control.clock(HALF_BIT, aux_i=int(half))
    halves = ""
    for wait in range(400):
        # The receiver hears the reply too.
        if control.clock(HALF_BIT, aux_i=control.aux_o).aux_enable_o:
            halves += str(control.aux_o)
            assert control.busy_o
        elif wait > 30:
            break
    assert not control.clock(130).busy_o
    return halves and manchester.decode(halves).hex(" ").upper()


def test_it_answers_from_the_loaded_data_once_hpd_is_high(module):
    control = start(module, {0x430: 2, 0x431: 1})
    assert ask(control.pulse(257, tick_i=1), "90 00 00 00") == "" and not control.hpd_o
    assert ask(control.pulse(tick_i=1), "90 00 00 01") == "00 11 0A" and control.hpd_o
    assert [ask(control, request) for request in ("90 04 00 00", "90 07 00 00", "10 00 50 00")] == [
        "00 33",
        "00 44",
        "00 77",
    ]


def test_the_loaded_options_take_effect(module):
    control = ready(module, {0x433: 1, 0x434: 2, 0x435: 0})
    assert [ask(control, "90 00 00 00") for _ in range(2)] == ["20", "00 11"]
    assert [ask(control, "10 00 50 01") for _ in range(3)] == ["80", "80", "00 77"]
    assert ask(control, "40 00 30 00 01") == "40 00" and ask(control, "40 00 30 00 00") == "80"


@pytest.mark.parametrize("capable", [0, 1])
def test_a_feature_works_only_if_the_capabilities_offer_it(module, capable):
    control = ready(module, {0x402: 0xC2, 0x403: 0x40, 0x40D: 1, 0x421: 4, 0x422: 2} if capable else {})
    assert control.read("active_o", "enhanced_o", "alternate_seed_o") == (3 * capable, 0, 0)
    ask(control, "80 01 01 09 82 03 00 00 00 00 00 01 00 01")
    assert control.read("active_o", "enhanced_o", "alternate_seed_o") == (3 * capable, capable, capable)
    assert ask(control, "80 07 20 00 01") == ask(control, "80 07 22 00 01") == ("00" if capable else "10 00")


@pytest.mark.parametrize(
    "limits, cases",
    [
        ({}, {"06 01": 1, "0A 02": 3, "14 02": 0, "0A 04": 0, "07 02": 0, "0A 00": 0}),
        ({0x401: 0x14, 0x402: 4}, {"14 04": 15, "14 03": 0}),
    ],
)
def test_only_a_link_within_the_panels_limits_is_used(module, limits, cases):
    control = ready(module, limits)
    for link, active in cases.items():
        assert ask(control, f"80 01 00 02 {link} 21") == "00" and control.active_o == active


def interrupts(control, **change):
    control.clock(2, up_i=1).clock(2, **change)
    return 0 in [control.pulse(tick_i=1).hpd_o for _ in range(40)]


def test_it_interrupts_only_for_a_link_that_was_lost_in_use(module):
    control = ready(module)
    assert not interrupts(control, up_i=0)
    ask(control, "80 01 02 00 21")
    assert not interrupts(control, up_i=0)
    ask(control, "80 01 02 00 00")
    assert not interrupts(control) and interrupts(control, up_i=0) and interrupts(control, drops_i=1)
    assert not interrupts(control)


def test_asleep_it_drops_the_link_and_wakes_only_after_it_is_stirred(module):
    control = ready(module, {0x436: 3})
    for _ in range(2):
        assert ask(control, "80 01 02 00 21") == ask(control, "80 01 02 00 00") == "00" and control.active_o == 3
        assert ask(control, "80 06 00 00 02") == "00" and control.active_o == 0
        assert ask(control.pulse(9, tick_i=1), "90 06 00 00") == ask(control.pulse(2, tick_i=1), "90 06 00 00") == ""
        assert ask(control.pulse(tick_i=1), "90 06 00 00") == "00 02"
        assert ask(control.pulse(5, tick_i=1), "80 06 00 00 01") == "00" and control.active_o == 0
