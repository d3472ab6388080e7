"""`check`, on captures that the tests write themselves."""
import gzip
import json
import lzma
import math
import random
import re
import shlex
import struct
import subprocess

import pytest

from support.captures import (
    at_six_bits,
    aux_conversation,
    edges,
    gradient,
    i2c_edid_read,
    inverse,
    lvds_streams,
    rows,
    write_vcd,
)

SLOT = 2000
EDID = bytes.fromhex("00ffffffffffff00") + bytes(119) + b"\x06"
READ_DPCD = ["90000002", "00110a82", "8001000006", "00"]


def lvds(mapping="vesa-24", channels=1, move=lambda time: time):
    clock, data = lvds_streams(gradient(), mapping, channels)
    return [edges(bits, SLOT, 5000, move) for bits in (clock, *data)]


def vector(wires):
    return [(time, sum(bit << n for n, bit in enumerate(bits))) for time, bits in rows(wires)]


def assert_picture(run, mapping="vesa-24"):
    assert run.status == 0, run.stdout + run.stderr
    assert run.report["link"]["mapping"] == mapping and len(run.report["frames"]) == 3
    assert run.picture() == (at_six_bits(gradient()) if mapping == "jeida-18" else gradient())


@pytest.fixture
def vcd(tmp_path):
    return lambda signals, **options: write_vcd(tmp_path / "capture.vcd", signals, **options)


@pytest.fixture
def plain(vcd):
    return vcd(dict(zip(["tb.ck", "tb.q0", "tb.q1", "tb.q2", "tb.q3"], lvds())), tail=0)


@pytest.mark.parametrize("mapping", ["jeida-18", "jeida-24", "vesa-24"])
@pytest.mark.parametrize("receiver", [[], ["--rtl"]])
def test_the_mapping_is_inferred_from_the_picture(panelsim, vcd, mapping, receiver):
    run = panelsim.check(vcd(dict(zip(["x.a", "x.o0", "x.o1", "x.o2", "x.o3"], lvds(mapping))), tail=0), *receiver)
    assert run.status == 0 and run.report["link"]["mapping"] == mapping
    assert run.picture() == (at_six_bits(gradient()) if mapping == "jeida-18" else gradient())


def test_skew_jitter_and_spread(panelsim, vcd):
    jitter = random.Random(1)
    wires = lvds(move=lambda time: time + 30000 * math.sin(time / 1.6e6))
    wires[1:] = [
        [(time + skew + jitter.randint(-150, 150), bit) for time, bit in wire]
        for wire, skew in zip(wires[1:], (-400, 0, 300, 400))
    ]
    assert_picture(panelsim.check(vcd(dict(zip(["c", "d0", "d1", "d2", "d3"], wires)), tail=0)))


