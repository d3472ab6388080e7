from support.icarus import joined, split
from support.symbols import BS, D10_2, wire_bits, words_of

TPS1_WORD = 0xAAAAA


def markers(link, count, spoil=0):
    first, second = (words_of(wire_bits([D10_2] * lead + [BS, BS] + [D10_2] * (30 - lead))) for lead in (0, 2))
    for _ in range(count):
        for words in zip(first, second):
            link.clock(words_i=joined(words, 20) ^ spoil)
            spoil = 0
    return link


def test_it_is_up_while_every_active_lane_is_equalised_and_aligned(module):
    link = module("edp_link", LANES=2, USE_ROM=0).reset(1, active_i=3)
    assert link.read("up_o", "drops_o") == (0, 0) and link.clock(1).aligned_o == 0
    assert markers(link.reset(4), 10).read("lane_status_o", "aligned_o", "up_o") == (0o55, 1, 0)
    assert markers(link, 250).read("lane_status_o", "up_o", "drops_o") == (0o77, 1, 0)

    errors = split(markers(link, 1, spoil=joined([0x2, 0x2], 20)).errors_o, 15, 2)
    assert all(errors) and split(link.clock(error_reads_i=2).errors_o, 15, 2) == [errors[0], 0]

    link.clock(12, words_i=TPS1_WORD)
    assert link.read("lane_status_o", "aligned_o", "up_o", "drops_o") == (0o07, 0, 0, 1)
    assert markers(link.clock(active_i=1), 3).read("lane_status_o", "up_o", "drops_o") == (0o07, 1, 1)
    assert link.clock(5, active_i=0).read("lane_status_o", "aligned_o", "up_o", "drops_o") == (0, 0, 0, 2)
