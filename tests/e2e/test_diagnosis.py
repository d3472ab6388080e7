"""Which finding leads, and where the trace shows it."""
import re

import pytest


def leaders(run):
    return {f["rule"] for f in run.leading()}


def test_separate_faults_each_lead(panelsim):
    run = panelsim.small_lvds(
        "link.mapping=jeida-24", "limits.power.T3=1ms/-/-", "limits.timing.clock=-/-/60MHz", "fault.clock_error=5"
    )
    assert leaders(run) == {"lvds.mapping", "power.T3", "timing.clock"}
    assert run.finding("picture.bad_pixels")["consequence_of"] == "lvds.mapping"


def test_one_fault_on_two_lanes_leads_once(panelsim, root):
    run = panelsim.sim(root / "vectors/panels/edp.ini", "fault.loss=5", "fault.start=0.7ms", "fault.duration=8ms")
    assert [f["rule"] for f in run.leading()] == ["edp.symbol_errors"]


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


def test_a_failed_training_and_a_missed_frame_are_placed_in_windows(panelsim, root):
    for link, fault, rule in [("edp", "invert=lane1", "training.failed"), ("lvds", "reverse=on", "picture.missing")]:
        run = panelsim.sim(root / f"vectors/panels/{link}.ini", f"fault.{fault}")
        times = map(int, re.findall(r"^#(\d+)", (run.folder / "trace.vcd").read_text(), re.MULTILINE))
        assert sum(abs(time - run.finding(rule)["time_ps"]) < 10**6 for time in times) > 100


def test_a_capture_gets_a_layout_too(panelsim):
    live = panelsim.small_lvds()
    run = panelsim.check(live.folder / "trace.vcd", "--panel", "B116XAN03")
    layout = (run.folder / "capture.gtkw").read_text()
    assert "\nconnector.d0\n" in layout and f" {run.finding('power.T3')['time_ps']} " in layout


@pytest.mark.parametrize("setting, leader", [("backlight.duty=0", "backlight.duty"), ("power.T2=-5ms", "power.T2")])
def test_one_mistake_in_the_sequence_leads_once(panelsim, setting, leader):
    run = panelsim.slow_copy(
        "B156XW04",
        setting,
        "panel.mode=8 32 36 40 48 8 9 10 12",
        "limits.timing.clock=none",
        "limits.timing.h_total=none",
        "limits.timing.v_total=none",
    )
    assert len(run.rules()) == 2 and leaders(run) & run.rules() == {leader}


def test_the_fix_is_for_this_link_and_the_layout_opens_on_the_whole_sequence(panelsim):
    run = panelsim.slow_copy("B156XW04", "power.T3=100ms")
    assert "Usual fix: Wait longer before enabling the backlight.\n" in run.stdout
    assert "[timestart] 0\n" in (run.folder / "trace.gtkw").read_text()


def test_the_timeline_follows_the_lane_that_fails(panelsim, root):
    assert panelsim.sim(root / "vectors/panels/edp.ini", "fault.invert=lane1").stdout.count("lane 1 wants") >= 3


def test_one_frame_is_too_short_for_the_rtl_and_that_is_said(panelsim, root):
    panel = root / "vectors/panels/edp.ini"
    live = panelsim.sim(panel, "trace.detail=frame", "video.pattern=ramp")
    run = panelsim.check(live.folder / "trace.vcd", "--panel", panel, "--rtl", "--expect", live.folder / "frame.png")
    assert "C monitor's" in run.assert_clean(1).finding("picture.disagreement")["message"]
