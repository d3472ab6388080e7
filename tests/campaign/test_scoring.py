"""The campaign's own arithmetic, on made-up reports."""
from collections import Counter
from types import SimpleNamespace

import pytest

from campaign import cases, figures, scoring


def report(*findings):
    """Each finding is a rule, its cause, and the rule that it is a consequence of."""
    keys = ("rule", "cause", "consequence_of")
    return {"findings": [{"severity": "error", **dict(zip(keys, finding))} for finding in findings]}


@pytest.mark.parametrize(
    "findings, outcome",
    [
        ([("a", "skew", None), ("b", None, "a")], "named"),
        ([("a", "skew", None), ("b", "mapping", "a")], "wrong"),
        ([("a", None, None), ("b", "skew", "a")], "unnamed"),
        ([], "unnamed"),
    ],
)
def test_a_single_fault_must_lead_with_its_cause_alone(findings, outcome):
    assert scoring.judge_single({"skew"}, report(*findings))[0] == outcome


@pytest.mark.parametrize(
    "findings, outcome",
    [
        ([("a", "skew", None), ("b", "pwm", None)], "both named"),
        ([("a", "skew", None), ("a", "pwm", None), ("c", "skew", "a")], "both named"),
        ([("a", "skew", None), ("b", "pwm", "a")], "put under"),
        ([("a", "skew", None), ("a", "pwm", "a")], "put under"),
        ([("a", "skew", None), ("b", None, None)], "lost"),
    ],
)
def test_two_faults_must_each_keep_their_cause(findings, outcome):
    faults = [SimpleNamespace(name=cause, cause=cause) for cause in ("skew", "pwm")]
    case = SimpleNamespace(faults=faults, right_causes=[{"skew"}, {"pwm"}])
    assert scoring.judge_pair(case, report(*findings))[0] == outcome


def test_targets_at_their_edges():
    assert not figures.shortfall("single", "panel+picture", Counter(named=990, unnamed=10))
    assert figures.shortfall("single", "panel+picture", Counter(named=989, unnamed=11))
    assert not figures.shortfall("single", "neither", Counter(unnamed=991, wrong=9))
    assert figures.shortfall("single", "neither", Counter(unnamed=990, wrong=10))
    assert figures.shortfall("right", "neither", Counter({"clean": 4999, "false alarm": 1}))


@pytest.mark.parametrize("severity, right, passes", [("error", 99, True), ("error", 98, False), ("warning", 1, True)])
def test_only_a_guess_that_is_nearly_always_right_may_be_an_error(severity, right, passes):
    guesses = [("lvds.mapping", "mapping", severity, place < right) for place in range(100)]
    assert figures.print_guesses([scoring.Result("single", 0, "lvds", "neither", "named", "", guesses)]) == passes


@pytest.mark.parametrize("seed", (0, 1))
def test_a_seed_always_gives_the_same_files(tmp_path, seed):
    def files():
        cases.write_case("pairs", seed, tmp_path)
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    assert files() == files()
