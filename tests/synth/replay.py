"""Stimulus for the two replay testbenches, and a way to run them under Icarus."""
import array
import json
import subprocess
from pathlib import Path

from support.captures import lvds_streams

ROOT = Path(__file__).resolve().parents[2]
RTL = sorted(ROOT.glob("rtl/*/*.sv"), key=lambda path: not path.stem.endswith("_pkg"))


def edp_words(program, folder, panel, *settings):
    """Runs the receiver under Verilator, and saves its words from late in training. Gives how many precede pixels."""
    settings = (
        "link.handshake=off",
        "link.framing=default",
        "link.assr=off",
        "power.T8=0.1ms",
        "trace.detail=off",
        *settings,
    )
    report = json.loads(
        subprocess.run(
            [
                program,
                "sim",
                panel,
                "--json",
                "--out",
                folder,
                "--dump-link",
                folder / "link.u16",
                *(f"--set={setting}" for setting in settings),
            ],
            capture_output=True,
        ).stdout
    )
    assert report["frames"] and not any(frame["bad_pixels"] for frame in report["frames"])
    times = {event["text"].split(" on ")[0]: event["time_ps"] for event in reversed(report["events"])}
    idle, pixels, end = (
        round((times[text] - times["TPS1"]) * 135e-6) for text in ("idle", "first pixels", "lanes off")
    )
    first = idle - 6000
    codes = array.array("H", (folder / "link.u16").read_bytes()[8 * first : 8 * min(end, pixels + 60000)])
    (folder / "words.hex").write_text(
        "".join(
            f"{codes[n] | codes[n + 2] << 10 | codes[n + 1] << 20 | codes[n + 3] << 30:x}\n"
            for n in range(0, len(codes), 4)
        )
    )
    return pixels - first


def lvds_words(folder, image):
    clock, data = lvds_streams(image, "vesa-24", channels=2)
    pairs = [*data[:4], clock, *data[4:], clock]
    words = (
        sum(bit << 7 * pair + slot for pair in range(10) for slot, bit in enumerate(pairs[pair][at : at + 7]))
        for at in range(3, len(clock) - 7, 7)
    )
    (folder / "words.hex").write_text("".join(f"{word:x}\n" for word in words))


def compile_bench(folder, link, sources=RTL, options=()):
    subprocess.run(
        [
            "iverilog",
            "-g2012",
            *options,
            "-s",
            f"{link}_replay_tb",
            "-o",
            folder / "bench",
            *sources,
            ROOT / f"tests/synth/{link}_replay_tb.sv",
        ],
        check=True,
    )


def frames(folder, *options):
    """The bytes of each frame."""
    text = subprocess.run(
        ["vvp", "-n", "bench", *options], cwd=folder, check=True, capture_output=True, text=True
    ).stdout
    return [bytes.fromhex(frame) for frame in text.split("frame")[1:]]
