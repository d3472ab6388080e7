"""`check` finds the link wherever a capture holds it, and never passes a capture whose link it missed."""
import random
import shlex

import pytest
from PIL import Image

from support.captures import aux_conversation, edges, gradient, inverse, lvds_streams, write_vcd

SLOT = 2000
READ_DPCD = ["90000002", "00110a82"]
# More changes than the survey reads at once.
LONG = 150_000
# 8b/10b codes from Widmer and Franaszek's tables, first bit first. K28.5 flips the running disparity.
K28_5, D10_2, D11_6, D30_3 = ("0011111010", "1100000101"), "0101010101", "1101000110", ("0111100011", "1000011100")
PATTERNS = {
    "TPS1": D10_2,
    "TPS2": K28_5[0] + D11_6 + K28_5[1] + D11_6 + D10_2 * 6,
    "TPS3": "".join(K28_5) * 2 + D10_2 * 8 + "".join(K28_5) + "".join(D30_3) * 9,
}


@pytest.fixture
def check(panelsim, tmp_path):
    return lambda signals, *options: panelsim.check(write_vcd(tmp_path / "capture.vcd", signals, tail=0), *options)


def lvds(names=("tb.ck", "tb.q0", "tb.q1", "tb.q2", "tb.q3"), channels=1, lead=0, image=gradient()):
    """The clock runs for `lead` periods before the data starts."""
    clock, data = lvds_streams(image, "vesa-24", channels)
    wires = [clock[:7] * lead + clock, *([0] * 7 * lead + slots for slots in data)]
    return dict(zip(names, (edges(slots, SLOT, 5000) for slots in wires)))


def lanes(bits, width, name="tb.ml{}", count=2, lead=0):
    """Lanes at 2.7 Gb/s, each two symbols later than the one before, after `lead` words of zeros."""
    step, signals = width * 1e6 / 2700, {}
    for lane in range(count):
        stream = "0" * lead * width + (bits[-20 * lane :] + bits)[: len(bits)]
        words = [int(stream[at : at + width][::-1], 2) for at in range(0, len(stream) - width + 1, width)]
        signals[name.format(lane) + (f" [{width - 1}:0]" if width > 1 else "")] = edges(words, step)
    if width > 1:
        signals["tb.usrclk"] = edges([0, 1] * len(words), step / 2)
    return signals


def bound(run):
    return run.report["signals"]


def assert_link(run, scope="tb"):
    assert bound(run)["clk"] == f"{scope}.ck" and run.picture() == gradient(), run.stdout


TOGGLE = [(0, 0), (10**6, 1)]


@pytest.mark.parametrize("scope", ["u_usb_connector", "myconnector", "connector", "board.connector"])
def test_a_connector_scope_does_not_hide_the_link(check, scope):
    assert_link(check({**lvds(), f"{scope}.vdd": [(0, 1)]}))


@pytest.mark.parametrize("pin", ["u_usb_connector.vdd", "tb.usb0.connector.vdd", "tb.u_fan.pwm", "soc.cpu1.vcc"])
def test_a_pin_of_another_block_is_named_and_not_judged(check, pin):
    run = check({**lvds(), pin: [(0, 0), (10**8, 1)]})
    assert run.status == 0 and pin not in bound(run).values() and f"passed over {pin}" in run.stdout
    check({pin: TOGGLE}).assert_refused("no panel link")
    assert pin in bound(check({**lvds(), pin: TOGGLE}, "--signal", f"vdd={pin}")).values()


def test_a_card_slot_is_not_a_link(check):
    slot = {f"sd.connector.{name}": edges([0, 1] * 500, 20000) for name in ("clk", "d0", "d1", "d2", "d3")}
    assert_link(check({**slot, **lvds()}))


def test_a_dead_connector_and_a_live_link_elsewhere_must_be_settled(check):
    signals = {**{f"connector.{name}": [(0, 0)] for name in ("clk", "d0", "d1", "d2")}, **lvds()}
    refused = check(signals)
    refused.assert_refused("two links")
    assert_link(check(signals, *shlex.split(refused.stderr.splitlines()[-1])))


def test_a_connector_beats_the_copy_of_its_link_inside_the_design(check):
    run = check({**lvds(), **lvds([f"connector.{name}" for name in ("clk", "d0", "d1", "d2", "d3")])})
    assert bound(run)["d2"] == "connector.d2" and run.picture() == gradient()


