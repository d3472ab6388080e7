import pytest

from support.icarus import joined, split
from support.known_answers import crc_of
from support.symbols import BE, BS, SE, SR, SS, in_pairs, msa_on_lane, packed

BLANKING, NO_VIDEO = 0x01, 0x08
FIELDS = dict(
    mvid=1, nvid=2, h_total=30, v_total=9, h_start=3, v_start=4, h_sync=5, v_sync=6, width=5, height=2, misc0=32
)
PIXELS = [0x040810 * n for n in range(1, 11)]


def blank(vbid, marker=BS):
    return [marker] + [vbid, 0, 0] * 2 + [0] * 13


def msa(lane, vbid=BLANKING, **changes):
    return blank(vbid) + [SS, SS, *msa_on_lane({**FIELDS, **changes}, lane, 2), SE] + [0] * 12


def frame(lane, bpc=8):
    top, bottom = (packed((PIXELS[at : at + 5] + [0])[lane::2], bpc) for at in (0, 5))
    return blank(BLANKING) + [BE, *top] + blank(0) + [BE, *bottom] + blank(BLANKING)


def send(stream, symbols_of):
    pixels = []
    for pairs in zip(in_pairs(symbols_of(0)), in_pairs(symbols_of(1))):
        if stream.clock(symbols_i=joined(sum(pairs, ()), 9)).pixel_valid_o:
            pixels += split(stream.pixel_o, 24, stream.pixel_valid_o.bit_count())
    return pixels


@pytest.fixture
def stream(module):
    stream = module("edp_stream", LANES=2).reset(8, active_i=3, unscrambled_i=1, crc_enable_i=1)
    assert send(stream, lambda lane: msa(lane) + frame(lane)) == []
    send(stream, lambda lane: blank(NO_VIDEO, SR))
    return stream


@pytest.mark.parametrize("bpc, misc0", [(6, 0x00), (8, 0x20), (8, 0x39)])
def test_a_frame_and_its_crc(stream, bpc, misc0):
    assert send(stream, lambda lane: msa(lane, misc0=misc0) + frame(lane, bpc) * 2) == PIXELS * 2
    assert stream.read("displayable_o", "crc_o", "crc_count_o") == (1, crc_of(PIXELS), 2)


@pytest.mark.parametrize("changes", [{"misc0": 0x22}, {"misc0": 0x24}, {"misc0": 0x40}, {"misc0": 0x80}, {"width": 0}])
def test_other_formats_are_not_shown(stream, changes):
    assert send(stream, lambda lane: msa(lane, **changes) + frame(lane)) == [] and not stream.displayable_o


def test_an_msa_may_come_ahead_of_its_stream_and_is_forgotten_when_it_ends(stream):
    send(stream, lambda lane: msa(lane, NO_VIDEO))
    assert stream.read("msa_valid_o", "displayable_o") == (1, 0)
    assert send(stream, frame) == PIXELS
    assert send(stream, lambda lane: blank(NO_VIDEO) + frame(lane)) == [] and not stream.msa_valid_o
