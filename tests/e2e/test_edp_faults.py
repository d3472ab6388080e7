"""Faults in other people's eDP links: where each is, and what it is not blamed on."""
import re
from dataclasses import replace

import pytest

from campaign import faults
from second_source import edp_stream
from second_source.edp_stream import BF, RESETTING_SR, SR
from second_source.wires import Damage
from support.edp_link import check, edp_case, mistakes


def causes(run):
    return {finding["cause"] for finding in run.leading()}


@pytest.mark.parametrize("level", [b"x", b"z"])
@pytest.mark.parametrize("word_bits", [1, 10, 40])
def test_unknown_symbols_are_reported_with_their_place(panelsim, tmp_path, level, word_bits):
    def burst(pick, setup):
        setup.damage.append(Damage("unknown-bits", "burst", ("lane1",), (level, 10), (setup.take_frame(), 0.4, 0.6)))

    run = check(panelsim, edp_case(tmp_path, burst, lanes=2, word_bits=word_bits, begins="in video"), "neither")
    assert run.status == 1 and causes(run) == {"unknown-bits"}
    message = run.finding("picture.unknown")["message"]
    assert f"lane 1 is {level.decode()} for" in message and ("line y=" in message or "blanking" in message)


def test_zeros_before_the_first_sr_are_only_a_warning(panelsim, tmp_path):
    run = check(panelsim, edp_case(tmp_path, mistakes(no_idle=True), lanes=1))
    assert run.status == 0 and run.rules("warning") == {"edp.idle"}


@pytest.mark.parametrize("spare_lanes", [False, True])
def test_video_that_stops_under_the_backlight(panelsim, tmp_path, spare_lanes):
    case = edp_case(tmp_path, faults.video_pauses, backlight=True, lanes=1, spare_lanes=spare_lanes, off_level=b"z")
    run = check(panelsim, case, "neither")
    assert run.status == 1 and causes(run) == {"video-stops"}


def test_luma_only_is_not_rgb(panelsim, tmp_path):
    run = check(panelsim, edp_case(tmp_path, mistakes(misc1=0x80), lanes=1), "neither")
    assert run.status == 1 and not run.report["frames"]
    assert "luma only" in run.finding("edp.format")["message"]


@pytest.mark.parametrize("size", [20, 31, 65, 100])
def test_a_transfer_unit_outside_32_to_64(panelsim, tmp_path, size):
    def resize(pick, setup):
        """Half of each unit is fill, and a line has several."""
        slower = int(setup.mode.clock_10khz / edp_stream.load(setup) / 2)
        setup.mode = setup.panel_mode = replace(setup.mode, clock_10khz=slower, width=200)
        setup.mistakes["tu_size"] = size

    run = check(panelsim, edp_case(tmp_path, resize, lanes=1, rate=2700, records="lanes", fill="even", bpc=8))
    assert run.finding("edp.fill")["measured"] == size and causes(run) == {"fill"}


def test_a_scrambler_that_is_reset_by_the_first_sr_of_four(panelsim, tmp_path, monkeypatch):
    """It then steps on BF, BF and the second SR, so the seed comes three symbols before its place."""
    lanes = edp_stream.Stream.lanes
    right, wrong = SR + BF + BF + RESETTING_SR, RESETTING_SR + BF + BF + SR
    monkeypatch.setattr(edp_stream.Stream, "lanes", lambda self: [lane.replace(right, wrong) for lane in lanes(self)])
    run = check(panelsim, edp_case(tmp_path, lanes=1, enhanced=True, dummy=0), "neither")
    assert run.status == 1 and causes(run) == {"scrambler-seed"}
    assert "3 symbols too early" in run.finding("edp.scrambler")["message"]


@pytest.mark.parametrize("bits, severity", [(8, None), (40, "warning"), (100, "error"), (300, "error")])
def test_a_late_lane(panelsim, tmp_path, bits, severity):
    """At 1.62 Gb/s the 5.2 ns that a sink must allow for are 8 bits."""
    def delay(pick, setup):
        setup.damage.append(Damage("skew", "slip", ("lane1",), bits))

    case = edp_case(tmp_path, delay, lanes=2, rate=1620, records="lanes", lane_delays=[0] * 4, begins="in video")
    found = [(finding["cause"], finding["severity"]) for finding in check(panelsim, case).leading()]
    assert found == ([("skew", severity)] if severity else [])


def test_a_later_nack_is_not_blamed_for_an_earlier_fault(panelsim, tmp_path):
    case = edp_case(tmp_path, mistakes(other_seed=True, refused_write=0x116, trouble_comes_late=True), lanes=1)
    run = check(panelsim, case)
    assert [finding["cause"] for finding in run.leading()] == ["scrambler-seed", "nack"]


def test_the_rtl_takes_no_frame_away(panelsim, tmp_path):
    """The receiver waits for an SR, and so misses frames that the pins carry."""
    def spoil(pick, setup):
        setup.damage.append(Damage("bit-errors", "flip_bits", ("lane0",), (20, 1), (setup.take_frame(), 0.1, 0.9)))

    case = edp_case(tmp_path, spoil, lanes=1, records="dump", begins="in video", dummy=0)
    alone, with_rtl = check(panelsim, case), check(panelsim, case, "panel+picture", "--rtl")
    assert any(frame["bad_pixels"] for frame in alone.report["frames"])
    assert with_rtl.report["frames"] == alone.report["frames"] and causes(with_rtl) == {"bit-errors"}


def test_lanes_that_stop_for_good_under_the_backlight(panelsim, tmp_path):
    """The enable's last edge is left out of the capture."""
    case = edp_case(tmp_path, backlight=True, ends="after power-off", records="lanes", supplies=None, lanes=1)
    code = next(option.partition("=")[2] for option in case.recording.options if option.startswith("led_en="))
    text = (tmp_path / "capture.vcd").read_text()
    code = re.search(rf"\$var wire 1 (\S+) {code.rpartition('.')[2]} ", text)[1]
    (tmp_path / "capture.vcd").write_text("\n".join(text.rsplit(f"\n0{code}\n", 1)))
    run = check(panelsim, case, "neither")
    assert run.status == 1 and causes(run) == {"video-stops"}
