import pytest

from support.icarus import split

NOISE, BLACK, PICTURE, SELF_TEST = range(4)
GOOD_FRAME = dict(frame_i=1, frame_width_i=16, frame_height_i=16)


@pytest.fixture
def tcon(module):
    return module("panel_tcon").reset(width_i=16, height_i=16)


def show(tcon, pixel, side=16):
    marks = [dict(sof_i=x == y == 0, eol_i=x == side - 1) for y in range(side) for x in range(side)]
    return [tcon.pulse(valid_i=1, pixel_i=pixel, **mark).pixel_o for mark in marks]


def ticks_until_it_changes(tcon):
    before = tcon.screen_o
    return tcon.set(tick_i=1).clocks_until(lambda _: tcon.screen_o != before, 1000), tcon.screen_o


def test_frc_keeps_all_256_levels_apart_over_eight_frames(tcon):
    tcon.set(frc_i=1)
    sums = [sum(show(tcon, level, 1)[0] for _ in range(8)) >> 2 for level in range(256)]
    assert sums == sorted(set(sums)) and (sums[0], sums[-1]) == (0, 8 * 63)


def test_frc_gives_each_row_and_column_the_right_mean_in_every_frame(tcon):
    tcon.set(frc_i=1)
    frames = [show(tcon, 0x010305, 8) for _ in range(8)]
    for runs in [list(zip(*frames))] + [
        [f[n::8] for n in range(8)] + [f[8 * n :][:8] for n in range(8)] for f in frames
    ]:
        assert {tuple(split(sum(run) >> 2, 8, 3)) for run in runs} == {(5, 3, 1)}
    assert show(tcon.reset(), 0x010305, 8) == frames[0]


@pytest.mark.parametrize(
    "pixel, luma", [(0, 0), (0xFFFFFF, 1), (0x808080, 1 / 2), (0xFF0000, 2 / 8), (0x00FF00, 5 / 8), (0x0000FF, 1 / 8)]
)
def test_dynamic_contrast_goes_from_55_to_85_percent(tcon, pixel, luma):
    show(tcon, 0x777777)
    assert show(tcon, pixel) == [pixel] * 256 and tcon.dcr_percent_o == pytest.approx(55 + 30 * luma, abs=0.55)


def test_black_video_comes_after_its_delay_and_only_if_the_panel_has_it(tcon):
    assert tcon.reset(black_enable_i=1, black_ticks_i=100).clock(200).screen_o == NOISE
    assert ticks_until_it_changes(tcon) == (101, BLACK) and ticks_until_it_changes(tcon) == (None, BLACK)
    assert show(tcon, 0xFFFFFF, 1) == [0]
    assert tcon.clock(black_enable_i=0).screen_o == NOISE


def test_the_picture_needs_frames_of_the_right_size_every_60_ms(tcon):
    tcon.clock(picture_ticks_i=50).clock(stream_i=1).pulse(**GOOD_FRAME)
    assert tcon.clock(700).screen_o == NOISE and ticks_until_it_changes(tcon) == (51, PICTURE)
    assert ticks_until_it_changes(tcon) == (550, NOISE)
    for wrong in ("frame_i", "frame_width_i", "frame_height_i"):
        assert tcon.pulse(**{**GOOD_FRAME, wrong: 0}).clock(2).screen_o == NOISE
    assert tcon.pulse(**GOOD_FRAME).clock().screen_o == PICTURE
    assert tcon.pulse(force_black_i=1).screen_o == BLACK
    assert tcon.clock(picture_ticks_i=0, stream_i=0).clock(2, stream_i=1).screen_o == NOISE


def test_the_self_test_shows_each_colour_for_a_second(tcon):
    assert tcon.clock(15000, tick_i=1).clock(11000, self_test_i=1, force_black_i=1, tick_i=0).screen_o == SELF_TEST
    for colour in [0xFFFFFF, 0x000000, 0xFF0000, 0x00FF00, 0x0000FF, 0xFFFFFF]:
        assert show(tcon, 0x123456, 1) == show(tcon.pulse(9999, tick_i=1), 0x123456, 1) == [colour]
        tcon.pulse(tick_i=1)
