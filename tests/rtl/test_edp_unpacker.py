import pytest

from support.icarus import joined, split
from support.symbols import in_pairs, packed


@pytest.mark.parametrize("bpc", [6, 8])
def test_words_are_whole_wherever_the_gaps_fall(module, pick, bpc):
    unpacker = module("edp_unpacker", LANES=2).reset(2, active_i=3, six_bit_i=bpc == 6)
    assert unpacker.read("pixels_valid_o", "msa_valid_o") == (0, 0)
    for _ in range(40):
        start, valid, depth = pick.choice([("line_start_i", "pixels_valid_o", bpc), ("msa_start_i", "msa_valid_o", 8)])
        count = pick.randrange(1, 14)
        lanes = [[pick.getrandbits(24) & (0xFCFCFC if depth == 6 else -1) for _ in range(count)] for _ in range(2)]
        rows = [None]
        for row in zip(*(packed(lane, depth) for lane in lanes)):
            rows += [None] * pick.choice([0, 0, 1, 2]) + [row]
        words = []
        for at, pair in enumerate(in_pairs(rows + [None] * 6, None)):
            data = [row[lane] if row else 0xA5 for lane in range(2) for row in pair]
            unpacker.pulse(payload_i=joined(map(bool, pair), 1), bytes_i=joined(data, 8), **{start: at == 0})
            assert unpacker.pixels_valid_o + unpacker.msa_valid_o == unpacker.outputs[valid]
            words += [tuple(split(unpacker.words_o, 24, 2))] if unpacker.outputs[valid] else []
        assert words == list(zip(*lanes))
