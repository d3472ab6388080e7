"""Fuzzes each parser and the monitors, starting from our own files: `make fuzz`."""
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import captures

ROOT = Path(__file__).resolve().parents[2]
PANELSIM, FUZZER, SECONDS = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3]


def shell(command, folder):
    subprocess.run(
        ["bash", "-c", command],
        cwd=folder,
        env={**os.environ, "P": str(PANELSIM), "ROOT": str(ROOT)},
        capture_output=True,
    )


def signals():
    clock, data = captures.lvds_streams(captures.gradient(6, 2), "vesa-24", frames=2)
    yield {f"tb.pair{n}": captures.edges(bits, 2000) for n, bits in enumerate([clock, *data])}
    yield {
        "tb.probe": captures.aux_conversation(["90000001", "00110a", "8001020121", "00", "90020205", "00110000000000"]),
        "tb.hpd": [(0, 0), (10**6, 1)],
        "tb.vdd": [(n * 10**5, min(n / 3, 3.3)) for n in range(20)],
    }
    yield dict(zip(("tb.scl", "tb.sda"), captures.i2c_edid_read(b"\0\xff\xff")))
    yield {
        "connector.link_clk": captures.edges([0, 1] * 300, 3704),
        "connector.lane0 [19:0]": [(0, 0xAAAAA), (10**6, 0x5F17C)],
    }
    yield {"connector.lane0": captures.edges([0, 1] * 200 + [0, 0, 1, 1, 1, 1, 1, 0, 1, 0] * 60, 617)}


def vcd_seeds(folder):
    for number, capture in enumerate(signals()):
        captures.write_vcd(folder / f"{number}", capture)
    shell("gzip -k 1; xz -k 2", folder)


def csv_seeds(folder):
    for number, capture in enumerate(signals()):
        (folder / f"{number}").write_text(
            "Time [s],"
            + ",".join(name.split(".")[1] for name in capture)
            + "\n"
            + "".join(
                f"{time * 1e-12:.12f},{','.join(map(str, row))}\n"
                for time, row in captures.rows(list(capture.values()))
            )
        )
    shell("sed 's/,/;/g; s/\\./,/g' 1 | iconv -t UTF-16 > wide", folder)


def monitor_seeds(folder):
    def record(kind, data):
        return bytes([kind, len(data) - 1]) + data

    line = b"\0\xc0" + b"\0\x05" + b"\0\xd0" + b"\x12\x04" + b"\0\xd8" + b"\0\x03" + b"\0\xe0" + b"\x34\x05"
    talk = [
        "800100010a02",
        "00",
        "8001020021",
        "00",
        "90020205",
        "00110000000000",
        "8001020020",
        "00",
        "5000500f",
        "00" * 17,
    ]
    for kind in (0, 1, 2, 8, 11):
        (folder / str(kind)).write_bytes(
            record(128, b"\x1a")
            + b"".join(record(64, bytes.fromhex(text)) for text in talk)
            + record(kind, (line if kind < 8 else b"\x80\x05\0\x04") * 12) * 3
        )


TARGETS = {
    "capture.vcd": vcd_seeds,
    "capture.csv": csv_seeds,
    "monitors": monitor_seeds,
    "capture.u16": lambda folder: shell(
        "for n in 1 2; do $P sim $ROOT/tests/data/small-edp.ini --set link.lanes=$n --set link.rate=1620 "
        '--set power.T8=1ms --set link.handshake=off --set "panel.mode=40 8 10 12 40 4 5 6 7" '
        "--out ../run --dump-link ../all; "
        "tail -c +$((380000 * n + 1)) ../all | head -c 16000 > $n; done",
        folder,
    ),
    "panel.edid": lambda folder: shell(
        "$P export B140RW02 --format edid > 0; xxd 0 > 1; xxd -i 0 > 2; edid-decode 0 > 3; od -Ax -tx2 0 > 4", folder
    ),
    "panel.ini": lambda folder: shell(
        "cp $ROOT/src/panel/profiles/* $ROOT/vectors/*/*.ini $ROOT/docs/examples/*/*.ini .", folder
    ),
    "board.dtb": lambda folder: shell(
        "dtc -o 0 $ROOT/docs/examples/board/board.dts; $P export B140RW02 --format dts | dtc -o 1", folder
    ),
}


def fuzz(target):
    folder = FUZZER.parent / f"work-{target}"
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    shutil.rmtree(folder / "seeds", ignore_errors=True)
    (folder / "seeds").mkdir()
    TARGETS[target](folder / "seeds")
    with (folder / "log").open("w") as log:
        status = subprocess.run(
            [FUZZER, f"-max_total_time={SECONDS}", "-timeout=25", "-max_len=32768", "corpus", "seeds"],
            cwd=folder,
            env={**os.environ, "FUZZ_TARGET": target},
            stdout=log,
            stderr=log,
        ).returncode
    last_line = (folder / "log").read_text(errors="replace").splitlines()[-1]
    print(f"{target}: {last_line}" + (f"; see {folder}/log" if status else ""), flush=True)
    return status


with ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(any(list(pool.map(fuzz, sys.argv[4:] or TARGETS))))
