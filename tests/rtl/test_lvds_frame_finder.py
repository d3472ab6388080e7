import pytest

MEASURED = ("h_active_o", "h_total_o", "v_active_o", "v_total_o")


def frames(count, h_active=20, h_total=32, v_active=4, v_total=7):
    return [x < h_active and y < v_active for _ in range(count) for y in range(v_total) for x in range(h_total)]


def marks(finder, levels):
    """A letter for each clock: S starts a frame, p is a pixel, L ends a line, F ends a frame."""
    letters = {(0, 0, 0, 0): ".", (1, 0, 0, 0): "p", (1, 1, 0, 0): "S", (1, 0, 1, 0): "L", (0, 0, 0, 1): "F"}
    return "".join(letters[finder.clock(de_i=de).read("valid_o", "sof_o", "eol_o", "eof_o")] for de in levels)


def expected(width, height):
    return "S" + (("p" * (width - 1) + "L") * height)[1:] + "F"


@pytest.fixture
def finder(module):
    finder = module("lvds_frame_finder", FIRST_GAP=64).reset()
    assert set(finder.outputs.values()) == {0}
    return finder


@pytest.mark.parametrize("timing", [(20, 32, 4, 7), (4, 31, 2, 3), (30, 32, 3, 9), (90, 99, 2, 4)])
def test_after_a_first_gap_every_frame_is_marked_and_measured(finder, timing):
    found = marks(finder, [0] * 70 + frames(1, *timing))
    assert finder.read(*MEASURED) == (*timing[:3], 0)
    found += marks(finder, frames(2, *timing))
    assert found.replace(".", "") == expected(timing[0], timing[2]) * 3 and finder.read(*MEASURED) == timing


@pytest.mark.parametrize("skipped", [5, 25])
def test_a_frame_that_was_joined_late_is_left_out(finder, skipped):
    found = marks(finder, frames(1)[skipped:][:26])
    assert finder.read(*MEASURED) == (0, 0, 0, 0)
    found += marks(finder, frames(1)[skipped:][26:])
    assert finder.read(*MEASURED) == (20, 32, 0, 0)
    assert (found + marks(finder, frames(1))).replace(".", "") == expected(20, 4)
    assert finder.read(*MEASURED) == (20, 32, 4, 0)


@pytest.mark.parametrize("late, splits", [(1, False), (14, False), (19, True)])
def test_a_frame_ends_after_a_line_and_a_half(finder, late, splits):
    line = frames(1, v_active=1, v_total=1)
    found = marks(finder, [0] * 70 + line * 2 + [0] * late + line + [0] * 3)
    assert found.count("S") == 1 + splits and finder.h_total_o == (32 if splits else 32 + late)


def test_a_line_time_that_came_from_noise_is_forgotten(finder):
    marks(finder, [n % 4 == 2 for n in range(32)])
    assert finder.h_total_o == 4
    assert marks(finder, frames(5)).replace(".", "").endswith(expected(20, 4) * 2)
    assert finder.read(*MEASURED) == (20, 32, 4, 7)
