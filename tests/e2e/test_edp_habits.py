"""Right eDP designs that are unlike our own source. None may get an error or a warning."""
from dataclasses import replace

import pytest

from campaign.cases import USES
from campaign.scoring import judge_right
from second_source import edp_stream
from second_source.edp_driver import Driver
from support.edp_link import check, edp_case

HABITS = {
    "two-state AUX": {"aux_wire": "two-state"},
    "AUX on two signals": {"aux_wire": "split, two-state"},
    "lanes at x while the clock runs": {"lanes_wait_at": b"x", "word_bits": 20},
    "lanes at 0 when they are off": {"off_level": b"0", "ends": "after power-off"},
    "spare lanes at z": {"spare_lanes": True, "lanes": 1, "off_level": b"z"},
    "TPS3 cut off into enhanced framing": {"uses_tps3": True, "enhanced": True, "cuts_patterns": True},
    "TPS2 cut off into default framing": {"uses_tps3": False, "enhanced": False, "cuts_patterns": True},
    "dummies of FF": {"dummy": 0xFF, "begins": "in video"},
    "random dummies under ASSR": {"dummy": None, "assr": True, "records": "dump"},
    "the first SR within the video": {"first_sr": "in video"},
    "no handshake": {"handshake": False},
    "polling before HPD": {"polls_before_hpd": True, "has_hpd": True},
    "serial lanes with spread": {"word_bits": 1, "downspread": True, "begins": "in video"},
    "a dump that begins in training": {"records": "dump", "begins": "before video"},
}


def assert_clean(panelsim, case):
    for options in [*([use] for use in USES), ["panel+picture", "--rtl"]]:
        run = check(panelsim, case, *options)
        assert judge_right(case, run.report) == ("clean", ""), run.stdout


@pytest.mark.parametrize("habits", HABITS.values(), ids=HABITS)
def test_a_habit(panelsim, tmp_path, habits):
    assert_clean(panelsim, edp_case(tmp_path, **habits))


def test_blanking_longer_than_the_line(panelsim, tmp_path):
    def widen(pick, setup):
        setup.mode = setup.panel_mode = replace(setup.mode, h_back=3 * setup.mode.width)

    assert_clean(panelsim, edp_case(tmp_path, widen, records="lanes", lanes=1))


def test_tps4_is_no_stream(panelsim, tmp_path, monkeypatch):
    """Its SR is that of a stream, and 248 scrambled zeros follow it."""
    tps4 = edp_stream.SR + edp_stream.BS * 2 + edp_stream.RESETTING_SR + "\0" * 248
    monkeypatch.setitem(edp_stream.PATTERNS, 3, tps4)
    case = edp_case(tmp_path, records="lanes", uses_tps3=True, lanes=1)
    run = check(panelsim, case).assert_clean(case.recording.whole_frames)
    assert run.events("TPS4")


@pytest.mark.parametrize("address, word", [(0x160, "compression"), (0x111, "multi-stream"), (0x120, "correction")])
def test_what_is_not_modelled_is_not_judged(panelsim, tmp_path, monkeypatch, address, word):
    """The lines do not fit the MSA, as compressed ones would not."""
    configure = Driver.configure
    monkeypatch.setattr(Driver, "configure", lambda self: (configure(self), self.aux.write(address, b"\1")))

    def misfit(pick, setup):
        setup.mistakes["msa_fields"] = {"width": 3 * setup.mode.width}

    run = check(panelsim, edp_case(tmp_path, misfit, lanes=1), "neither")
    reasons = {entry["rule"]: entry["why"] for entry in run.report["not_checked"]}
    assert run.status == 0 and not run.report["frames"], run.stdout
    assert word in reasons["edp.line_length"] and "not modelled" in reasons["edp.msa"]
    assert "picture" not in run.stdout.splitlines()[-1].partition("Not shown")[0]