def naming_styles():
    clock, *data = lvds()
    busy = {
        "tb.clk": edges([0, 1] * 3000, 7000),
        "tb.fast": edges([0, 1] * 20000, 1000),
        "tb.red [7:0]": [(14000 * n, n % 256) for n in range(3000)],
    }
    yield {
        **busy,
        "tb.tx_n": inverse(clock),
        "tb.tx_p": clock,
        "tb.txd_n [3:0]": vector([*map(inverse, data)]),
        "tb.txd_p [3:0]": vector(data),
    }
    yield {"tb.pins [0:4]": vector([clock, *data[::-1]])}
    yield {"tb.lvds_clk_n": inverse(clock), **{f"tb.lvds_d{n}_n": inverse(wire) for n, wire in enumerate(data)}}
    yield {"tb.strobe": clock, **{f"tb.bus [{n}]": data[n] for n in (3, 1, 2, 0)}}
    yield {
        "la.D0": clock,
        "la.D1": inverse(clock),
        "la.D10": [(0, 0)],
        **{f"la.D{2 + n}": inverse(data[n // 2]) if n % 2 else data[n // 2] for n in range(8)},
    }
    yield {"alpha": data[2], "beta": data[0], "gamma": clock, "delta": data[1], "omega": data[3]}


@pytest.mark.parametrize("style", range(6))
def test_signals_are_found_whatever_their_names(panelsim, vcd, style):
    run = panelsim.check(vcd([*naming_styles()][style], tail=0))
    assert_picture(run)
    assert all(f"{role} = {name}" in run.stdout for role, name in run.report["signals"].items())


@pytest.mark.parametrize("names", [("even_d", "odd_d"), ("ch1_d", "ch0_d"), ("tx_b_d", "tx_a_d")])
def test_two_channels_on_one_clock(panelsim, vcd, names):
    clock, *data = lvds(channels=2)
    signals = {"clock": clock, f"{names[0]} [3:0]": vector(data[4:]), f"{names[1]} [3:0]": vector(data[:4])}
    assert_picture(panelsim.check(vcd(signals, tail=0)))


def test_an_ambiguity_lists_the_options_that_settle_it(panelsim, vcd):
    clock, *data = lvds("jeida-18", 2)
    path = vcd({"tb.q [6:0]": vector([*data, clock])}, tail=0)
    refused = panelsim.check(path)
    refused.assert_refused("which channel")
    right, crossed = (panelsim.check(path, *shlex.split(line)) for line in refused.stderr.splitlines()[1:])
    assert_picture(right, "jeida-18")
    assert crossed.picture() != right.picture()
    panelsim.check(path, "--signal", "d0=q[7]").assert_refused("[6:0]")
    panelsim.check(path, "--signal", "d0=tb.qq").assert_refused("nearest is tb.q")
    panelsim.check(path, "--signal", "d9=q[0]").assert_refused("the roles are")
    panelsim.check(path, "--signal", "d0=q").assert_refused("one bit")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lzma.compress,
        lambda data: data.decode().encode("utf-16"),
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b" "),
    ],
)
def test_as_files_are_saved_and_through_a_pipe(panelsim, plain, pack):
    plain.write_bytes(pack(plain.read_bytes()))
    assert_picture(panelsim.check(plain))
    with subprocess.Popen(["cat", plain], stdout=subprocess.PIPE) as pipe:
        assert panelsim.check("-", "--rtl", stdin=pipe.stdout).picture() == gradient()


def test_fst(panelsim, plain, tmp_path):
    subprocess.run(["vcd2fst", plain, tmp_path / "-a b.fst"], check=True, capture_output=True)
    assert_picture(panelsim.check(tmp_path / "-a b.fst"))
    (tmp_path / "cut.fst").write_bytes((tmp_path / "-a b.fst").read_bytes()[:400])
    panelsim.check("cut.fst").assert_refused("cut.fst")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_truncated_file_is_judged_as_far_as_it_goes(panelsim, plain, pack):
    data = pack(plain.read_bytes())
    cut = len(data) * 4 // 5
    plain.write_bytes(data[: data.index(b"s", cut) + 1] if pack is bytes else data[:cut])
    run = panelsim.check(plain)
    assert run.status == 0 and run.rules("warning") == {"trace.truncated"} and run.picture() == gradient()


