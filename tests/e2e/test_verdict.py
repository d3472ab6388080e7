"""A verdict claims only what was seen."""
import pytest


@pytest.fixture
def supply(tmp_path):
    path = tmp_path / "supply.csv"
    path.write_text("Time [s],vdd\n0,0\n1,1\n2,0\n2.49,1\n3,0\n3.001,1\n4,0\n5,0\n")
    return path


@pytest.fixture
def lvds(panelsim, root):
    run = panelsim.sim(root / "vectors/panels/lvds.ini", "trace.detail=frame", "video.pattern=ramp")
    return run.folder


def test_each_rule_of_the_link_is_listed_once(panelsim, supply):
    report = panelsim.check(supply, "--panel", "B116XAN03").report
    listed = report["checked"] + [entry["rule"] for entry in report["not_checked"]]
    known = [line.split()[0] for line in panelsim("explain").stdout.split("Causes:")[0].strip().splitlines()]
    assert len(listed) == len(set(listed))
    assert {"power.T7"} == {rule for rule in report["checked"] if not rule.startswith("trace.")}
    assert {rule for rule in known if rule.startswith(("lvds.", "timing.", "link.", "picture."))} <= set(listed)
    assert "electrical.driven_while_off" in listed and "aux.nack" not in listed


def test_a_finding_keeps_its_worst_value_and_its_last_time(panelsim, supply):
    finding = panelsim.check(supply, "--panel", "B116HAN05").finding("power.T12")
    assert (finding["measured"], finding["count"], finding["confidence"]) == (0.001, 2, "certain")
    assert (finding["time_ps"], finding["last_time_ps"]) == (2e12, 3e12)


def test_the_last_line_says_what_was_verified(panelsim, lvds):
    verified, lacking = panelsim.check(lvds / "trace.vcd").stdout.splitlines()[-1].split("Not shown")
    assert verified.startswith("PASS") and "lvds" in verified and "picture (no --expect)" in lacking
    last = panelsim.check(lvds / "trace.vcd", "--expect", lvds / "frame.png").stdout.splitlines()[-1]
    assert "picture (every pixel of" in last.split("Not shown")[0]


@pytest.mark.parametrize(
    "names, status",
    [("lvds", 0), ("LVDS, timing", 0), ("lvds,aux", 1), ("picture", 1), ("lvds.clock", 0), ("timing.active", 1)],
)
def test_require(panelsim, lvds, names, status):
    run = panelsim.check(lvds / "trace.vcd", "--require", names)
    assert (run.status, run.rules()) == (status, {"check.required"} if status else set())


def test_require_in_a_simulation(panelsim):
    panelsim.small_edp("--require", "picture,training", "--require", "trace").assert_clean()
    assert panelsim.small_edp("--require", "trace", "trace.detail=off").rules() == {"check.required"}


@pytest.mark.parametrize("names", ["pictures", "", "power.T99"])
def test_an_unknown_requirement_is_refused(panelsim, supply, names):
    panelsim.check(supply, "--require", names).assert_refused("--require")


def test_a_link_without_a_whole_frame_never_passes_in_silence(panelsim, root):
    trace = panelsim.sim(root / "vectors/panels/lvds.ini", "trace.detail=all").folder / "trace.vcd"
    text = trace.read_text()
    trace.write_text(text[: text.index("\n#", len(text) // 5) + 1])
    run = panelsim.check(trace)
    assert (run.report["frames"], run.rules("warning")) == ([], {"picture.missing"})
    assert "no whole frame" in run.stdout.splitlines()[-1]
    assert panelsim.check(trace, "--require", "picture").rules() == {"check.required"}
