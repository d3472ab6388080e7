import re

import pytest

from support.symbols import BS, TPS2, wire_bits, words_of


@pytest.fixture
def aligner(module):
    return module("edp_comma_aligner").reset(search_i=1)


def codes_from(aligner, bits):
    return "".join(f"{aligner.clock(word_i=word).codes_o:020b}"[::-1] for word in words_of(bits))


def is_aligned(out):
    return {match.start() % 10 for match in re.finditer("0011111|1100000", out)} == {0}


def test_it_cuts_at_the_comma_from_every_offset(aligner):
    sent = wire_bits(TPS2 * 8)
    for offset in range(20):
        out = codes_from(aligner, sent[offset:])[200:]
        assert is_aligned(out) and out in sent


def test_the_cut_stays_while_it_is_not_searching(aligner):
    sent = wire_bits(TPS2 * 4)
    codes_from(aligner, sent[3:])
    assert not is_aligned(codes_from(aligner.set(search_i=0), sent[4:])[60:])
    assert is_aligned(codes_from(aligner, sent[3:])[60:])


def test_only_the_two_commas_are_commas(aligner):
    for pattern in range(128):
        bits = "10" * 22 + "1" * (pattern % 2) + f"{pattern:07b}" + "01" * 40
        seen = [aligner.clock(word_i=word).comma_o for word in words_of(bits)]
        assert any(seen) == bool(re.search("0011111|1100000", bits)), bits


def test_a_reset_forgets_the_cut_and_the_comma(aligner):
    codes_from(aligner, wire_bits([BS] * 10)[3:])
    assert aligner.reset(word_i=0).read("codes_o", "comma_o") == (0, 0)
    assert [aligner.clock().read("codes_o", "comma_o") for _ in range(4)] == [(0, 0)] * 4
    assert codes_from(aligner.set(search_i=0), "1" + "0" * 59).index("1") % 10 == 9
