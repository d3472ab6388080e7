"""The second source against published and separately computed answers."""
from array import array

import pytest

from second_source import edp_aux, edp_packets, edp_stream, lvds_words, native
from second_source.panel import Mode, detailed_timing
from second_source.setups import Setup

B116HAN05 = Mode(14141, 1920, 58, 42, 88, 1080, 8, 14, 16, False, False)


def coded(symbols, seed=0xFFFF):
    levels = native.code_lane(array("H", symbols), seed, seed).decode()
    return [levels[at : at + 10] for at in range(0, len(levels), 10)]


def test_training_patterns_have_the_standards_bits():
    k_minus, k_plus, d10_2, d11_6 = "0011111010", "1100000101", "0101010101", "1101000110"
    assert coded(map(ord, edp_stream.PATTERNS[2])) == [k_minus, d11_6, k_plus, d11_6] + [d10_2] * 6
    tps3 = [k_minus, k_plus] * 2 + [d10_2] * 8 + [k_minus, k_plus] + ["0111100011", "1000011100"] * 10
    assert coded(map(ord, edp_stream.PATTERNS[3])) == tps3


def test_every_code_in_both_disparities(root):
    rows = [line.split("_") for line in (root / "vectors/known-answers/8b10b.hex").read_text().splitlines()[1:]]
    assert len(rows) == 2 * (256 + 12)
    for symbol, positive, code, after in ([int(field, 16) for field in row] for row in rows):
        comma = ord(edp_stream.BS)
        *_, bits, next_comma = coded([comma] * positive + [symbol | native.PLAIN, comma])
        assert (int(bits[::-1], 2), next_comma == "1100000101") == (code, after), hex(symbol)


@pytest.mark.parametrize(
    "seed, keys",
    [
        (0xFFFF, "FF 17 C0 14 B2 E7 02 82 72 6E 28 A6 BE 6D BF 8D"),  # the PCI Express table
        (0xFFFE, "FF 97 C0 88 12 65 C9 94 BA BB AB 2A 01 14 61 2F"),
    ],
)
def test_scrambler_starts_from_the_seed_after_sr(seed, keys):
    sr = ord(edp_stream.RESETTING_SR)
    plain = [byte | native.PLAIN for byte in bytes.fromhex(keys)]
    assert coded([native.PLAIN, sr] + [0] * 16, seed) == coded([native.PLAIN, sr] + plain)


def test_packing():
    assert edp_stream.pack_line(bytes(4 * level for level in (0x3F, 0, 0x15, 1, 0x2A, 0x30)), 1, 6) == [
        bytes.fromhex("FC 05 41 AB 00")
    ]
    lengths = [len(edp_stream.pack_line(bytes(3 * 1366), lanes, bpc)[-1]) for bpc in (6, 8) for lanes in (1, 2, 4)]
    assert lengths == [3074, 1537, 770, 4098, 2049, 1026]


def test_attributes_and_edid_timing_of_a_real_mode():
    assert edp_packets.attributes(B116HAN05, 0x430A, 0x8000, 0x20, 0, 2) == [
        bytes.fromhex("00 43 0A 08 3C 04 5E 80 2A 00 43 0A 07 80 04 38 00 00"),
        bytes.fromhex("00 43 0A 00 82 00 1E 80 0E 00 43 0A 00 80 00 20 00 00"),
    ]
    assert detailed_timing(B116HAN05) == bytes.fromhex("3d 37 80 bc 70 38 26 40 3a 2a 8e 00 00 90 10 00 00 18")


@pytest.mark.parametrize(
    "lanes, last_lane",
    [(4, "58 D4 F7 14 21 4E B3 C7 E4 F1 1E F6"), (2, "14 EA 58 D4 0F 2C 49 66 5F"), (1, "42 AD 13 ED 86 4E 57 DB FB")],
)
def test_packet_parity_and_interleaving(lanes, last_lane):
    assert edp_packets.with_parity(bytes.fromhex("EF CD AB 89"))[-1] == 0x22  # DisplayPort 1.1a's example
    payload = bytes(0x0B + 0x1D * n & 255 for n in range(32))
    packet = edp_packets.secondary_packet(bytes.fromhex("12345678"), payload, lanes)
    assert packet[-1].startswith(bytes.fromhex(last_lane))


def test_aux_message():
    assert edp_aux.request(edp_aux.I2C_READ | edp_aux.MOT, 0x50, 16) == bytes.fromhex("50 00 50 0F")
    assert edp_aux.half_bits(b"\x90", 2) == b"0101" b"11110000" b"1001011001010101" b"11110000"


@pytest.mark.parametrize(
    "mapping, words",
    [
        ("vesa-24", "0000001 0000001 1000001 0100000"),
        ("jeida-24", "0000000 0100000 1001000 0001001"),
        ("jeida-18", "0000000 0100000 1001000 0000000"),
    ],
)
def test_lvds_mappings(mapping, words):
    """R0, G1, B2 and B7 are set, and the words are read off Linux's lvds-data-mapping.yaml."""
    setup = Setup(channels=1, mirror=False, blanking="black", spare_bit=b"0")
    signals = {"R": b"\x01", "G": b"\x02", "B": b"\x84", "DE": b"1", "HS": b"0", "VS": b"0"}
    assert b" ".join(lvds_words.serialise(setup, signals, mapping).values()).decode() == words
