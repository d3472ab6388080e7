"""Measures the simulator's speed: `make bench`. docs/performance.md explains the figures."""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PANELSIM = str(Path(sys.argv[1]).resolve())


def command(panel, folder, *settings):
    return [PANELSIM, "sim", panel, "--out", folder, *(word for s in settings for word in ("--set", s))]


def report(folder):
    return json.loads((Path(folder) / "report.json").read_text())


def timed(panel, folder, *settings):
    """Wall seconds, peak megabytes and frames received."""
    start = time.perf_counter()
    process = subprocess.Popen(command(panel, folder, *settings), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{panel} {' '.join(settings)} did not pass")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, len(report(folder)["frames"])


def instructions(panel, folder, *settings):
    """Instructions, and frames received."""
    log = subprocess.run(["valgrind", "--tool=callgrind", f"--callgrind-out-file={folder}/callgrind.out",
                          *command(panel, folder, *settings)], check=True, capture_output=True, text=True).stderr
    return int(re.search(r"Collected : (\d+)", log)[1]), len(report(folder)["frames"])


def main(folder):
    seconds, megabytes, frames = timed("B116HAN05", folder)
    trace = (Path(folder) / "trace.vcd").stat().st_size / 1e6
    print(f"B116HAN05  default run: {seconds:.2f} s, {megabytes:.0f} MB, {frames} frames, trace {trace:.1f} MB")

    quick = ("trace.detail=off", "power.T8=1ms")
    short, long = (timed("B116HAN05", folder, *quick, f"video.frames={n}") for n in (2, 12))
    print(f"B116HAN05  frames a second, trace off: {(long[2] - short[2]) / (long[0] - short[0]):.2f}")

    short, long = (instructions("B116HAN05", folder, *quick, f"video.frames={n}") for n in (2, 4))
    symbol_times = (long[1] - short[1]) * 270e6 * 2108 * 1118 / 141.41e6
    print(f"B116HAN05  instructions per link symbol time: {(long[0] - short[0]) / symbol_times:.0f}")


with tempfile.TemporaryDirectory() as scratch:
    main(scratch)