def half_links():
    whole, training = lvds(("tb.a", "tb.q0", "tb.q1", "tb.q2", "tb.q3")), lanes(PATTERNS["TPS2"] * 200, 20)
    noise = random.Random(1)
    return {
        "clock alone": {"tb.a": whole["tb.a"]},
        "two pairs": {name: whole[name] for name in ("tb.a", "tb.q0", "tb.q1")},
        "pairs alone": {name: wire for name, wire in whole.items() if name != "tb.a"},
        "even clock": {**whole, "tb.a": edges([0, 1] * 3000, 7 * SLOT / 2)},
        "words alone": {name: wire for name, wire in training.items() if name != "tb.usrclk"},
        "bytes": {"tb.txdata [15:0]": edges([noise.getrandbits(16) for _ in range(999)], 7407)},
    }


@pytest.mark.parametrize("half", half_links())
@pytest.mark.parametrize("stray", ["tb.vdd", "tb.blk.pwm"])
def test_a_stray_pin_does_not_pass_a_link_that_was_half_found(check, half, stray):
    check({**half_links()[half], stray: edges([0, 1] * 20, 10**6)}).assert_refused("--signal")


def test_aux_does_not_pass_lanes_that_were_not_recognised(check):
    signals = {**half_links()["bytes"], "tb.aux": aux_conversation(READ_DPCD) + [(10**9, 0)]}
    check(signals).assert_refused("tb.txdata", "clk=none")
    assert check(signals, "--signal", "clk=none").status == 0


def test_slow_pins_beside_ordinary_logic_are_judged(check):
    logic = {"tb.clk": edges([0, 1] * 999, 5000), "tb.count [3:0]": edges([*range(10)] * 99, 10000)}
    assert check({**logic, "tb.lcd_vdd": TOGGLE}).status == 0
    idle = {"tb.tx_clk": logic["tb.clk"], "tb.lane0 [19:0]": [(0, 0)]}
    assert check({**idle, "tb.aux": aux_conversation(READ_DPCD) + [(10**9, 0)]}).status == 0


def test_a_link_among_more_wires_than_one_pass_can_watch(check):
    assert_link(check({**{f"soc.r{n} [15:0]": [(0, 0)] for n in range(150)}, **lvds(), "tb.vdd": [(0, 1)]}))


