"""Captures of the plainest reasons for a dark panel, which leave few or no frames to judge."""
from array import array

import pytest

from support.captures import aux_conversation, aux_edges, edges, gradient, inverse, lvds_streams, noise, write_vcd

SLOT = 2000
LINE = 64 * 7  # slots
PANEL = "[panel]\nlink = lvds\nmode = 71.43 48 52 56 64 12 13 14 15\nmapping = vesa-24\n"
TRAINING = ["800100010a81", "00", "800102012100", "00", "wait", "90020202", "00010000"]
TRAINING += ["800102012200", "00", "wait", "90020202", "00070001"]


@pytest.fixture
def pairs(panelsim, tmp_path):
    """`de` gives each DE bit from the true one and the line's number. The clock is `late` by some slots."""

    def check(*options, de=lambda bit, line: bit, late=0, image=gradient()):
        clock, data = lvds_streams(image, "vesa-24", frames=14)
        data[2][::7] = [de(bit, 7 * index // LINE) for index, bit in enumerate(data[2][::7])]
        wires = zip(["clk", "d0", "d1", "d2", "d3"], [clock[-late:] + clock[:-late], *data])
        (tmp_path / "panel.ini").write_text(PANEL)
        image.save(tmp_path / "sent.png")
        capture = write_vcd(tmp_path / "pairs.vcd", {name: edges(bits, SLOT, 5000) for name, bits in wires}, tail=0)
        return panelsim.check(capture, "--panel", "panel.ini", *options)

    return check


@pytest.fixture
def pins(panelsim, tmp_path):
    return lambda signals, *options, **style: panelsim.check(write_vcd(tmp_path / "a.vcd", signals, **style), *options)


def leading(run):
    found = run.leading()
    assert len(found) == 1, run.stdout
    return found[0]["rule"], found[0]["cause"], found[0]["message"]


def test_the_capture_is_good_until_it_is_spoiled(pairs):
    pairs("--expect", "sent.png").assert_clean(frames=14)


@pytest.mark.parametrize(
    "de, cause, words",
    [
        (lambda bit, line: 0, "de", "never rises"),
        (lambda bit, line: 1, "de", "stays high"),
        (lambda bit, line: bit * (line < 33), "video-stops", "video stops"),
    ],
)
def test_de_that_is_missing(pairs, de, cause, words):
    found = leading(pairs(de=de, image=noise(48, 12)))
    assert found[:2] == ("lvds.de", cause) and words in found[2]


def test_no_vertical_blanking(pins, tmp_path):
    clock, data = lvds_streams(noise(48, 40), "vesa-24", frames=1)
    (tmp_path / "panel.ini").write_text(PANEL)
    wires = {
        name: edges(bits[: 40 * LINE], SLOT) for name, bits in zip(["clk", "d0", "d1", "d2", "d3"], [clock, *data])
    }
    assert "no vertical blanking" in pins(wires, "--panel", "panel.ini", tail=0).finding("lvds.de")["message"]


@pytest.mark.parametrize("options", [[], ["--expect", "sent.png"]])
def test_de_that_is_active_low(pairs, options):
    rule, cause, message = leading(pairs(*options, de=lambda bit, line: 1 - bit))
    assert (rule, cause) == ("lvds.wiring", "de") and "active low" in message


@pytest.mark.parametrize("options", [[], ["--expect", "sent.png"]])
@pytest.mark.parametrize("late, words", [(1, "1 slot late"), (2, "2 slots late"), (6, "1 slot early")])
def test_a_rotated_clock_pattern(pairs, options, late, words):
    assert f"the clock is {words}" in leading(pairs(*options, late=late))[2]


def test_a_stated_mapping_is_held_against_the_panel(pairs):
    assert leading(pairs("link.mapping=jeida-24"))[:2] == ("lvds.mapping", "mapping")
    assert pairs("link.mapping=vesa-24").status == 0


def test_aux_at_a_coarse_sampling_rate_is_no_error(pins):
    sampled = [(round(time // 41667 * 41.667) * 1000, bit) for time, bit in aux_conversation(TRAINING, half=497_300)]
    run = pins({"aux": sampled})
    assert run.status == 0 and "sampling" in run.finding("aux.jitter")["message"]


def test_aux_with_its_legs_crossed(pins):
    assert leading(pins({"aux": inverse(aux_conversation(TRAINING))}))[:2] == ("aux.syntax", "pair-inverted")


def test_aux_at_half_rate(pins):
    assert pins({"aux": aux_conversation(TRAINING[:2], half=10**6)}).rules() == {"aux.rate"}


def test_aux_with_a_signal_for_each_direction(pins):
    signals = {"tx": [(0, 0)], "rx": [(0, 0)]}
    for number, message in enumerate(["90000002", "00110a82"] * 2):
        signals["rx" if number % 2 else "tx"] += aux_edges(bytes.fromhex(message), 10**7 + number * 120 * 10**6)
    run = pins(signals, tail=10**9)
    assert (
        run.status == 0 and [entry["reply"].replace(" ", "").lower() for entry in run.report["aux"]] == ["00110a82"] * 2
    )


@pytest.mark.parametrize(
    "messages, rules",
    [
        (TRAINING, {"training.order"}),
        (TRAINING[:-1] + ["00010000"], {"training.failed"}),
        (TRAINING + ["8001020000", "00", "90020202", "00070001"], set()),
        (TRAINING + ["8001020000", "00", "90020202", "00000080"], {"training.lost"}),
    ],
)
def test_what_the_source_leaves_undone_on_aux(pins, messages, rules):
    assert pins({"aux": aux_conversation(messages)}, tail=150 * 10**9).rules("error", "warning") == rules


@pytest.mark.parametrize("enable, rules", [([(0, 0)], {"backlight.enable"}), ([(0, 0), (3 * 10**11, 1)], set())])
def test_a_backlight_that_is_never_enabled(pins, enable, rules):
    signals = {"vdd": [(0, 0), (10**9, 1)], "video_valid": [(0, 0), (2 * 10**10, 1)], "led_en": enable}
    assert pins(signals, tail=10**12).rules("error", "warning") == rules


@pytest.mark.parametrize("heading", ["Time [ms],VDD [mV]", "Time,VDD\n(ms),(mV)"])
def test_a_supply_in_millivolts(panelsim, tmp_path, heading):
    rows = [f"{ms},{min(ms, 4) * 700}" for ms in range(50)]
    (tmp_path / "scope.csv").write_text("\n".join([heading, *rows, ""]))
    assert panelsim.check("scope.csv", "--panel", "B116XAN03").finding("electrical.vdd")["measured"] == pytest.approx(
        2.8
    )


@pytest.mark.parametrize("link, fault", [("lvds", "invert=lane0"), ("lvds", "open=d0_b"), ("edp", "stuck=lane3")])
def test_a_fault_on_a_wire_that_is_not_there(panelsim, root, link, fault):
    panelsim.sim(root / f"vectors/panels/{link}.ini", f"fault.{fault}").assert_refused(
        "has no wire", fault.split("=")[1]
    )


def code(bits):
    """From "abcdeifghj", the order on the wire."""
    return int(bits[::-1], 2)


@pytest.fixture
def symbols(panelsim, tmp_path):
    def check(codes, *options):
        (tmp_path / "changed.u16").write_bytes(array("H", codes).tobytes())
        return panelsim.check("changed.u16", "link.lanes=1", *options)

    return check


@pytest.fixture
def stream(panelsim, tmp_path):
    """One lane, from training to video."""
    panelsim.small_edp("link.lanes=1", "link.rate=2700", "video.bpc=6", "--dump-link", "link.u16").assert_clean()
    return array("H", (tmp_path / "link.u16").read_bytes())


def test_words_in_the_wrong_order(symbols, stream):
    mirrored = [code(f"{value:010b}") for value in stream]
    for codes, exchange, words in (
        (mirrored, 0, "each symbol's ten bits"),
        (mirrored, 1, "20-bit word"),
        (mirrored, 3, "40-bit word"),
        (stream, 1, "two symbols"),
    ):
        _, cause, message = leading(symbols([codes[n ^ exchange] for n in range(len(codes) & ~3)]))
        assert cause == "bit-order" and words in message


def test_lanes_that_never_carry_video(symbols):
    assert leading(symbols([code("0101010101")] * 9000))[::2] == (
        "edp.no_video",
        "the lanes get no further than TPS1, and never carry video",
    )
    assert leading(symbols([code("1001110100")] * 9000))[:2] == ("edp.scrambler", "unscrambled")
    # D1.1 is unbalanced, so it cannot follow itself.
    assert "wrong disparity" in symbols([code("0111011001")] * 40000).finding("edp.no_video")["message"]


def test_a_reset_before_the_stream_is_no_error(symbols, stream):
    first_sr = round(symbols(stream).events("first SR")[0]["time_ps"] * 270e-6)
    run = symbols([0] * 40 + [*stream[first_sr - 4 :]], "--rtl")
    assert run.status == 0 and len(run.report["frames"]) >= 3, run.stdout


def test_lanes_alone_are_held_against_the_panel(panelsim, root):
    panelsim.small_edp("link.lanes=4", "link.rate=2700", "--dump-link", "link.u16").assert_clean()
    assert (
        "4 lanes"
        in panelsim.check("link.u16", "--panel", root / "vectors/panels/edp.ini").finding("training.link")["message"]
    )


@pytest.mark.parametrize("link", ["edp", "lvds"])
@pytest.mark.parametrize("setting", ["backlight.duty=100", "backlight.pwm_hz=50"])
def test_a_slow_or_steady_pwm_is_not_taken_for_one_without_power(panelsim, root, link, setting):
    panelsim.sim(root / f"vectors/panels/{link}.ini", setting).assert_clean()
