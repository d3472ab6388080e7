"""Faults in LVDS captures: each is named, placed, and kept apart from any other."""
import random

import pytest

from support.captures import gradient, noise
from support.lvds_link import CLOCK_PS, Link, picture


def causes(run):
    """Of the findings that lead."""
    return sorted(finding["cause"] or "none" for finding in run.leading())


def assert_near(time_ps, expected_ps, clocks):
    assert abs(time_ps - expected_ps) <= clocks * CLOCK_PS


def with_noise(link, name, count=20):
    """In the colour slots of the active pixels of the first three frames."""
    pick = random.Random(1)
    for _ in range(count):
        at = 7 * link.clock(pick.randrange(3), pick.randrange(12), pick.randrange(48)) + pick.randrange(1, 7)
        link.wires[name][at] ^= 1
    return link


@pytest.mark.parametrize("use", ["panel picture", ""])
@pytest.mark.parametrize(
    "channels, pair, slot, level, words",
    [(1, "d1", 3, "x", "G4 is x at x=21 y=5 of frame 2"), (2, "d3_b", 2, "z", "B6 is z at x=21 y=5 of frame 2")],
)
def test_an_unknown_pixel_is_placed(panelsim, use, channels, pair, slot, level, words):
    link = Link(channels=channels)
    link.wires[pair][7 * link.clock(2, 5, 21) + slot] = level
    run = link.check(panelsim, use)
    finding = run.finding("picture.unknown")
    assert causes(run) == ["unknown-bits"] and f"{words}, in slot {slot} of the pair {pair}" in finding["message"]
    assert_near(finding["time_ps"], link.time_ps(2, 5, 21), 2)
    assert [frame["bad_pixels"] or 0 for frame in run.report["frames"]] == [0, 0, int("picture" in use), 0]


def test_x_is_not_read_as_the_0_that_it_replaces(panelsim):
    run = Link(picture(lambda x, y: (x, y, 0))).force("d1", 0, "x").check(panelsim)
    assert causes(run) == ["unknown-bits"] and run.report["frames"][0]["bad_pixels"] == 48 * 12


@pytest.mark.parametrize("frame", [1, 3])
def test_an_unknown_de_explains_the_lines_that_it_breaks(panelsim, frame):
    run = Link(frames=6).force("d2", 0, "x", (frame, 3, 10), (frame, 7, 0)).check(panelsim)
    assert causes(run) == ["unknown-bits"]
    assert f"DE is x at x=10 y=3 of frame {frame}" in run.finding("picture.unknown")["message"]


def test_a_de_that_is_never_high_but_x(panelsim):
    link = Link()
    link.wires["d2"][::7] = ["x" if de else 0 for de in link.wires["d2"][::7]]
    assert causes(link.check(panelsim, "")) == ["unknown-bits"]


@pytest.mark.parametrize("use", ["panel picture", "panel", ""])
@pytest.mark.parametrize("pair", ["d0", "d2", "d1_b"])
def test_a_pair_that_is_z_throughout_is_open(panelsim, use, pair):
    run = Link(channels=2).hold(pair, "z").check(panelsim, use)
    assert causes(run) == ["lane-stuck"] and f"{pair} is z throughout" in run.leading()[0]["message"]
    assert run.status == 1


@pytest.mark.parametrize("use", ["panel picture", ""])
@pytest.mark.parametrize("start, end", [((2,), (6,)), ((2, 5), (6,)), ((3,), None)])
def test_video_that_stops(panelsim, use, start, end):
    link = Link(frames=9).force("d2", 0, 0, start, end)
    run = link.check(panelsim, use)
    assert causes(run) == ["video-stops"] and run.status == 1
    assert_near(run.finding("lvds.de")["time_ps"], link.time_ps(*start), 4 * link.line)


@pytest.mark.parametrize("use", ["panel picture", ""])
def test_one_short_line_is_only_unsteady(panelsim, use):
    link = Link().force("d2", 0, 0, (1, 7, 47), (1, 7, 48))
    run = link.check(panelsim, use)
    assert causes(run) == ["unstable-timing"] and run.rules("error", "warning") <= {
        "timing.unstable",
        "picture.bad_pixels",
    }
    assert_near(run.finding("timing.unstable")["time_ps"], link.time_ps(1, 7), 2)


def test_random_wrong_bits(panelsim):
    run = with_noise(Link(), "d1").check(panelsim)
    finding = run.finding("picture.bad_pixels")
    assert run.rules() == {"picture.bad_pixels"} and "pair d1" in finding["message"]
    assert (finding["cause"], finding["confidence"]) == ("bit-errors", "likely")


@pytest.mark.parametrize(
    "change", [lambda r, g, b: (r | 4, g, b), lambda r, g, b: (b, g, r), lambda r, g, b: (r ^ (r == 40), g, b)]
)
def test_a_wrong_picture_is_not_blamed_on_the_link(panelsim, change):
    link = Link(picture(lambda x, y: change(*gradient().getpixel((x, y)))))
    link.image = gradient()
    run = link.check(panelsim)
    assert run.rules("error", "warning") == {"picture.bad_pixels"} and causes(run) == ["none"]


