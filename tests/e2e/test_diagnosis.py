"""Which finding leads, and where the trace shows it."""
import re

import pytest


def leaders(run):
    return {f["rule"] for f in run.report["findings"] if f["severity"] != "note" and not f["consequence_of"]}


def test_separate_faults_each_lead(panelsim):
    run = panelsim.small_lvds(
        "link.mapping=jeida-24", "limits.power.T3=1ms/-/-", "limits.timing.clock=-/-/60MHz", "fault.clock_error=5"
    )
    assert leaders(run) == {"lvds.mapping", "power.T3", "timing.clock"}
    assert run.finding("picture.bad_pixels")["consequence_of"] == "lvds.mapping"


def test_one_fault_on_two_lanes_leads_once(panelsim, root):
    run = panelsim.sim(root / "vectors/panels/edp.ini", "fault.loss=5", "fault.start=0.7ms", "fault.duration=8ms")
    assert [f["rule"] for f in run.report["findings"] if not f["consequence_of"] and f["severity"] != "note"] == [
        "edp.symbol_errors"
    ]


@pytest.mark.parametrize(
    "link, fault, pin", [("lvds", "fault.invert=d1", "d1"), ("edp", "fault.error_rate=1e-5", "lane0")]
)
def test_a_finding_deep_in_the_video_has_a_marker_and_a_window(panelsim, root, link, fault, pin):
    run = panelsim.sim(root / f"vectors/panels/{link}.ini", fault, "fault.start=0.7ms", "fault.duration=1.2ms")
    layout, trace = ((run.folder / f"trace.{kind}").read_text() for kind in ("gtkw", "vcd"))
    code = re.search(rf"\$var \w+ \d+ (\S) {pin} ", trace)[1]
    changes = [
        int(step.split()[0])
        for step in trace.split("\n#")[1:]
        if re.search(rf"^([01]|b[01]+ ){re.escape(code)}$", step, re.MULTILINE)
    ]
    for finding in run.report["findings"]:
        assert finding["rule"] in layout
    for finding in (run.report["findings"][0], run.finding("picture.bad_pixels")):
        assert min(abs(time - finding["time_ps"]) for time in changes) < 10**6


def test_a_capture_gets_a_layout_too(panelsim):
    live = panelsim.small_lvds()
    run = panelsim.check(live.folder / "trace.vcd", "--panel", "B116XAN03")
    layout = (run.folder / "capture.gtkw").read_text()
    assert "\nconnector.d0\n" in layout and f" {run.finding('power.T3')['time_ps']} " in layout
