"""A quick slice of `make campaign`."""
import pytest

from campaign.campaign import problems
from conftest import PANELSIM


@pytest.mark.parametrize("faulty", (False, True), ids=("legal", "one-fault"))
@pytest.mark.parametrize("first", (0, 20))
def test_random_cases(first, faulty):
    results = [problems(PANELSIM, seed, faulty) for seed in range(first, first + 20)]
    bad = [(found, story) for found, story in results if found]
    assert len(bad) <= 1 and all(found == {"wrong cause"} for found, _ in bad), bad


def test_receivers_may_recover_from_a_damaged_msa_at_different_frames():
    found, story = problems(PANELSIM, 740, True)
    assert "fault.invert" in story and "fault.duration" in story and not found, story
