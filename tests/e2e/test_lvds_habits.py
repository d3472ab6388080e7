"""Right LVDS designs that are unlike our own source. None may get an error or a warning."""
import pytest

from support.captures import at_six_bits, gradient, noise
from support.lvds_link import CLOCK_PS, START_PS, Link, picture

USES = ["panel picture", "panel", "picture", ""]


def assert_clean(panelsim, link, frames, **options):
    for use in USES:
        run = link.check(panelsim, use, **options)
        assert run.status == 0 and not run.rules("error", "warning"), run.stdout + run.stderr
        assert len(run.report["frames"]) == frames, use


def not_checked(run):
    return {entry["rule"] for entry in run.report["not_checked"]}


@pytest.mark.parametrize("blank", [(2, 1), (2, 30), (120, 1), (48, 2)])
@pytest.mark.parametrize("channels", [1, 2])
def test_blanking_of_any_length(panelsim, blank, channels):
    link = Link(blank=blank, channels=channels)
    assert_clean(panelsim, link, 4)
    timing = link.check(panelsim, "").report["timing"]
    assert (timing["h_total"], timing["v_total"]) == (48 + blank[0], 12 + blank[1])


@pytest.mark.parametrize("start", [(0, 0, 5), (0, 0, 50), (0, 6, 20), (0, 11, 20), (0, 11, 60), (0, 14, 0)])
def test_a_capture_that_begins_anywhere(panelsim, start):
    assert_clean(panelsim, Link().cut(start), 3)


@pytest.mark.parametrize("end, frames", [((3, 0, 9), 3), ((3, 5, 55), 3), ((3, 11, 40), 3), ((3, 11, 60), 4)])
def test_a_capture_that_ends_anywhere(panelsim, end, frames):
    assert_clean(panelsim, Link().cut(None, end), frames)


@pytest.mark.parametrize("level", [0, "x", "z"])
@pytest.mark.parametrize("start, end", [((2, 4, 7), (5, 3, 30)), ((2, 1, 0), (5, 7, 0))])
def test_a_clock_that_runs_before_and_after_the_data(panelsim, level, start, end):
    """The counters start and stop in mid-frame, and the drivers are switched off rather than left at x."""
    link = Link(frames=6)
    for name in link.data():
        link.hold(name, level, None, start).hold(name, level and "z", end)
    assert_clean(panelsim, link, 2)


def test_de_that_is_high_during_reset(panelsim):
    link = Link()
    for name in link.data():
        link.hold(name, "x", None, (1,))
    assert_clean(panelsim, link.force("d2", 0, 1, None, (1,)), 2)


@pytest.mark.parametrize("runt", [[0, 1, 0, 1, 0], [0, 1, 0, 0, 1, 0, 1, 0], [0, 1] + [0] * 60, [0, 1, 1, 0] * 3])
def test_a_clock_that_starts_with_a_runt(panelsim, runt):
    link = Link()
    link.wires["clk"][: len(runt)] = runt
    assert_clean(panelsim, link, 4)


def test_a_clock_that_is_restarted_before_video(panelsim):
    assert_clean(panelsim, Link(blank=(16, 9)).hold("clk", 0, (0, -7), (0, -5)), 4)


def test_a_3_to_4_clock_is_1000011_on_the_wire(panelsim):
    """It rises where the 4:3 clock does, two slots before the word. 1100001 would rise one slot later."""
    link = Link()
    clocks = len(link.wires["clk"]) // 7
    link.wires["clk"] = [1, 0, 0, 0, 0, 1, 1] * clocks
    assert_clean(panelsim, link, 4)
    link.wires["clk"] = [1, 1, 0, 0, 0, 0, 1] * clocks
    assert "the clock is 1 slot late" in link.check(panelsim).finding("lvds.wiring")["message"]


@pytest.mark.parametrize("start, frames", [((0, -1), 4), ((0, 5, 10), 3)])
def test_a_second_channel_that_starts_later(panelsim, start, frames):
    link = Link(channels=2)
    for name in ("clk_b", "d0_b", "d1_b", "d2_b", "d3_b"):
        link.hold(name, "z", None, start)
    assert_clean(panelsim, link, frames)


def test_x_where_the_panel_does_not_look(panelsim):
    assert_clean(panelsim, Link(idle="x").force("d3", 0, "x"), 4)


@pytest.mark.parametrize("level", ["x", "z"])
def test_pairs_that_the_panel_does_not_read(panelsim, level):
    link = Link(at_six_bits(gradient()), "jeida-18")
    link.wires["clk_b"] = link.wires["clk"]
    link.wires.update({name: [level] * len(link.wires["clk"]) for name in ("d3", "d0_b", "d1_b", "d2_b")})
    assert_clean(panelsim, link, 4)