def test_black_lines_are_not_blamed_on_several_stuck_pairs(panelsim):
    link = Link(picture(lambda x, y: (5 * x, 5 * x, 0)))
    for name in ("d0", "d1", "d3"):
        link.hold(name, 0, (1, 6), (2,))
    assert causes(link.check(panelsim)) == ["none"]


def test_several_faults_at_once_are_each_named(panelsim):
    link = Link(noise(48, 12), "jeida-24", 2).hold("d0", 0).hold("d3_b", 1).invert("d1").swap("d2", "d1_b")
    run = link.check(panelsim, mapping="vesa-24")
    assert causes(run) == ["lane-stuck", "lane-stuck", "lanes-swapped", "mapping", "pair-inverted"]
    assert all(finding["confidence"] == "certain" for finding in run.leading())


def test_faults_at_different_times_are_each_placed(panelsim):
    link = Link(frames=6).invert("d0", (1, 2, 20), (1, 9)).swap("d1", "d2", (3, 4, 9), (3, 10))
    inverted, swapped = link.check(panelsim).leading()
    assert (inverted["cause"], swapped["cause"]) == ("pair-inverted", "lanes-swapped")
    assert_near(inverted["time_ps"], link.time_ps(1, 2, 20), link.line)
    assert_near(swapped["time_ps"], link.time_ps(3, 4, 9), link.line)
    assert_near(swapped["last_time_ps"], link.time_ps(3, 10), link.line)


@pytest.mark.parametrize(
    "spoil, cause",
    [
        (lambda link: link.invert("d0"), "pair-inverted"),
        (lambda link: link.invert("d2"), "pair-inverted"),
        (lambda link: link.invert("d2", (1, 2), (1, 8)), "pair-inverted"),
        (lambda link: link.force("d2", 4, "x"), "unknown-bits"),
        (lambda link: with_noise(link, "d0"), "bit-errors"),
    ],
)
def test_a_fault_of_the_pairs_does_not_hide_one_of_timing(panelsim, spoil, cause):
    run = spoil(Link(frames=6)).stretch((3, 5, 60), 3).check(panelsim)
    assert causes(run) == sorted([cause, "unstable-timing"])


@pytest.mark.parametrize("skew_clocks", [-2.4, 1.3])
@pytest.mark.parametrize("pairs", [("d0", "d2_b"), ("d2", "d1_b")])
def test_pairs_exchanged_between_skewed_channels(panelsim, pairs, skew_clocks):
    link = Link(channels=2).swap(*pairs)
    link.delays_ps = {name: round(skew_clocks * CLOCK_PS) for name in link.wires if name.endswith("_b")}
    run = link.check(panelsim)
    assert causes(run) == ["lanes-swapped"] and " and ".join(pairs) in run.leading()[0]["message"]


def test_a_fault_is_named_from_less_than_a_frame(panelsim):
    run = Link(noise(48, 12)).invert("d1").cut((0, 3, 20), (0, 10)).check(panelsim)
    assert causes(run)[-1] == "pair-inverted"


def slope(x, y):
    return 2 * x + y, 250 - 2 * x, 10 + 2 * x + 4 * y


@pytest.mark.parametrize(
    "make, panel, cause",
    [
        (lambda image: Link(image, "jeida-24"), {"mapping": "vesa-24"}, "mapping"),
        (lambda image: Link(image, "vesa-24", 2), {"mapping": "jeida-24"}, "mapping"),
        (lambda image: Link(image, mirror=True), {"mirror": "off"}, "mirror"),
        (lambda image: Link(image).invert("d3"), {}, "pair-inverted"),
        (lambda image: Link(image, channels=2).invert("d2_b"), {}, "pair-inverted"),
        (lambda image: Link(image).swap("d0", "d2"), {}, "lanes-swapped"),
        (lambda image: Link(image).invert("d2", (2, 3), (2, 9)), {}, "pair-inverted"),
    ],
)
def test_a_guess_without_the_picture_is_marked_likely(panelsim, make, panel, cause):
    run = make(picture(slope, 96)).check(panelsim, "panel", **panel)
    assert [(finding["cause"], finding["confidence"]) for finding in run.leading()] == [(cause, "likely")]


def test_a_clock_glitch_in_video(panelsim):
    link = Link()
    link.wires["clk"][7 * link.clock(2, 4, 10) + 3] = 1
    run = link.check(panelsim)
    assert {finding["rule"] for finding in run.leading()} == {"lvds.clock"}
    assert_near(run.finding("lvds.clock")["time_ps"], link.time_ps(2, 4, 10), 12)