@pytest.mark.parametrize("level", [0, "x", "z"])
def test_pairs_that_start_long_after_their_clock(check, level):
    signals = lvds(("tb.ck", "tb.w", "tb.x", "tb.y", "tb.z"), lead=LONG // 2)
    for name in [*signals][1:]:
        signals[name] = [(0, level), (LONG // 2 * 7 * SLOT - 777, 0), *signals[name][1:]]
    assert_link(check(signals))


def test_a_pair_that_starts_long_after_the_others_is_not_left_out(check):
    """The fourth pair of VESA carries the top two bits, so a dark picture leaves it still."""
    image = Image.frombytes("RGB", (400, 50), random.Random(1).randbytes(60000)).point(lambda value: value & 63)
    image.paste(gradient(), (0, 38))
    clock, data = lvds_streams(image, "vesa-24", frames=1)
    run = check({name: edges(slots, SLOT) for name, slots in zip(["ck", "w", "x", "y", "z"], [clock, *data])})
    assert bound(run)["d3"] == "z"


def test_a_clock_that_ends_in_disorder(check):
    signals, noise = lvds(), random.Random(1)
    end = signals["tb.ck"][-1][0]
    signals["tb.ck"] += edges([noise.getrandbits(1) for _ in range(200)], 9000, end + 9000)
    assert bound(check(signals))["clk"] == "tb.ck"


NAMED = ["tb.lvds_clk", *(f"tb.lvds_d{n}" for n in range(4))]
DUAL = ["tb.odd_clk", *(f"tb.{channel}_d{n}" for channel in ("odd", "even") for n in range(4))]


def test_a_dead_clock_pair_is_named(check):
    check({**lvds(NAMED), "tb.lvds_clk": [(0, 0)], "tb.vdd": [(0, 1)]}).assert_refused("tb.lvds_clk never moves")


def test_dead_data_pairs_are_bound(check):
    run = check({**lvds(NAMED), **{name: [(0, 0)] for name in NAMED[1:]}})
    assert bound(run)["d3"] == "tb.lvds_d3"


@pytest.mark.parametrize("fault", ["dead clock", "inverted clock", "dead pairs"])
def test_a_broken_second_channel_is_bound(check, fault):
    signals = lvds(DUAL, channels=2)
    clock = signals["tb.odd_clk"]
    signals["tb.even_clk"] = {"dead clock": [(0, 0)], "inverted clock": inverse(clock), "dead pairs": clock}[fault]
    if fault == "dead pairs":
        signals.update({name: [(0, 0)] for name in DUAL[5:]})
    found = bound(check(signals))
    assert (found["clk_b"], found["d2_b"]) == ("tb.even_clk", "tb.even_d2")


@pytest.mark.parametrize("width", [1, 10, 20, 40])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_lanes_that_hold_only_a_training_pattern(check, pattern, width):
    bits = PATTERNS[pattern] * (32000 // len(PATTERNS[pattern]))
    run = check({**lanes(bits, width), "tb.pixel_clk": edges([0, 1] * 1500, 3610), "tb.hpd": TOGGLE})
    found = bound(run)
    assert (found["lane0"], found["lane1"]) == ("tb.ml0", "tb.ml1")
    assert found.get("link_clk") == ("tb.usrclk" if width > 1 else None)


@pytest.mark.parametrize("pattern", ["TPS2", "TPS3"])
def test_the_width_of_packed_lanes_follows_from_their_training_pattern(check, pattern):
    """Lane 1 is one word of 20 bits behind lane 0."""
    bits = PATTERNS[pattern] * 200
    words = [int(bits[at : at + 20][::-1], 2) for at in range(0, len(bits), 20)]
    packed = [word | before << 20 for before, word in zip(words, words[1:])]
    found = bound(check({"tb.tx [39:0]": edges(packed, 7407), "tb.usrclk": edges([0, 1] * len(packed), 3703.5)}))
    assert (found["lane0"], found["lane1"]) == ("tb.tx[19:0]", "tb.tx[39:20]")


@pytest.mark.parametrize("given", [[], ["--signal", "lane0=tb.ml0", "--signal", "link_clk=tb.usrclk"]])
def test_aux_and_lanes_that_start_long_after_the_word_clock(check, given):
    signals = lanes(PATTERNS["TPS2"] * 200, 20, lead=LONG)
    found = bound(check({**signals, "tb.ch": aux_conversation(READ_DPCD, start=7 * 10**8)}, *given))
    assert (found["aux"], found["lane0"], found["link_clk"]) == ("tb.ch", "tb.ml0", "tb.usrclk")


def test_lanes_that_end_in_noise(check):
    noise = "".join(random.Random(1).choices("01", k=6000))
    assert bound(check(lanes(PATTERNS["TPS2"] * 400 + noise, 20)))["lane1"] == "tb.ml1"


def test_tps1_that_starts_in_the_middle_of_a_word(check):
    assert bound(check(lanes("0" * 47 + D10_2 * 2000, 20)))["link_clk"] == "tb.usrclk"


def test_aux_on_two_signals_whose_first_requests_get_no_reply(check):
    requests = aux_conversation([READ_DPCD[0], "wait"] * 4)
    replies = aux_conversation(READ_DPCD[1:], start=requests[-1][0] + 5 * 10**7)
    run = check({"tb.p0": requests, "tb.p1": replies + [(replies[-1][0] + 10**8, 0)]})
    assert bound(run)["aux"] == "tb.p0 and tb.p1"


def test_a_counter_on_the_bit_clock_is_not_a_link(check):
    count = edges([*range(16)] * 900, 3 * SLOT, 5000)
    assert_link(check({"tb.count [3:0]": count, **lvds()}))


def test_a_pair_that_mostly_looks_like_the_clock(check):
    """In this colour, G0 and R5 to R0 make the first pair 1100011 too."""
    image = Image.new("RGB", (200, 6), (0b100011, 1, 0))
    image.paste(gradient(8, 6))
    found = bound(check(lvds([f"tb.io{n}" for n in range(5)], image=image)))
    assert (found["clk"], found["d0"], found["d3"]) == ("tb.io0", "tb.io1", "tb.io4")


def test_two_channels_with_their_clocks_in_one_vector_are_not_cut_down_to_one(check):
    clock, *data = lvds(range(9), channels=2).values()
    wires = [clock, *data[:4], clock, *data[4:]]
    check({f"tb.io{n}": wire for n, wire in enumerate(wires)}).assert_refused("which channel")


def test_a_slow_register_is_not_a_link_even_where_de_is_too_short_to_tell(check):
    noise = random.Random(1)
    state = edges([noise.getrandbits(3) for _ in range(60)], 100 * SLOT, 5000)
    assert bound(check({"tb.state [2:0]": state, **lvds(image=gradient(8, 30))}))["d0"] == "tb.q0"