def test_a_second_channel_with_a_copy_of_the_first(panelsim):
    link = Link()
    link.wires.update({f"{name}_b": slots for name, slots in link.wires.items()})
    link.check(panelsim).assert_clean(4)


def test_mirrored_slots_are_inferred(panelsim):
    assert_clean(panelsim, Link(mirror=True), 4)


PICTURES = {
    "flat": lambda x, y: (63, 1, 0),
    "red ramp": lambda x, y: (x, 0, 0),
    "ramp in fours": lambda x, y: (4 * x, 4 * y, 4 * (x + y)),
    "top bits only": lambda x, y: (64 * x, 64 * y, 128 * (x ^ y)),
    "bars": lambda x, y: [255 * (x // 12 >> bit & 1) for bit in range(3)],
    "lines": lambda x, y: [255 * (x & 1)] * 3,
    "dithered": lambda x, y: [x // 2 + ((x ^ y) & 1)] * 3,
}


@pytest.mark.parametrize("name", [*PICTURES, "noise"])
@pytest.mark.parametrize("mapping, channels, idle", [("vesa-24", 2, (63, 1, 255)), ("jeida-24", 1, (0, 0, 0))])
def test_no_picture_is_taken_for_a_fault(panelsim, name, mapping, channels, idle):
    image = picture(PICTURES[name], 96) if name in PICTURES else noise(96, 12)
    assert_clean(panelsim, Link(image, mapping, channels, 2, idle=idle), 2)


def test_what_the_picture_cannot_tell_is_not_checked(panelsim):
    bars = Link(picture(PICTURES["bars"]))
    assert {"lvds.mapping", "lvds.wiring"} <= not_checked(bars.check(panelsim, "panel"))
    assert {"lvds.mapping", "lvds.wiring"} & not_checked(bars.check(panelsim)) == {"lvds.mapping"}
    assert {rule for rule in not_checked(Link().check(panelsim)) if "lvds" in rule} == {"lvds.channel_skew"}


def ending_early(backlight_off):
    """Four frames, and five frames' time with the clock alone."""
    link = Link(frames=9).force("d2", 0, 0, (4,))
    if backlight_off:
        link.slow["led_en"] = [(0, 0), (link.time_ps(1), 1), (link.time_ps(backlight_off), 0)]
    return link


def test_video_that_ends_in_an_orderly_power_down(panelsim):
    assert not ending_early(3).check(panelsim, "picture").rules("error", "warning")
    late = ending_early(8).check(panelsim, "picture", tail_ps=100 * CLOCK_PS)
    assert late.finding("lvds.de")["cause"] == "video-stops" and late.status == 1


def test_video_that_ends_before_the_clock_with_no_sign_of_the_backlight(panelsim):
    run = ending_early(None).check(panelsim, tail_ps=100 * CLOCK_PS).assert_clean(4)
    assert run.finding("lvds.de")["severity"] == "note" and "lvds.de" in not_checked(run)


def test_another_address_may_go_unanswered_on_ddc(panelsim):
    """DDC/CI is at 37. With the pull-ups on and VEDID off, a probe for it is no attempt to read the EDID."""
    link = Link()
    bits = [0x6E >> n & 1 for n in range(7, -1, -1)] + [1]
    states = [(1, 1), (1, 0), *((scl, bit) for bit in bits for scl in (0, 1, 0)), (0, 0), (1, 0), (1, 1)]
    for line, name in enumerate(("scl", "sda")):
        link.slow[name] = [(START_PS * n, state[line]) for n, state in enumerate(states)]
    link.slow["vedid"] = [(0, 0)]
    run = link.check(panelsim).assert_clean(4)
    assert len(run.report["ddc"]) == 1 and "ddc.no_ack" in not_checked(run)


@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("idle", ["x", (0, 0, 0), (255, 255, 255)])
@pytest.mark.parametrize("blue", [lambda x, y: 255, lambda x, y: 255 * (y & 1), lambda x, y: 255 * (x // 6 & 1)])
def test_a_regular_blue_is_not_taken_for_de(panelsim, blue, idle, mirror):
    """Blue has the slot that is DE's when the slots are mirrored, and the other way round."""
    run = Link(picture(lambda x, y: (x, y, blue(x, y))), idle=idle, mirror=mirror).check(panelsim, "")
    assert not run.rules("error", "warning") and len(run.report["frames"]) == 4, run.stdout
