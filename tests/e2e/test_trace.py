"""The trace that a run writes, and the symbol dump."""
import re

import pytest


def changes_of(lines, name):
    """The numbers of the lines that give the signal a level."""
    code = next(line.split()[3] for line in lines if line.startswith("$var") and line.split()[4] == name)
    pattern = re.compile(r"(b[01]+ |[01])" + re.escape(code))
    return [number for number, line in enumerate(lines) if pattern.fullmatch(line)]


def check_altered(panelsim, lines, number, line):
    path = panelsim.folder / "altered.vcd"
    path.write_text("\n".join(lines[:number] + [line] + lines[number + 1 :]) + "\n")
    return panelsim.check(path)


def flipped(line):
    return line[:-3] + "10"[int(line[-3])] + line[-2:] if line[0] == "b" else "10"[int(line[0])] + line[1:]


@pytest.fixture
def lines(panelsim):
    run = panelsim.small_edp("cable.loss=0").assert_clean()
    assert panelsim.check(run.folder / "trace.vcd").status == 0
    return (run.folder / "trace.vcd").read_text().splitlines()


def test_one_altered_lane_value_fails_the_check(panelsim, lines):
    numbers = changes_of(lines, "lane0")
    for number in numbers[len(numbers) // 20 :: len(numbers) // 10]:
        assert "edp.symbol_errors" in check_altered(panelsim, lines, number, flipped(lines[number])).rules()


def test_one_altered_aux_edge_fails_the_check(panelsim, lines):
    numbers = changes_of(lines, "aux")
    for number in numbers[101 :: len(numbers) // 10]:
        assert check_altered(panelsim, lines, number, flipped(lines[number])).rules() & {"aux.syntax", "aux.jitter"}
    number = numbers[20]
    moved = check_altered(panelsim, lines, number - 1, f"#{int(lines[number - 1][1:]) + 60000}")
    assert moved.rules() == {"aux.jitter"}


def test_the_trace_names_what_happens(panelsim):
    run = panelsim.small_edp("link.rate=2700", "panel.rate=2700")
    texts = {
        line[1:-2].replace("\\040", " ")
        for line in (run.folder / "trace.vcd").read_text().splitlines()
        if line[0] == "s"
    }
    assert {"W 102=00", "TPS2 swing 0 pre 1", "EQ done", "K28.5", "D10.2", "SR", "SS", "BE", "FE"} <= texts
    layout = (run.folder / "trace.gtkw").read_text()
    assert "connector.lane3[19:0]" in layout and "first SR" in layout and "MSA" in layout


@pytest.mark.parametrize("detail", ["frame", "all"])
def test_a_detailed_trace_holds_the_picture(panelsim, detail):
    run = panelsim.small_edp(
        "link.rate=1620", "link.lanes=1", f"trace.detail={detail}", "panel.mode=40 61 70 80 120 240 242 244 250"
    ).assert_clean()
    check = panelsim.check(run.folder / "trace.vcd")
    assert check.status == 0 and check.picture() == run.picture()
    assert len(check.report["frames"]) == (1 if detail == "frame" else len(run.report["frames"]))


def test_without_a_trace_no_old_one_is_left(panelsim):
    run = panelsim.small_edp()
    panelsim.runs = 0
    assert "trace.mismatch" in [n["rule"] for n in panelsim.small_edp("trace.detail=off").report["not_checked"]]
    assert not list(run.folder.glob("trace*"))


@pytest.mark.parametrize("lanes", [1, 2, 4])
def test_a_symbol_dump_reads_back(panelsim, lanes):
    run = panelsim.small_edp("link.rate=2700", f"link.lanes={lanes}", "video.pattern=ramp", "--dump-link", "a.u16")
    check = panelsim.check("a.u16", "--rtl", "--expect", run.folder / "frame.png").assert_clean()
    assert check.report["link"] == run.report["link"]
