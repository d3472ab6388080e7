"""The LVDS source, cable and receiver, on a tiny mode."""
import itertools

import pytest

from support.captures import SLOTS

CASES = itertools.product(SLOTS, (1, 2), ("off", "on"), ("4:3", "3:4"))


@pytest.mark.parametrize("seed, case", enumerate(CASES))
def test_every_format_at_every_phase(panelsim, seed, case):
    mapping, channels, mirror, shape = case
    width = 34 + 6 * seed
    mode = (
        f"{50 + seed} {width} {width + 4} {width + 8} {width + 20} 9 10 11 13 "
        + ["+hsync -vsync", "-hsync +vsync"][seed % 2]
    )
    for phase in range(7):
        run = panelsim.small_lvds(
            f"panel.mapping={mapping}",
            f"panel.channels={channels}",
            f"panel.mirror={mirror}",
            f"link.clock_shape={shape}",
            f"cable.phase={phase}",
            f"panel.mode={mode}",
            f"link.syncs={'on' if phase % 2 else 'off'}",
            f"link.spread={phase % 3}",
            f"run.serial_frames={phase % 3}",
            "video.pattern=noise",
        ).assert_clean()
        assert (run.report["timing"]["h_active"], run.report["timing"]["v_total"]) == (width, 13)


@pytest.mark.parametrize("channels", [1, 2])
def test_the_deserializer_and_the_word_entry_give_the_same_pixels(panelsim, channels):
    """Even wrong ones: the skew is past the margin."""
    serial, words = (
        panelsim.small_lvds(
            f"panel.channels={channels}",
            f"run.serial_frames={frames}",
            "cable.d1_skew=1.75ns" if channels == 2 else "cable.d1_skew=750ps",
            "cable.jitter=100ps",
        ).report["frames"]
        for frames in (1000, 0)
    )
    assert serial == words and len(serial) > 3 and all(frame["bad_pixels"] for frame in serial)


@pytest.mark.parametrize("megahertz, jitter", [(40, 0), (76.3, 0), (76.3, 100), (87.41, 50)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_skew_sweep_finds_the_margin_of_the_formula(panelsim, megahertz, jitter, sign):
    def run(skew):
        return panelsim.small_lvds(
            f"panel.mode={megahertz} 64 72 80 120 24 26 28 32",
            "video.pattern=noise",
            f"cable.d0_skew={sign * skew}ps",
            f"cable.jitter={jitter}ps",
            "trace.detail=off",
        )

    good, bad = 0, 2048
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (good, middle) if any(f["bad_pixels"] for f in run(middle).report["frames"]) else (middle, bad)
    assert good == pytest.approx((1e6 / megahertz / 7 - 700) / 2 - jitter, abs=2)
    assert not run(good - 2).rules() and "lvds.skew" in run(bad + 2).rules()


@pytest.mark.parametrize("clocks, passes", [(-3, True), (0.5, True), (3, True), (4, False), (-4, False)])
def test_channels_are_lined_up_within_three_clocks(panelsim, clocks, passes):
    run = panelsim.small_lvds("panel.channels=2", f"cable.channel_skew={clocks * 1e3 / 35}ns")
    assert run.rules() == (set() if passes else {"lvds.channel_skew", "picture.bad_pixels"})


def test_lock_is_lost_and_regained_without_a_reset(panelsim):
    run = panelsim.small_lvds("panel.channels=2", "fault.open=clk_b", "fault.start=0.2ms", "fault.duration=0.2ms")
    frames = run.report["frames"]
    assert "picture.missing" in run.rules() and "lvds.clock" in run.rules()
    assert frames[0]["bad_pixels"] == 0 and [frame["bad_pixels"] for frame in frames[-3:]] == [0, 0, 0]
    assert max(b["time_ps"] - a["time_ps"] for a, b in zip(frames, frames[1:])) > 0.2e9


def test_an_edid_that_does_not_answer(panelsim):
    run = panelsim.small_lvds("fault.open=sda")
    assert run.rules() == {"ddc.no_ack"} and len(run.report["ddc"]) == 5
