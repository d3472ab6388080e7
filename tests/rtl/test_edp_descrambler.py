import pytest

from support.icarus import joined, split
from support.known_answers import keys
from support.symbols import BE, BF, BS, FE, FS, SE, SR, SS, in_pairs, kind


def send(descrambler, symbols):
    """Lane 1 carries the inverse of lane 0's bytes. Gives lane 0's bytes and kinds."""
    plain, kinds = [], []
    for pair in in_pairs(symbols) + [(0, 0)]:
        descrambler.clock(symbols_i=joined([*pair, *(symbol ^ 0xFF for symbol in pair)], 9))
        both = split(descrambler.bytes_o or 0, 8, 4)
        assert not plain or descrambler.bytes_o is None or both[2:] == [byte ^ 0xFF for byte in both[:2]]
        plain += both[:2]
        kinds += split(descrambler.kinds_o, 3, 2)
    return plain[2:], kinds[2:]


def start(module, **inputs):
    return module("edp_descrambler", LANES=2).reset(4, **inputs)


def descrambles_after(descrambler, marker, seed=0xFFFF):
    plain, _ = send(descrambler, marker + [number ^ key for number, key in zip(range(20), keys(seed))])
    return plain[len(marker) :][:20] == list(range(20))


@pytest.mark.parametrize("lead", [[], [0]])
@pytest.mark.parametrize("seed", [0xFFFF, 0xFFFE])
def test_sr_restarts_the_key_stream(module, lead, seed):
    descrambler = start(module, alternate_seed_i=seed == 0xFFFE)
    assert not descrambles_after(descrambler, lead + [BS], seed) and not descrambler.synced_o
    assert descrambles_after(descrambler, lead + [SR], seed) and descrambler.synced_o
    assert not descrambler.reset().synced_o


@pytest.mark.parametrize("lead", [[], [0]])
def test_enhanced_framing_needs_two_right_symbols_and_one_sr(module, lead):
    descrambler = start(module, enhanced_i=1)
    for kept in range(15, -1, -1):
        marker = [symbol if kept >> n & 1 else 0 for n, symbol in enumerate([SR, BF, BF, SR])]
        assert descrambles_after(descrambler, lead + marker) == (kept.bit_count() >= 2 and SR in marker), marker
    assert not descrambles_after(descrambler, lead + [BS, BF, BF, BS])


def test_unscrambled_bytes_pass_and_each_symbol_is_named(module):
    symbols = [BS, SR, BE, FS, FE, SS, SE, BF, BS & 0xFF] * 2
    plain, kinds = send(start(module, bypass_i=1), symbols)
    assert plain == [symbol & 0xFF for symbol in symbols] and kinds == list(map(kind, symbols))
