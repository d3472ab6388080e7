"""Timings that break no single row of a datasheet's table, and are still not the panel's."""
import json

import pytest

WIDTH, HEIGHT = 64, 24  # tests/data/small-lvds.ini has 70 MHz and 120x32


def modeline(mhz, h_total, v_total, width=WIDTH, height=HEIGHT):
    return f"video.mode={mhz} {width} {width + 2} {width + 4} {h_total} {height} {height + 1} {height + 2} {v_total}"


# B116HAN05, 6.3.1 note 2: 149.1 MHz / 60 Hz is 2,485,000 pixels in a frame.
@pytest.mark.parametrize(
    "h_total, v_total, rules",
    [(2236, 1111, set()), (2237, 1111, {"timing.h_total"}), (2080, 1194, set()), (2080, 1195, {"timing.v_total"})],
)
def test_the_greatest_totals(panelsim, h_total, v_total, rules):
    mode = modeline(144, h_total, v_total, 1920, 1080)
    run = panelsim.sim("B116HAN05", mode, "video.frames=1", "trace.detail=off", "power.T8=1ms")
    assert run.rules("error", "warning") == run.rules() == rules


@pytest.mark.parametrize(
    "timing, rules",
    [
        ((72, 124, 33), set()),
        ((76, 130, 32), set()),
        ((90, 140, 35), {"timing.clock"}),
        ((55, 110, 30), {"timing.clock"}),
        ((70, 150, 32), {"timing.h_total"}),
        ((70, 120, 40), {"timing.v_total"}),
        ((66, 140, 37), {"timing.frame_rate"}),
        ((75, 120, 32), {"timing.clock"}),
    ],
)
def test_a_mode_far_from_the_panels_is_a_warning(panelsim, timing, rules):
    run = panelsim.small_lvds(modeline(*timing))
    assert run.status == 0 and run.rules("warning") == rules


def test_one_channel_into_two_is_not_taken_for_unhalved_porches(panelsim):
    run = panelsim.small_lvds("panel.channels=2", "link.channels=1")
    assert [finding["cause"] for finding in run.leading()] == ["channels"]


def test_a_limit_replaces_the_comparison(panelsim):
    panelsim.small_lvds(modeline(80, 138, 32), "limits.timing.clock=60MHz/-/80MHz").assert_clean()


def edid_with(panelsim, tmp_path, descriptor):
    """A 32x8 panel of 48x26 at 1 MHz, so 801 Hz and 20.8 kHz, with a second descriptor."""
    shown = panelsim("show", "B156XW04", "--set", "panel.mode=1 32 36 40 48 8 9 10 26", "--json")
    edid = bytearray.fromhex(json.loads(shown.stdout)["edid"])
    edid[72:90] = descriptor(edid[54:72])
    edid[127] = -sum(edid[:127]) & 255
    (tmp_path / "edid.bin").write_bytes(edid)
    return "edid.bin"


@pytest.mark.parametrize("v_total, rules", [(42, set()), (69, set()), (75, {"timing.v_total"})])
def test_the_edids_range_limits_are_right(panelsim, tmp_path, v_total, rules):
    # 45 + 255 to 255 + 255 Hz, 20 to 21 kHz, and up to 10 MHz
    edid = edid_with(panelsim, tmp_path, lambda _: bytes([0, 0, 0, 0xFD, 3, 45, 255, 20, 21, 1, 1, 10, *b" " * 6]))
    assert panelsim.sim(edid, modeline(1, 48, v_total, 32, 8)).rules("error", "warning") == rules


def test_any_mode_of_the_edid_is_right(panelsim, tmp_path):
    edid = edid_with(panelsim, tmp_path, lambda first: bytes([200, 0]) + first[2:])
    panelsim.sim(edid, "video.mode=edid2").assert_clean()
    assert panelsim.sim(edid, modeline(1.5, 48, 26, 32, 8)).finding("timing.clock")["cause"] == "pixel-clock"


@pytest.mark.parametrize("percent, rules", [(0.005, set()), (0.02, {"timing.clock"})])
def test_a_clock_that_is_set_on_its_limit(panelsim, percent, rules):
    run = panelsim.small_lvds("limits.timing.clock=-/-/70MHz", f"fault.clock_error={percent}")
    assert run.rules("error", "warning") == rules


@pytest.mark.parametrize(
    "settings, leader",
    [
        (["fault.clock_error=-10", "limits.timing.clock=65MHz/-/-"], "timing.clock"),
        ([modeline(70, 140, 32), "limits.timing.h_total=-/-/130"], "timing.h_total"),
    ],
)
def test_the_frame_rate_follows_the_clock_or_the_totals(panelsim, settings, leader):
    run = panelsim.small_lvds("limits.timing.frame_rate=18kHz/-/-", *settings)
    assert run.finding("timing.frame_rate")["consequence_of"] == leader and len(run.leading()) == 1


def test_a_wrong_clock_keeps_its_cause_beside_lines_that_cannot_be_read(panelsim):
    run = panelsim.small_lvds("limits.timing.clock=65MHz/-/75MHz", "fault.clock_error=20", "fault.invert=d2")
    assert {finding["cause"] for finding in run.leading()} == {"pair-inverted", "pixel-clock"}


def test_the_clock_of_another_size_of_picture_follows_from_that(panelsim):
    run = panelsim.small_lvds("limits.timing.clock=65MHz/-/75MHz", modeline(40, 80, 28, 48, 20))
    assert [finding["cause"] for finding in run.leading()] == ["wrong-mode"]


def test_the_timing_of_another_panel_follows_from_the_mismatch(panelsim):
    brief = ["limits.power.T3=none", "limits.power.T4=none", "video.frames=1", "trace.detail=off"]
    run = panelsim.sim("B116XAN03", "link.panel=B156XW04", "limits.timing.clock=75MHz/-/-", *brief)
    assert run.finding("timing.clock")["consequence_of"] == "link.mismatch"