def test_a_dump_off_gap(panelsim, plain):
    lines = plain.read_text().splitlines()
    stamps = [n for n, line in enumerate(lines) if line[0] == "#"]
    start, end = stamps[len(stamps) * 45 // 100], stamps[len(stamps) * 55 // 100]
    lines[start + 1 : end] = ["$dumpoff", *(f"xs{n}" for n in range(5)), "$end"]
    plain.write_text("\n".join(lines) + "\n")
    run = panelsim.check(plain)
    assert run.status == 0 and len(run.report["frames"]) == 2 and run.picture() == gradient()


def test_files_that_hold_no_link(panelsim, vcd, tmp_path):
    (tmp_path / "notes.txt").write_text("Dear diary\n")
    panelsim.check("notes.txt").assert_refused("notes.txt:1", "not a trace")
    path = vcd({"cpu.clk": edges([0, 1] * 500, 5000), "cpu.pc [7:0]": [(0, 1)]})
    panelsim.check(path).assert_refused("no panel link", "2 signals", "cpu.pc")
    assert panelsim("check", path, "--list-signals").stdout.split() == ["bit", "cpu.clk", "vector", "cpu.pc[7:0]"]
    panelsim.check(vcd({"hpd": [(0, 0)]})).assert_refused("nothing that can be decoded happens")


def test_expect(panelsim, plain, tmp_path):
    image = gradient()
    image.save(tmp_path / "right.png")
    image.putpixel((7, 3), (1, 2, 3))
    image.save(tmp_path / "wrong.png")
    panelsim.check(plain, "--expect", "right.png").assert_clean()
    assert "x=7 y=3" in panelsim.check(plain, "--expect", "wrong.png").finding("picture.bad_pixels")["message"]


@pytest.fixture
def symbols(panelsim, tmp_path):
    """Two lanes of a small run, as 10-bit codes, from the middle of its video."""
    run = panelsim.small_edp("link.lanes=2", "link.rate=1620", "video.pattern=ramp", "--dump-link", "link.u16")
    data = (tmp_path / "link.u16").read_bytes()
    codes = struct.unpack(f"<{len(data) // 2}H", data)
    start = round((run.events("first pixels")[0]["time_ps"] - run.events("TPS1 on")[0]["time_ps"]) * 162e-6) + 5000
    return run.picture(), [codes[lane::2][start : start + 44000] for lane in (0, 1)]


@pytest.mark.parametrize("width", [1, 10, 20, 40])
def test_edp_lanes_from_mid_stream(panelsim, vcd, symbols, width):
    picture, lanes = symbols
    bit_ps, signals = 1e6 / 1620, {}
    for number, codes in enumerate(lanes):
        bits = [code >> n & 1 for code in codes for n in range(10)][3:]
        words = [
            sum(bit << n for n, bit in enumerate(bits[at : at + width])) for at in range(0, len(bits) - width, width)
        ]
        signals[f"tb.ml{number}_p" + (f" [{width - 1}:0]" if width > 1 else "")] = edges(
            words, width * bit_ps, 90 * number
        )
    if width > 1:
        signals["tb.usrclk"] = edges([0, 1] * len(words), width * bit_ps / 2)
    run = panelsim.check(vcd(signals, tail=0))
    assert run.status == 0, run.stdout + run.stderr
    assert [run.report["link"][key] for key in ("lanes", "rate_mbps", "framing")] == [2, 1620, "enhanced"]
    assert run.picture() == picture


def saleae(names, signals, separator=",", point="."):
    return (
        "\n".join(
            [separator.join(["Time [s]", *names])]
            + [
                separator.join(str(cell).replace(".", point) for cell in [f"{time / 1e12 - 0.001:.9f}", *values])
                for time, values in rows(signals)
            ]
        )
        + "\n"
    )


def sigrok(names, signals):
    table, lines = [*rows(signals)], []
    for (time, values), (end, _) in zip(table, table[1:] + [(table[-1][0] + 10**7, None)]):
        lines += [",".join(map(str, values))] * ((end - time) // 500000)
    return (
        f"; CSV generated by libsigrok 0.5.2\n; Channels (2/8): {', '.join(names)}\n; Samplerate: 2 MHz\n"
        + "logic,logic\n"
        + "\n".join(lines)
        + "\n"
    )


@pytest.mark.parametrize(
    "write",
    [
        lambda *both: saleae(*both).encode(),
        lambda *both: saleae(*both, ";", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        lambda *both: saleae(*both, "\t", ",").encode("utf-16"),
        lambda *both: re.sub(r"[^,\n]+", r' "\g<0>"', saleae(*both)).encode(),
        lambda *both: sigrok(*both).encode(),
        lambda *both: ("sep=,\nTimebase,1ms\nModel,X\n\n" + saleae(*both).replace("\n", "\ns,V,V\n", 1)).encode(),
        lambda *both: re.sub(r"(?m)^([^,]+),(.*)", r"\2,note,\1", saleae(*both)).encode(),
    ],
)
def test_ddc_in_a_csv_with_no_useful_names(panelsim, tmp_path, write):
    (tmp_path / "la.csv").write_bytes(write(["Channel 0", "Channel 1"], i2c_edid_read(EDID)[::-1]))
    run = panelsim.check("la.csv")
    assert run.status == 0 and run.report["edid"] == EDID.hex()
    assert run.report["signals"] == {"scl": "Channel 1", "sda": "Channel 0"}
    assert run.report["ddc"][1]["time_ps"] - run.report["ddc"][0]["time_ps"] == (4 + 2 * 9 * 4) * 2_500_000


@pytest.mark.parametrize(
    "text, words",
    [
        ("Time [s],scl\n0,5,1\n1,0\n", ["la.csv:2", "decimal commas"]),
        ("Time [s],scl\n2026-01-01T00:00:00,1\n1,0\n", ["la.csv:2", "dates"]),
        ("Time [s],scl\n1,1\n0.5,0\n2,0\n", ["la.csv:3", "earlier"]),
        ("scl,sda\n1,1\n", ["not a trace"]),
        ("Time [s],scl\n0,1\n,0\n2,0\n", ["la.csv:3", "no time"]),
        ("Time [s],scl\n0,1\n#DIV/0!,0\n2,0\n", ["la.csv:3", "not a number"]),
    ],
)
def test_a_bad_csv(panelsim, tmp_path, text, words):
    (tmp_path / "la.csv").write_text(text)
    panelsim.check("la.csv").assert_refused(*words)


def test_aux_alone_from_a_slow_analyser(panelsim, tmp_path):
    sampled = [(time // 125000 * 125000, bit) for time, bit in aux_conversation(READ_DPCD, half=481_000)]
    (tmp_path / "la.csv").write_text(saleae(["Channel 5"], [sampled + [(10**9, 0)]]))
    run = panelsim.check("la.csv")
    assert run.status == 0 and [t[side] for t in run.report["aux"] for side in ("request", "reply")] == READ_DPCD
    assert "LINK_BW_SET: 1.62 Gb/s" in run.stdout


def test_power_alone_from_a_noisy_scope(panelsim, tmp_path):
    """VDD has a time constant of 1 ms going up and of 30 ms going down. 10 % to 90 % is ln 9 of those."""
    noise = random.Random(1)
    lines = ["Time (ms),LCD_VCC (V),video_valid,BL_EN (V)"]
    for step in range(20000):
        ms = step / 20
        vdd = 0 if ms < 10 else 3.3 * (1 - math.exp(10 - ms)) if ms < 700 else 3.3 * math.exp((700 - ms) / 30)
        lines.append(f"{ms},{vdd + noise.uniform(-0.01, 0.01):.4f},{int(30 <= ms < 690)},{1.8 * (240 <= ms < 380):.2f}")
    (tmp_path / "scope.csv").write_text("\n".join(lines))
    kind, strict = (panelsim.check("scope.csv", "--panel", panel) for panel in ("B116XAN03", "B156XW04"))
    assert kind.rules() == {"power.T6", "electrical.led_en_high"} and strict.rules() == kind.rules() | {"power.T3"}
    assert kind.measured("power.T1") + kind.measured("power.T6") == pytest.approx([0.0022, 0.0659], rel=0.03)
    assert kind.measured("power.T3") == [0.21] and kind.measured("electrical.vdd_ripple")[0] < 0.025
    assert {"power.T8", "timing.clock"} <= {entry["rule"] for entry in kind.report["not_checked"]}


@pytest.mark.parametrize("panel", ["B116HAN05", "B116XAN03", "B140RW02", "B156XW04"])
def test_a_frame_trace_gives_the_runs_frame(panelsim, panel):
    brief = ["power.T8=1ms"] if panel == "B116HAN05" else ["limits.power.T3=none", "limits.power.T4=none"]
    run = panelsim.sim(panel, "trace.detail=frame", "video.frames=1", *brief).assert_clean(frames=1)
    checked = panelsim.check(
        run.folder / "trace.vcd", "--panel", panel, "--json", *[key for key in brief if "limits." in key]
    )
    (run.folder / "trace.vcd").unlink()
    assert json.loads(checked.stdout)["verdict"] == "pass"
    assert (checked.folder / "frame.png").read_bytes() == (run.folder / "frame.png").read_bytes()


def test_a_capture_claims_video_and_no_picture(panelsim):
    run = panelsim.sim("B116HAN05", "link.rate=1620", "power.T8=1ms", "video.frames=1")
    checked = panelsim.check(run.folder / "trace.vcd", "--json")
    assert [appearance["what"] for appearance in json.loads(checked.stdout)["seen"]] == ["dark", "video", "dark"]
