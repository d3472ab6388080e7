"""Bad days: a full disk, absurd sizes, hostile names, and files as people save them."""
import json
import os
import pty
import signal
import subprocess
import time
import zlib
from html.parser import HTMLParser

import pytest
from PIL import Image

from conftest import PANELSIM
from support import captures

QUICK = 'panelsim sim "$ROOT/vectors/panels/lvds.ini"'
HOSTILE = "</title></script><img src=x onerror=alert(1)>'\"*/ $finish; `x \\ %s%n{}"


def test_a_full_disk_leaves_the_old_results(shell, tmp_path):
    shell(f"{QUICK} --out run")
    before = {path.name: path.read_bytes() for path in (tmp_path / "run").iterdir()}
    # A limit on file size fails a write as a full disk does.
    for limit, trace in ((1, "off"), (64, "windows")):
        shell(f"cp -r run copy{limit}")
        assert "cannot write" in shell(
            f"ulimit -f {limit}; {QUICK} --out copy{limit} --set run.seed=2 --set trace.detail={trace}", 2
        )
        after = {path.name: path.read_bytes() for path in (tmp_path / f"copy{limit}").iterdir()}
        assert after["report.json"] == before["report.json"] and after.items() <= before.items()
    assert "standard output" in shell("panelsim export B116HAN05 --format verilog > /dev/full", 2)


def test_a_folder_that_cannot_be_written(shell):
    assert "cannot make the folder" in shell(f"touch file; {QUICK} --out file/run", 2)
    assert "cannot write" in shell(f"mkdir -p run/report.json; {QUICK} --out run", 2)


def test_paths_with_spaces(shell):
    shell(
        """mkdir 'my files'; cp "$ROOT/vectors/panels/lvds.ini" 'my files/my panel.ini'
             panelsim sim 'my files/my panel.ini' --set trace.detail=frame --set video.pattern=ramp
             panelsim check 'out/my panel/trace.vcd' --expect 'out/my panel/frame.png' --out 'my results'"""
    )


def test_two_runs_in_one_folder_both_pass(shell, tmp_path):
    shell(f"{QUICK} --out run --set run.seed=1 & first=$!; {QUICK} --out run --set run.seed=2; wait $first")
    seed = json.loads((tmp_path / "run/report.json").read_text())["seed"]
    assert f"seed {seed}" in (tmp_path / "run/report.html").read_text()


@pytest.mark.parametrize(
    "setting",
    [
        "video.frames=1e18",
        "video.frames=100000",
        "power.T3=1e9s",
        "power.cycles=1e6",
        "backlight.pwm_hz=1e15",
        "video.mode=1e9 1e9 1e9 1e9 1e9 1e9 1e9 1e9 1e9",
        "video.mode=1 8000 8001 8002 30000 8000 8001 8002 30000",
        "video.image=huge.png",
        "video.image=/dev/zero",
        "fault.start=1e30s",
        "cable.jitter=1s",
        "video.frames=nan",
    ],
)
def test_the_absurd_is_refused_under_a_memory_cap(shell, tmp_path, setting):
    header = b"IHDR" + (60000).to_bytes(4, "big") * 2 + bytes([8, 2, 0, 0, 0])
    (tmp_path / "huge.png").write_bytes(
        b"\x89PNG\r\n\x1a\n\0\0\0\r" + header + zlib.crc32(header).to_bytes(4, "big") + b"\0\0\0\1IDAT"
    )
    assert "memory" not in shell(f"ulimit -v 200000; timeout 20 panelsim sim B116XAN03 --set '{setting}'", 2)


@pytest.mark.parametrize(
    "command",
    [
        "show /dev/zero",
        "check /dev/zero",
        "sim B116XAN03 --dtb /dev/zero",
        "sim B116XAN03 --scenario /dev/zero",
        "check wide.vcd",
    ],
)
def test_endless_or_huge_files(shell, tmp_path, command):
    (tmp_path / "wide.vcd").write_text("$var wire 99999999999999 ! a $end $enddefinitions $end\n")
    assert "memory" not in shell(f"ulimit -v 200000; timeout 20 panelsim {command}", 2)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def test_a_hostile_panel_name_stays_text(panelsim, shell, tmp_path):
    run = panelsim.small_lvds(f"panel.name={HOSTILE}", f"assumed.a={HOSTILE}", f"limits.power.T3=1s/-/-|{HOSTILE[:20]}")
    page = Page(run.folder / "report.html")
    assert run.report["panel"] == HOSTILE and HOSTILE in page.text
    assert "img" not in page.tags and page.tags.count("script") == 1
    export = 'panelsim export B116XAN03 --set "panel.name=$NAME" --format'
    shell(
        f"{export} verilog > panel.sv; iverilog -g2012 -t null panel.sv; {export} dts | dtc -o panel.dtb; "
        f"{export} profile > panel.ini",
        NAME=HOSTILE,
    )
    assert "$finish" not in (tmp_path / "panel.sv").read_text()
    assert json.loads(panelsim("show", "panel.ini", "--json").stdout)["panel"] == HOSTILE
    shell(f"mkdir work; cd work; {QUICK} --set panel.name=../../escape; test ! -e ../escape")


