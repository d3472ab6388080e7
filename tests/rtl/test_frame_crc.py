import pytest

from support.icarus import joined
from support.known_answers import crc_of


@pytest.fixture
def crc(module):
    return module("frame_crc", PIXELS=4).reset(enable_i=1)


def send(crc, pixels, width=4, start=True):
    for x in range(0, len(pixels), width):
        beat = pixels[x : x + width]
        crc.pulse(start_i=start and x == 0, valid_i=(1 << len(beat)) - 1, pixels_i=joined(beat, 24)).clock(x % 2)
    return crc


def finish(crc):
    return crc.pulse(finish_i=1).read("crc_o", "count_o")


def test_known_answer(crc):
    assert finish(send(crc, [0x120400, 0x34A800, 0x565400, 0xFFFC00])) == (0x7A48_98AC_0000, 1)


def test_any_number_of_pixels_a_clock_and_the_count_wraps(crc, pick):
    for frame in range(1, 18):
        pixels = [pick.getrandbits(24) for _ in range(11)]
        assert finish(send(crc, pixels, 1 + frame % 4)) == (crc_of(pixels), frame % 16)


def test_only_a_frame_that_was_seen_from_its_start_counts_and_only_once(crc):
    assert finish(crc) == finish(send(crc, [1, 2], start=False)) == (0, 0)
    assert finish(send(crc, [1, 2])) == finish(crc) == (crc_of([1, 2]), 1)
    send(crc, [3]).pulse(enable_i=0)
    assert finish(send(crc, [4], start=False)) == (0, 0)
