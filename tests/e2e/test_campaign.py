"""A quick slice of `make campaign`. Its seeds are fixed, so every one of them must come out right."""
import contextlib
import random

import pytest

from campaign import cases, scoring, sim_cases, sim_scoring
from campaign.figures import is_failure
from conftest import PANELSIM
from second_source.setups import Invisible

SEEDS_OF_EACH_LINK = {"lvds": range(0, 12, 2), "edp": range(1, 12, 2)}
# The uses of `check` for which each part has a target.
USES = {"right": None, "single": ("panel+picture", "neither"), "pairs": None}
EACH_FAULT = [(link, fault) for link, faults in cases.FAULTS.items() for fault in faults]


def sim_failures(part, seeds):
    return [result for seed in seeds for result in sim_scoring.try_seed(PANELSIM, part, seed) if is_failure(result)]


@pytest.mark.parametrize("part", sim_scoring.PARTS)
@pytest.mark.parametrize("first", (0, 20))
def test_our_own_source(part, first):
    assert not sim_failures(part, range(first, first + 20))


def test_receivers_may_recover_from_a_damaged_msa_at_different_frames():
    assert {"fault.invert", "fault.duration"} <= set(sim_cases.case(740, True)[1])
    assert not sim_failures("sim-single", [740])


@pytest.mark.parametrize("part", USES)
@pytest.mark.parametrize("link", SEEDS_OF_EACH_LINK)
def test_the_second_source(part, link):
    batches = [scoring.try_seed(PANELSIM, part, seed, USES[part]) for seed in SEEDS_OF_EACH_LINK[link]]
    assert not [result for batch in batches for result in batch if is_failure(result)]


@pytest.mark.parametrize("link, fault", EACH_FAULT, ids=[f"{link} {fault.name}" for link, fault in EACH_FAULT])
def test_each_fault_is_named(tmp_path, link, fault):
    pick = random.Random(fault.name)
    for _ in range(50):
        with contextlib.suppress(Invisible):
            case = cases.write_files(pick, link, [fault], tmp_path)
            break
    (result,) = scoring.judge_case(PANELSIM, "single", 0, case, ["panel+picture"])
    assert result.outcome == "named", result.kind


RARE_RIGHT_SETUPS = {
    "a first BS on serial lanes": 101175,
    "AUX with no whole message": 101487,
    "an idle line just before the lanes stop": 103487,
    "a pair that carries the clock's word": 204186,
    "a PWM pulse cut by the capture's start": 204615,
}


@pytest.mark.parametrize("seed", RARE_RIGHT_SETUPS.values(), ids=RARE_RIGHT_SETUPS)
def test_a_rare_right_setup(seed):
    assert not list(filter(is_failure, scoring.try_seed(PANELSIM, "right", seed)))
