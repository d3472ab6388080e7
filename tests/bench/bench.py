"""Measures the simulator's speed: `make bench`. docs/performance.md explains the figures."""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from synth import replay

BUILD = Path(sys.argv[1]).resolve()
PANELSIM = BUILD / "panelsim"
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
FRAME_CLOCKS = 135e6 * 2108 * 1118 / 141.41e6  # of B116HAN05; a clock is two symbol times
# Each run is as short as the panel's power sequence allows, or some three seconds.
RUNS = {
    "B116HAN05": ["power.T8=1ms", "power.T9=0"],
    "B116XAN03": ["run.serial_frames=0"],
    "B140RW02": ["run.serial_frames=0"],
}
FRAMES = {"B116HAN05": 8, "B116XAN03": 30, "B140RW02": 30}


def timed(*command):
    """Wall seconds and peak megabytes, and what it printed."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def sim(panel, *settings):
    return [PANELSIM, "sim", panel, "--out", FOLDER, *(f"--set={setting}" for setting in settings)]


def frames_received():
    return len(json.loads((FOLDER / "report.json").read_text())["frames"])


def best(*measures):
    """The least of five, taken in turn so that a busy spell strikes each alike."""
    return [min(column) for column in zip(*([measure() for measure in measures] for _ in range(5)))]


def show(what, value, relation, target, detail):
    met = value <= target if relation == "at most" else value >= target
    print(f"{'ok    ' if met else 'MISSED'} {what}: {value:.2f} ({relation} {target}); {detail}", flush=True)


def instructions():
    counts = []
    for frames in (2, 4):
        timed(
            "valgrind",
            "-q",
            "--tool=callgrind",
            f"--callgrind-out-file={FOLDER}/callgrind.out",
            *sim("B116HAN05", *RUNS["B116HAN05"], "trace.detail=off", f"video.frames={frames}"),
        )
        counts.append((int(re.search(r"totals: (\d+)", (FOLDER / "callgrind.out").read_text())[1]), frames_received()))
    (few, few_frames), (many, many_frames) = counts
    show(
        "instructions per link symbol time",
        (many - few) / (many_frames - few_frames) / FRAME_CLOCKS / 2,
        "at most",
        1100,
        f"{few_frames} and {many_frames} frames",
    )


def floor():
    for panel, frames in FRAMES.items():
        whole, rtl, c = best(
            lambda: timed(*sim(panel, *RUNS[panel], "trace.detail=off", f"video.frames={frames}"))[0],
            *(
                lambda half=half: float(timed(BUILD / "tests/bench/halves", half, panel, str(frames_received()))[2])
                for half in ("rtl", "c")
            ),
        )
        frames = frames_received()
        show(
            f"{panel}, whole run against the floor",
            whole / rtl,
            "at most",
            1.2,
            f"{whole:.2f} s and {rtl:.2f} s for {frames} frames",
        )
        show(
            f"{panel}, C alone against the RTL run",
            whole / c,
            "at least",
            4,
            f"{frames / c:.0f} and {frames / whole:.1f} frames a second",
        )


def icarus():
    clocks = 60000
    lead = replay.edp_words(PANELSIM, FOLDER, "B116HAN05", "video.frames=1")
    replay.compile_bench(FOLDER, "edp")
    # From the first pixels on, in one run: the difference of two runs drowns in their noise.
    command = ["vvp", "-n", "bench", f"+clocks={lead + clocks}"]
    with subprocess.Popen(command, cwd=FOLDER, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        start = time.perf_counter()
        assert len(process.stdout.readlines()) > 1920 * 10
        theirs = clocks / (time.perf_counter() - start)
    (whole,) = best(lambda: timed(*sim("B116HAN05", *RUNS["B116HAN05"], "trace.detail=off", "video.frames=8"))[0])
    ours = frames_received() * FRAME_CLOCKS / whole
    show(
        "whole run against Icarus", ours / theirs, "at least", 200, f"{ours:.0f} and {theirs:.0f} link clocks a second"
    )


def trace():
    for panel in ("B116HAN05", "B116XAN03", "B140RW02", "B156XW04"):
        on, off = best(lambda: timed(*sim(panel))[0], lambda: timed(*sim(panel, "trace.detail=off"))[0])
        show(
            f"{panel}, default trace against none",
            on / off,
            "at most",
            1.3,
            f"{on:.2f} s and {off:.2f} s for {frames_received()} frames",
        )


def check():
    captures = {
        "eDP words": sim("B116HAN05", *RUNS["B116HAN05"], "trace.detail=all", "video.frames=3"),
        "serial LVDS": sim(
            "B116XAN03",
            "limits.power.T3=none",
            "limits.power.T4=none",
            "power.T3=1ms",
            "power.T4=0",
            "power.T2=15ms",
            "trace.detail=all",
            "video.frames=4",
        ),
    }
    vcd = FOLDER / "trace.vcd"
    for name, command in captures.items():
        subprocess.run(command, stdout=subprocess.DEVNULL)
        size = vcd.stat().st_size / 1e6
        assert size >= 500, size
        ours, theirs = best(
            lambda: timed(PANELSIM, "check", vcd, "--out", FOLDER)[0],
            lambda: timed("vcd2fst", vcd, FOLDER / "trace.fst")[0],
        )
        assert frames_received() >= 3
        show(
            f"check against vcd2fst, {name}",
            theirs / ours,
            "at least",
            6,
            f"{size / ours:.0f} and {size / theirs:.0f} MB/s on {size:.0f} MB",
        )


def scaling():
    (few, small, _), (many, large, _) = (
        timed(*sim("B116HAN05", *RUNS["B116HAN05"], f"video.frames={n}")) for n in (6, 60)
    )
    show("time for ten times the frames", many / few, "at most", 11, f"{few:.1f} s and {many:.1f} s")
    show("megabytes for ten times the frames", large, "at most", 200, f"{small:.0f} MB for the few")


for part in (instructions, floor, icarus, trace, check, scaling):
    if part.__name__ in (sys.argv[2:] or [part.__name__]):
        part()
