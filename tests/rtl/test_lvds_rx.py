import pytest

from support.captures import lvds_word
from support.icarus import joined, split
from support.known_answers import crc_of

CLOCK = [1, 1, 0, 0, 0, 1, 1]
WIDTH, HEIGHT = 12, 3


def channel_slots(pixels, channel, channels):
    """For each clock, the slots of the five pairs. The first frame is the one that the receiver locks on."""
    rows = [pixels[at : at + WIDTH][channel::channels] for at in range(0, len(pixels), WIDTH)]
    frame = [pixel for row in rows for pixel in row + [None] * 14] + [None] * 60
    return [
        lvds_word("vesa-24", (pixel or 0).to_bytes(3, "big"), pixel is not None) + [CLOCK]
        for pixel in [None] * (10 + 2 * channel) + frame * 3
    ]


def feed(receiver, channels, serial):
    received = []
    for words in zip(*channels):
        pairs = sum(words, [])
        for slot in range(7 * serial):
            receiver.clock(only="bit_clk_i", serial_i=joined([pair[slot] for pair in pairs], 1))
        receiver.clock(only="clk_i", words_i=0 if serial else joined(sum(pairs, []), 1))
        if receiver.pixel_valid_o:
            received += split(receiver.pixel_o, 24, receiver.pixel_valid_o.bit_count())
    return received


@pytest.mark.parametrize("serial", [False, True])
@pytest.mark.parametrize("built, channels", [(1, 1), (2, 1), (2, 2)])
def test_frames_arrive_with_their_crc_and_the_mapping_is_taken_only_in_reset(module, pick, built, channels, serial):
    receiver = module("lvds_rx", CHANNELS=built).reset(8, mapping_i=2, dual_i=channels == 2, use_words_i=not serial)
    assert not receiver.set(mapping_i=0).locked_o
    pixels = [pick.getrandbits(24) for _ in range(WIDTH * HEIGHT)]
    slots = [channel_slots(pixels, channel % channels, channels) for channel in range(built)]
    assert feed(receiver, slots, serial) == pixels * 2
    assert receiver.read("locked_o", "crc_o", "crc_count_o") == (1, crc_of(pixels), 2)
    assert receiver.read("h_active_o", "v_active_o") == (WIDTH // channels, HEIGHT)


def test_the_channels_may_be_three_clocks_apart_and_move_between_lines(module):
    deskew = module("lvds_channel_deskew").reset()
    assert [deskew.de_o] + [deskew.clock().de_o for _ in range(8)] == [0] * 9
    for skew in [0, 3, -3, 1, -2, 2, -1]:
        odd, even = ([0] * (3 + delay) + [first, 2, 3, 4] + [0] * 12 for delay, first in ((0, 7), (skew, 9)))
        out = []
        for left, right in zip(odd, even):
            deskew.clock(odd_de_i=bool(left), odd_pixel_i=left, even_de_i=bool(right), even_pixel_i=right << 8)
            out += [split(deskew.pixels_o, 24, 2)] if deskew.de_o else []
        assert out == [[7, 0x900], [2, 0x200], [3, 0x300], [4, 0x400]]
