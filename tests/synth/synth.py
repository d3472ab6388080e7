"""Area and clock of the receivers, and their netlists against the RTL: `make synth`. docs/performance.md explains."""
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support.captures import noise
from synth import replay

BUILD = Path(sys.argv[1]).resolve()
CELLS = Path(shutil.which("yosys")).resolve().parents[1] / "share/yosys/ice40/cells_sim.v"
# One says that a small memory became registers, and the other that a block RAM's spare data bits are unused.
HARMLESS = ("Replacing memory", "Resizing cell port")


def yosys(folder, top, script):
    """Any other warning, or a latch, is an error. Gives the cells used."""
    folder.mkdir(parents=True, exist_ok=True)
    sources = " ".join(f'"{path}"' for path in [*replay.RTL, replay.ROOT / "tests/synth/pins.sv"])
    subprocess.run(
        [
            "yosys",
            "-q",
            "-l",
            "yosys.log",
            *(word for text in HARMLESS for word in ("-w", text)),
            "-e",
            ".*",
            "-p",
            f"read_verilog -sv -defer {sources}; hierarchy -check -top {top}; proc; select -assert-none t:$dlatch; "
            f"{script}; check -assert; tee -q -o cells.json stat -json",
        ],
        cwd=folder,
        check=True,
    )
    return json.loads((folder / "cells.json").read_text())["design"]["num_cells_by_type"]


def ice40(name, top, clock, target):
    folder = BUILD / "synth" / top
    yosys(folder, top, "synth_ice40 -abc9 -json netlist.json")
    subprocess.run(
        [
            "nextpnr-ice40",
            "--hx8k",
            "--package",
            "ct256",
            "--json",
            "netlist.json",
            "--freq",
            str(target),
            "--seed",
            os.environ.get("SEED", "1"),
            "--timing-allow-fail",
            "--report",
            "report.json",
            "--log",
            "nextpnr.log",
        ],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    report = json.loads((folder / "report.json").read_text())
    clocks = {name.split("_i$")[0]: speed["achieved"] for name, speed in report["fmax"].items()}
    cells, rams = (report["utilization"][kind] for kind in ("ICESTORM_LC", "ICESTORM_RAM"))
    return (
        f"{name}, iCE40 HX8K: {cells['used']} of {cells['available']} cells, "
        f"{rams['used']} of {rams['available']} RAMs; "
        + ", ".join(f"{name} {mhz:.1f} MHz" for name, mhz in clocks.items())
        + f" (target {target})",
        clocks[clock] >= target and clocks.get("sys_clk", 24) >= 24,
    )


def xilinx():
    cells = yosys(BUILD / "synth/xilinx", "edp_rx", "synth_xilinx -flatten -abc9 -nodsp")
    count = {
        kind: sum(number for cell, number in cells.items() if cell.startswith(kind))
        for kind in ("LUT", "INV", "SRL", "RAM32M", "FD", "RAMB")
    }
    luts = count["LUT"] + count["INV"] + count["SRL"] + 4 * count["RAM32M"]
    return (
        f"eDP, four lanes, Xilinx 7: {luts} LUTs (target 4000), {count['FD']} flip-flops, {count['RAMB']} block RAMs",
        luts <= 4000,
    )


def netlist(link, top):
    folder = BUILD / "synth" / f"{link}_netlist"
    yosys(folder, top, f"rename -top {top.split()[0]}; synth_ice40 -abc9; splitnets; write_verilog -noattr netlist.v")
    image = noise(48, 6)
    image.save(folder / "sent.png")
    clocks = 2000  # after the first pixel: three frames
    if link == "edp":
        clocks += replay.edp_words(
            BUILD / "panelsim",
            folder,
            "B116HAN05",
            "panel.mode=120 48 56 60 96 6 7 8 10",
            f"video.image={folder}/sent.png",
        )
    else:
        replay.lvds_words(folder, image)
    same = []
    for sources, options in (
        (replay.RTL, []),
        ([folder / "netlist.v", CELLS], ["-DNETLIST", "-DNO_ICE40_DEFAULT_ASSIGNMENTS"]),
    ):
        replay.compile_bench(folder, link, sources, options)
        same.append(replay.frames(folder, f"+clocks={clocks}")[:2] == [image.tobytes()] * 2)
    return f"{top.split()[0]} under Icarus gives the picture: RTL {same[0]}, iCE40 netlist {same[1]}", all(same)


JOBS = {
    "edp": lambda: ice40("eDP, two lanes", "edp_pins", "link_clk", 81),
    "xilinx": xilinx,
    "edp-netlist": lambda: netlist("edp", "edp_rx -chparam LANES 2"),
    "lvds": lambda: ice40("LVDS word core, two channels", "lvds_pins", "clk", 87.41),
    "lvds-serial": lambda: (
        f"lvds_rx with its deserializers, iCE40: "
        f"{yosys(BUILD / 'synth/lvds_rx', 'lvds_rx', 'synth_ice40')['SB_LUT4']} LUTs",
        True,
    ),
    "lvds-netlist": lambda: netlist("lvds", "lvds_word_rx"),
}
missed = 0
with ThreadPoolExecutor(2) as pool:
    for text, met in pool.map(lambda name: JOBS[name](), sys.argv[2:] or JOBS):
        print("ok    " if met else "MISSED", text, flush=True)
        missed += not met
sys.exit(missed > 0)