def test_only_the_picture_tells_an_open_d3_from_a_source_of_three_pairs(panelsim):
    link = Link().hold("d3", "z")
    assert causes(link.check(panelsim)) == ["lane-stuck"]
    (finding,) = link.check(panelsim, "panel").leading()
    assert (finding["cause"], finding["confidence"], finding["severity"]) == ("mapping", "likely", "error")


@pytest.mark.parametrize("use", ["panel picture", "panel"])
def test_de_missing_on_both_channels_is_not_two_dead_pairs(panelsim, use):
    link = Link(picture(lambda x, y: (3 * x, 5 * x, 0)), channels=2).force("d2", 0, 0).force("d2_b", 0, 0)
    assert causes(link.check(panelsim, use)) == ["de"]


@pytest.mark.parametrize("use", ["panel", ""])
def test_hs_is_not_taken_for_de_when_a_frame_is_too_long(panelsim, use):
    """HS is low for just the horizontal blanking, so it has the width and the pitch of the lines."""
    link = Link()
    link.wires["d2"][2::7] = [int(clock % link.line < 48) for clock in range(len(link.wires["d2"]) // 7)]
    assert causes(link.stretch((2,), 2 * link.line).check(panelsim, use)) == ["unstable-timing"]


def test_a_pause_does_not_hide_a_fault_of_the_pairs(panelsim):
    link = Link(picture(lambda x, y: (255, 0, 255)), frames=12, mirror=True).force("d2", 6, 0, (2,), (10,))
    assert causes(link.check(panelsim, mirror="off")) == ["mirror", "video-stops"]


def test_a_short_frame_does_not_misplace_the_lines_of_another(panelsim):
    link = Link(noise(48, 12), frames=6).swap("d0", "d2", (1, 2), (1, 10))
    for slots in link.wires.values():
        del slots[link.slots((3, 4, 60), (3, 4, 62))]
    assert causes(link.check(panelsim)) == ["lanes-swapped", "unstable-timing"]


@pytest.mark.parametrize("level", [0, 1, "z", "x"])
@pytest.mark.parametrize("since, word", [((), "never moves"), (((2, 3),), "stops")])
def test_data_that_goes_on_without_its_clock(panelsim, level, since, word):
    link = Link().hold("clk", level, *since)
    link.slow = {"vdd": [(0, 0), (1000, 1)]}
    for use in ("panel picture", ""):
        (finding,) = link.check(panelsim, use).leading()
        assert (finding["severity"], finding["cause"]) == ("error", "lane-stuck")
        assert f"clk {word}" in finding["message"]


def test_a_clock_that_is_x_for_two_lines(panelsim):
    link = Link(frames=6).hold("clk", "x", (2, 3), (2, 5))
    (finding,) = link.check(panelsim).leading()
    assert finding["cause"] == "unknown-bits" and finding["time_ps"] == link.time_ps(2, 3)


@pytest.mark.parametrize("frames_left, causes", [(1, []), (3, ["video-stops"])])
def test_a_link_that_stops_for_good_under_the_backlight(panelsim, frames_left, causes):
    link = Link()
    link.slow = {"led_en": [(0, 0), (link.time_ps(1), 1)]}
    run = link.check(panelsim, "", tail_ps=frames_left * link.frame * CLOCK_PS)
    assert [finding["cause"] for finding in run.leading()] == causes


def test_video_that_stops_after_one_frame_with_no_panel(panelsim):
    """One frame does not show the blanking, but none is many times as long as the picture."""
    run = Link(frames=20).force("d2", 0, 0, (1,)).check(panelsim, "picture")
    assert [(finding["cause"], finding["confidence"]) for finding in run.leading()] == [("video-stops", "likely")]


def test_de_that_stays_high_to_the_end_of_a_small_mode(panelsim):
    run = Link(frames=6).force("d2", 0, 1, (3,)).check(panelsim, "")
    assert run.status == 1 and "DE stays high" in run.finding("lvds.de")["message"]


@pytest.mark.parametrize("frame, y", [(0, 0), (3, 11)])
def test_a_short_line_at_either_end_of_the_capture(panelsim, frame, y):
    run = Link().force("d2", 0, 0, (frame, y, 47), (frame, y, 48)).check(panelsim, "")
    assert run.status == 1 and [finding["cause"] for finding in run.leading()] == ["unstable-timing"]


def test_a_frame_that_is_longer_by_part_of_a_line(panelsim):
    run = Link().stretch((1, 13, 5), 7).check(panelsim, "")
    assert run.status == 1 and "from 208 to 215" in run.finding("timing.unstable")["message"]


@pytest.mark.parametrize("channels, wires", [(1, ["d3"]), (2, ["d0_b", "d1_b", "d2_b", "d3_b"])])
def test_pairs_that_are_always_x_are_not_passed_over(panelsim, channels, wires):
    link = Link(mapping="jeida-24", channels=channels)
    for wire in wires:
        link.hold(wire, "x")
    assert "is x throughout" in link.check(panelsim, "").finding("picture.unknown")["message"]
    assert link.check(panelsim, "picture").rules("warning", "error")