@pytest.mark.parametrize("name", ["<img/src=x>'\"", "^>1", "[dumpfile]"])
def test_a_hostile_signal_name_stays_text(panelsim, tmp_path, name):
    run = panelsim.check(
        captures.write_vcd(tmp_path / "a.vcd", {name: captures.aux_conversation(["90000000", "0011"])})
    )
    page = Page(run.folder / "report.html")
    assert run.report["signals"] == {"aux": name} and name in page.text and "img" not in page.tags
    assert name[0] == "<" or name not in (run.folder / "capture.gtkw").read_text().splitlines()


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "capitals": lambda text: text.upper().encode(),
    "spaces": lambda text: "".join(f" \t{line}  \n\n" for line in text.splitlines()).encode(),
    "decimal commas": lambda text: text.replace(".5", ",5").encode(),
    "no last newline": lambda text: text.strip().encode(),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_files_as_people_save_them(panelsim, tmp_path, way):
    edid = json.loads(panelsim("show", "B140RW02", "--json").stdout)["edid"]
    texts = {
        "mine.ini": "[panel]\nlink = lvds\nmode = 70.5 64 72 80 120 24 26 28 32\n",
        "run.ini": "[power]\nT3 = 1.5 ms\n[video]\npattern = ramp\n",
        "edid.txt": "".join(edid[at : at + 32] + "\n" for at in range(0, 256, 32)),
    }
    for name, text in texts.items():
        (tmp_path / name).write_bytes(SAVED_AS[way](text))
    run = panelsim.sim("mine.ini", "--scenario", "run.ini").assert_clean()
    assert run.report["timing"]["pixel_clock_hz"] == 70.5e6 and run.measured("power.T3") == [1.5e-3]
    assert json.loads(panelsim("show", "edid.txt", "--json").stdout)["edid"] == edid


@pytest.mark.parametrize(
    "mode, pixel, expected",
    [
        ("L", 200, (200, 200, 200)),
        ("1", 1, (255, 255, 255)),
        ("I;16", 0x8080, (128, 128, 128)),
        ("RGBA", (255, 100, 0, 51), (51, 20, 0)),
        ("LA", (200, 0), (0, 0, 0)),
        ("P", (1, 2, 3), (1, 2, 3)),
    ],
)
def test_every_kind_of_png_is_centred_on_black(panelsim, tmp_path, mode, pixel, expected):
    Image.new(mode, (62, 22), pixel).save(tmp_path / "in.png")
    run = panelsim.small_lvds("video.image=in.png").assert_clean()
    assert [run.picture().getpixel(place) for place in ((0, 0), (1, 1), (62, 22), (63, 23))] == [
        (0, 0, 0),
        expected,
        expected,
        (0, 0, 0),
    ]
    assert "centred" in run.finding("picture.size")["message"]


@pytest.mark.parametrize("environment, coloured", [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)])
def test_colour_only_on_a_terminal(panelsim, root, tmp_path, environment, coloured):
    ours, theirs = pty.openpty()
    subprocess.run(
        [PANELSIM, "sim", root / "vectors/panels/lvds.ini"], cwd=tmp_path, stdout=theirs, env=environment, timeout=60
    )
    os.write(theirs, b"\n\0")
    output = b""
    while not output.endswith(b"\0"):
        output += os.read(ours, 65536)
    assert b"PASS" in output and (b"\033[" in output) == coloured
    assert "\033" not in panelsim.small_lvds().stdout


def test_ctrl_c_leaves_a_readable_trace_and_the_old_report(panelsim, tmp_path):
    (tmp_path / "run").mkdir()
    (tmp_path / "run/report.json").write_text("of another run")
    process = subprocess.Popen(
        [PANELSIM, "sim", "B116XAN03", "--set", "video.frames=9999", "--out", "run"], cwd=tmp_path
    )
    while process.poll() is None and not any(path.stat().st_size > 10**5 for path in tmp_path.glob("run/*.part")):
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130 and not list(tmp_path.glob("run/*.part"))
    assert (tmp_path / "run/report.json").read_text() == "of another run"
    assert panelsim.check("run/trace.vcd").report["edid"]


def test_a_run_does_not_write_over_its_own_picture(panelsim):
    live = panelsim.small_lvds("trace.detail=frame")
    picture = live.folder / "frame.png"
    before = picture.read_bytes()
    panelsim("check", live.folder / "trace.vcd", "--expect", picture, "--out", live.folder).assert_refused("write over")
    assert picture.read_bytes() == before


def test_a_file_in_a_folder_may_name_a_panel_with_its_revision(panelsim, tmp_path):
    (tmp_path / "mine.ini").write_text("[panel]\nextends = B116HAN05.0\n")
    assert "1920x1080" in panelsim("show", tmp_path / "mine.ini").stdout
