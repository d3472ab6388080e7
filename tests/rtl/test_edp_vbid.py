import itertools

import pytest

from support.icarus import joined
from support.symbols import in_pairs

BLANKING, NO_VIDEO = 0x01, 0x08


def vote(vbid, lanes, copies, lead):
    """Every byte that is not a copy, in a lane that is in use or not, is 0x01. Gives the flags at each update."""
    rows = [None] * lead
    for at in range(0, 4, lanes):
        rows += [(copies[at : at + lanes] + [BLANKING] * 3)[:4], [BLANKING] * 4, [BLANKING] * 4]
    updates = []
    for at, pair in enumerate(in_pairs(rows + [[BLANKING] * 4] * 8, None)):
        data = [(row or [BLANKING] * 4)[lane] for lane in range(4) for row in pair]
        vbid.clock(blanking_start_i=at == 0, after_bs_i=joined(map(bool, pair), 1), bytes_i=joined(data, 8))
        updates += [vbid.read("vertical_blanking_o", "no_video_o")] * vbid.updated_o
    return updates


@pytest.mark.parametrize("lanes", [1, 2, 4])
def test_the_majority_wins_and_a_tie_keeps_the_last(module, lanes):
    vbid = module("edp_vbid").reset(active_i=(1 << lanes) - 1)
    for votes, before, lead in itertools.product(range(16), (0, 1), (1, 2, 3)):
        flags = [NO_VIDEO, BLANKING]
        assert vote(vbid, lanes, [flags[before]] * 4, lead) == [(before, not before)]
        blanking = before if votes.bit_count() == 2 else votes.bit_count() > 2
        assert vote(vbid, lanes, [flags[votes >> n & 1] for n in range(4)], lead) == [(blanking, not blanking)]


def test_after_reset_there_is_no_video_and_nothing_is_voted_on_before_a_bs(module):
    vbid = module("edp_vbid").reset(active_i=1, after_bs_i=3)
    for _ in range(12):
        assert vbid.outputs == {"updated_o": 0, "vertical_blanking_o": 0, "no_video_o": 1}
        vbid.clock()
