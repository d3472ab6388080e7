"""Single RTL modules under Icarus, against known answers."""
import subprocess

import pytest

from support import known_answers
from support.captures import lvds_pixel


@pytest.fixture
def icarus(root, tmp_path):
    def run(bench):
        sources = sorted(root.glob("rtl/*/*.sv"), key=lambda path: not path.stem.endswith("_pkg"))
        subprocess.run(
            ["iverilog", "-g2012", "-s", bench, "-o", tmp_path / "bench", *sources, root / f"tests/rtl/{bench}.sv"],
            check=True,
        )
        return subprocess.run(
            ["vvp", "-n", tmp_path / "bench"], check=True, capture_output=True, text=True
        ).stdout.splitlines()

    return run


def test_8b10b_decoder(icarus):
    rows = [set(map(int, line.split())) for line in icarus("edp_8b10b_decoder_tb")]
    assert len(rows) == 1024 and all(len(row) == 1 for row in rows)
    legal = {code: value for code, (value,) in enumerate(rows) if not value & 0x200}
    needs_negative, needs_positive, leaves_negative, leaves_positive = 0x400, 0x800, 0x1000, 0x2000

    controls = {0x11C + 32 * y for y in range(8)} | {0x1F7, 0x1FB, 0x1FD, 0x1FE}
    for forbidden in (needs_negative, needs_positive):
        assert sorted(v & 0x1FF for v in legal.values() if not v & forbidden) == sorted({*range(256), *controls})
    for code, value in legal.items():
        flags = value & 0x3C00
        assert (
            flags
            in {
                4: [needs_positive | leaves_negative],
                6: [needs_negative | leaves_positive],
                5: [0, needs_negative | leaves_negative, needs_positive | leaves_positive],
            }[code.bit_count()]
        )
    for wire_order, symbol in [
        ("0011111010", 0x1BC),
        ("1100000101", 0x1BC),
        ("0101010101", 0x4A),
        ("1010101010", 0xB5),
        ("1101000110", 0xCB),
        ("0111100011", 0x7E),
        ("1000011100", 0x7E),
    ]:
        assert legal[int(wire_order[::-1], 2)] & 0x1FF == symbol


def test_8b10b_decoder_against_the_known_answers(icarus):
    decoded = [int(line.split()[0]) for line in icarus("edp_8b10b_decoder_tb")]
    for row in known_answers.code_rows():
        symbol, _, code, _ = (int(field, 16) for field in row.split("_"))
        assert decoded[code] & 0x3FF == symbol


def test_the_known_answer_files_are_current_and_load_in_verilog(tmp_path):
    for name, text in known_answers.files().items():
        assert (known_answers.FOLDER / name).read_text() == text
        rows = text.splitlines()[1:]
        (tmp_path / "load.v").write_text(
            f"""module load; reg [79:0] rows[1:{len(rows)}]; initial begin
            $readmemh("{known_answers.FOLDER / name}", rows); $display("%0h", rows[{len(rows)}]); end endmodule"""
        )
        subprocess.run(["iverilog", "-o", tmp_path / "load", tmp_path / "load.v"], check=True)
        assert int(subprocess.check_output(["vvp", tmp_path / "load"]), 16) == int(rows[-1], 16)


def test_frame_crc(icarus):
    assert icarus("frame_crc_tb") == ["000000000000 0"] + [f"7a4898ac0000 {count}" for count in (1, 2, 3, 4)]


def test_every_slot_of_every_mapping(icarus):
    expected = [
        bytes(lvds_pixel(mapping, [[int(7 * pair + slot == place) for slot in range(7)] for pair in range(4)]))
        for mapping in ("jeida-18", "jeida-24", "vesa-24")
        for place in range(28)
    ]
    assert icarus("lvds_rx_tb") == [pixel.hex() for pixel in expected]


def test_timing_controller(icarus):
    lines = [line.split() for line in icarus("panel_tcon_tb")]
    sums = [int(line[1]) for line in lines if line[0] == "level"]
    assert sums == sorted(set(sums)) and (len(sums), sums[0], sums[-1]) == (256, 0, 8 * 63)
    # In ticks of 0.1 ms. The last good frame is at 996, and the next at 2158.
    times, screens = zip(*[map(int, line[1:]) for line in lines if line[0] == "screen"])
    assert screens == (1, 2, 1, 2, 1) and times == pytest.approx((100, 332, 996 + 600, 2158, 2500), abs=2)
    assert [line[1] for line in lines if line[0] == "test"] == "fcfcfc 000000 fc0000 00fc00 0000fc fcfcfc".split()


def test_the_frame_finder_forgets_a_line_time_that_came_from_noise(icarus):
    rows = [tuple(map(int, line.split())) for line in icarus("lvds_frame_finder_tb")]
    line_times = [h_total for _, h_total, _, _ in rows]
    assert 0 in line_times[line_times.index(4) :] and rows[-1] == (20, 32, 4, 7)
