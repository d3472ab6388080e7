"""The stages from serial pairs to one channel's pixels."""
import itertools

import pytest

from support.captures import lvds_pixel
from support.icarus import joined, split

CLOCK_4_3, CLOCK_3_4 = 0b1100011, 0b1100001


def unaligned(words, offset, clock=CLOCK_4_3):
    """Each word is four pairs' slots. The cut is `offset` slots late."""
    pairs = [joined([word[pair] if pair < 4 else clock for word in words], 7) >> offset for pair in range(5)]
    return [joined(row, 7) for row in zip(*(split(pair, 7, len(words) - 1) for pair in pairs))]


@pytest.mark.parametrize("clock", [CLOCK_4_3, CLOCK_3_4])
def test_the_aligner_finds_the_word_from_every_offset_without_a_reset(module, pick, clock):
    aligner = module("lvds_word_aligner").reset(3)
    assert aligner.outputs == {"words_o": 0, "locked_o": 0}
    for offset in [0, 1, 2, 3, 4, 5, 6, 3, 0]:
        words = [[pick.getrandbits(7) for _ in range(4)] for _ in range(50)]
        out = [split(aligner.clock(words_i=word).words_o, 7, 4) for word in unaligned(words, offset, clock)]
        assert aligner.locked_o and out[-10:] in (words[-13:-3], words[-12:-2])


def test_lock_takes_16_good_words_and_is_lost_after_four_bad(module):
    good = CLOCK_4_3 << 28
    aligner = module("lvds_word_aligner").reset(3, words_i=good).clock(40)
    for _ in range(3):
        assert all(aligner.clock(words_i=word).locked_o for word in [0] * 3 + [good] * 5)
    locks = [aligner.clock(words_i=word).locked_o for word in [0] * 4 + [good] * 40]
    assert locks[:6] == [1] * 6 and locks[6:].index(1) in range(16, 16 + 2 * 7 + 2)


@pytest.mark.parametrize("number, mapping", enumerate(["jeida-18", "jeida-24", "vesa-24"]))
def test_every_slot_of_every_mapping(module, number, mapping):
    unmapper = module("lvds_unmapper")
    for mirror, pair, slot in itertools.product((0, 1), range(4), range(7)):
        unmapper.clock(mapping_i=number, mirror_i=mirror, words_i=1 << 7 * pair + (6 - slot if mirror else slot))
        pixel = lvds_pixel(mapping, [[(p, s) == (pair, slot) for s in range(7)] for p in range(4)])
        assert unmapper.read("de_o", "pixel_o") == ((pair, slot) == (2, 0), int.from_bytes(pixel, "big"))


def deserialized(deserializer, pick, periods):
    """Gives the bits of each pair, as sent and as received."""
    sent, received = [""] * 5, [""] * 5
    for period in periods:
        for _ in range(period):
            serial = pick.getrandbits(5)
            deserializer.clock(only="bit_clk_i", bit_serial_i=serial)
            sent = [bits + str(bit) for bits, bit in zip(sent, split(serial, 1, 5))]
        words = split(deserializer.clock(only="word_clk_i").word_data_o or 0, 7, 5)
        received = [bits + f"{word:07b}"[::-1] for bits, word in zip(received, words)]
    return sent, received


@pytest.mark.parametrize("wander", [[7] * 4, [8, 6, 7, 7], [6, 8, 7, 7], [8, 7, 6, 6, 7, 8]])
def test_the_deserializer_loses_no_bit_while_the_word_clock_wanders_by_one(module, pick, wander):
    deserializer = module("lvds_deserializer").reset(4)
    sent, received = deserialized(deserializer, pick, [7] * 6 + wander * 5)
    assert len({bits.index(out[35:]) for bits, out in zip(sent, received)}) == 1


def test_the_deserializer_follows_a_larger_step(module, pick):
    deserializer = module("lvds_deserializer").reset(4)
    delays = set()
    for step in [7, 9, 10, 11, 12]:
        sent, received = deserialized(deserializer, pick, [step] + [7] * 12)
        delays.add(len(sent[0]) - sent[0].index(received[0][-49:]))
    assert len(delays) == 1
