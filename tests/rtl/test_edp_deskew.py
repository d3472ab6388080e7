import itertools

import pytest

from support.icarus import joined, split
from support.symbols import BF, BS, SR, in_pairs

BURST = [BS, BF, BF, BS]


def send(deskew, skews, marker=BURST, lead=0):
    """Gives each lane's symbols after one marker. A lane whose skew is None has no marker."""
    body = [0] * lead + marker + list(range(1, 9))
    lanes = [([] if skew is None else [0] * (2 * lane + skew) + body) + [0] * 40 for lane, skew in enumerate(skews)]
    out = []
    for pairs in zip(*(in_pairs(lane[:40]) for lane in lanes)):
        out.append(split(deskew.clock(symbols_i=joined(sum(pairs, ()), 9)).symbols_o or 0, 9, 8))
    return [[symbol for row in out for symbol in row[2 * lane : 2 * lane + 2]] for lane in range(len(skews))]


def start(module, lanes):
    return module("edp_deskew", LANES=4).reset(active_i=(1 << lanes) - 1).clock(8)


@pytest.mark.parametrize("lanes", [1, 2, 4])
def test_any_skew_of_up_to_four_symbols_is_removed(module, pick, lanes):
    deskew = start(module, lanes)
    cases = list(itertools.product(range(5), repeat=lanes))
    for skews, lead in itertools.product(pick.sample(cases, min(len(cases), 25)), (0, 1)):
        marker = pick.choice([BURST, [SR], [BS]])
        send(deskew.reset(), skews, marker, lead)
        assert deskew.aligned_o == (len(set(skews)) == 1)
        out = send(deskew, skews, marker, lead)
        assert deskew.aligned_o and out == [out[0]] * lanes
        assert [symbol for symbol in out[0] if symbol] == marker + list(range(1, 9))
        assert deskew.symbols_o >> 18 * lanes == 0


def alignments(module, markers, lead):
    deskew = start(module, 2)
    return [send(deskew, skews, [BS], lead) and deskew.aligned_o for skews in markers]


@pytest.mark.parametrize("lead", [0, 1])
@pytest.mark.parametrize("bad", [(0, None), (0, 5), (5, 0)])
def test_three_missing_or_distant_markers_in_a_row_lose_the_alignment(module, bad, lead):
    good = (0, 4)
    markers = [good, good, bad, bad, good, bad, bad, bad, good]
    assert alignments(module, markers, lead) == [0, 1, 1, 1, 1, 1, 1, 0, 1]


@pytest.mark.parametrize("lead", [0, 1])
def test_so_do_three_that_move(module, lead):
    skews = [0, 1, 2, 3, 3, 2, 1, 1]
    assert alignments(module, [(0, skew) for skew in skews], lead) == [1, 1, 1, 0, 1, 1, 1, 1]
