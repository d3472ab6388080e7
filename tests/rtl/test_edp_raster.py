import pytest


def line(raster, words, gap_with_start=False, ends=True):
    """Gives (valid, sof, eol) of each clock that has any."""
    steps = [dict(line_start_i=1), {}, dict(frame_gap_i=gap_with_start)]
    steps += [dict(words_valid_i=1, words_i=n + 1) for n in range(words)] + [{}] * 4
    if ends:
        steps[-7]["blanking_start_i"] = 1
    beats = []
    for step in steps:
        beat = raster.pulse(**step).read("valid_o", "sof_o", "eol_o")
        assert not raster.valid_o or raster.pixels_o == step["words_i"]
        beats += [beat] * (beat != (0, 0, 0))
    return beats


def start(module, lanes=1, width=2):
    return module("edp_raster").reset(4, active_i=(1 << lanes) - 1, displayable_i=1, width_i=width)


FIRST, LATER = [(1, 1, 0), (1, 0, 1)], [(1, 0, 0), (1, 0, 1)]


@pytest.mark.parametrize("lanes", [1, 2, 4])
def test_the_padding_is_dropped_at_every_width(module, lanes):
    raster = start(module, lanes)
    for width in range(1, 19):
        valid, sof, eol = zip(*line(raster.set(width_i=width).pulse(frame_gap_i=1), 20))
        assert valid == tuple((1 << min(left, lanes)) - 1 for left in range(width, 0, -lanes))
        assert sof == eol[::-1] == (1,) + (0,) * (len(valid) - 1)


def test_a_frame_starts_only_after_vertical_blanking(module):
    raster = start(module)
    assert line(raster, 2) == []
    assert line(raster.pulse(frame_gap_i=1), 2) == FIRST and line(raster, 2) == LATER
    assert line(raster, 2, gap_with_start=True) == FIRST and line(raster, 2) == LATER


def test_a_frame_that_could_not_be_shown_at_its_start_is_left_out(module):
    raster = start(module)
    assert line(raster.set(displayable_i=0), 2, gap_with_start=True) == line(raster.set(displayable_i=1), 2) == []


def test_a_line_that_is_cut_short_still_ends(module):
    raster = start(module, width=3)
    assert line(raster.pulse(frame_gap_i=1), 2) == [(1, 1, 0), (1, 0, 0), (0, 0, 1)]
    assert line(raster, 1, ends=False) == [(1, 0, 0)]
    assert line(raster, 1) == [(0, 0, 1), (1, 0, 0), (0, 0, 1)]
