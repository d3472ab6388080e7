"""A quick slice of `make campaign`. Its seeds are fixed, so every one of them must come out right."""
import pytest

from campaign import sim_cases, sim_scoring
from campaign.figures import is_failure
from conftest import PANELSIM


def sim_failures(part, seeds):
    return [result for seed in seeds for result in sim_scoring.try_seed(PANELSIM, part, seed) if is_failure(result)]


@pytest.mark.parametrize("part", sim_scoring.PARTS)
@pytest.mark.parametrize("first, end", ((2, 19), (20, 40)))
def test_our_own_source(part, first, end):
    assert not sim_failures(part, range(first, end))


def test_receivers_may_recover_from_a_damaged_msa_at_different_frames():
    assert {"fault.invert", "fault.duration"} <= set(sim_cases.case(740, True)[1])
    assert not sim_failures("sim-single", [740])
