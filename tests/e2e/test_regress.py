"""`regress` must fail a vector for each way in which it can be wrong."""
import xml.etree.ElementTree as xml

import pytest

GOOD = {"verdict": "fail", "rules": "lvds.wiring picture.bad_pixels", "cause": "pair-inverted", "says": "d1"}


@pytest.fixture
def vector(root, tmp_path):
    def write(name, **changes):
        path = tmp_path / "vectors" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(
            f"[run]\npanel = {root}/vectors/panels/lvds.ini\n[fault]\ninvert = d1\n[expect]\n"
            + "".join(f"{key} = {value}\n" for key, value in {**GOOD, **changes}.items())
        )
        return path

    return write


@pytest.mark.parametrize(
    "change, complaint",
    [
        ({"verdict": "pass"}, "expected it to pass"),
        ({"rules": "lvds.wiring"}, "unexpected finding: picture.bad_pixels"),
        ({"rules": GOOD["rules"] + " power.T1"}, "missing finding: power.T1"),
        ({"rules": "picture.bad_pixels lvds.wiring"}, "expected picture.bad_pixels to lead"),
        ({"cause": "mapping"}, "expected the cause mapping, and got pair-inverted"),
        ({"says": "the pair d0"}, 'no finding says "the pair d0"'),
        ({"crc": "0000 0000 0001"}, "expected the CRC"),
    ],
)
def test_a_wrong_expectation_fails(panelsim, vector, change, complaint):
    run = panelsim("regress", vector("a.ini", **change))
    assert run.status == 1 and complaint in run.stdout


@pytest.mark.parametrize("change, hint", [({"cause": "maping"}, "nearest is mapping"), ({"crc": "zzzz"}, "hex digits")])
def test_a_misspelt_expectation_is_refused(panelsim, vector, change, hint):
    run = panelsim("regress", vector("a.ini", **change))
    assert run.status == 2 and hint in run.stdout


def test_sim_runs_a_vector_by_itself(panelsim, vector):
    assert "Cause: pair-inverted" in panelsim("sim", "--scenario", vector("a.ini")).stdout
    panelsim("sim", vector("a.ini")).assert_refused("put --scenario before it")


def test_ctrl_c_leaves_no_draft(shell, tmp_path):
    (tmp_path / "slow.ini").write_text("[run]\npanel = B116XAN03\n[video]\nframes = 5000\n")
    wait = "until compgen -G 'out/regress/slow/*.part'; do sleep 0.05; done"
    assert "interrupted" in shell(f"set -m; panelsim regress slow.ini & {wait}; sleep 0.2; kill -INT -$!; wait $!", 130)
    assert [path.name for path in sorted(tmp_path.glob("out/regress/slow/*"))] == ["trace.gtkw", "trace.vcd"]


def test_shards_cover_every_vector_once(panelsim, vector):
    names = [vector(f"{name}.ini").name for name in "abcde"]
    runs = [panelsim("regress", "--shard", f"{index}/3") for index in (1, 2, 3)]
    assert [run.status for run in runs] == [0, 0, 0]
    assert sorted(line.split("/")[-1] for run in runs for line in run.stdout.splitlines() if line[:2] == "ok") == names


def test_junit_tells_passes_failures_and_errors_apart(panelsim, vector, tmp_path):
    vector("good.ini")
    vector("<b a='1'>&\".ini", says="]]></failure>")
    vector("unusable.ini", rules="no.such_rule")
    panelsim("regress", "-j2", "--junit", "results.xml").assert_refused("1 vector could not be run")
    cases = {
        case.get("name").split("/")[-1]: [child.tag for child in case]
        for case in xml.parse(tmp_path / "results.xml").iter("testcase")
    }
    assert cases == {"good.ini": [], "<b a='1'>&\".ini": ["failure"], "unusable.ini": ["error"]}


@pytest.mark.parametrize("arguments", [("--shard", "0/2"), ("--shard", "3/2"), ("--shard", "1"), ("-j", "0"), ("no",)])
def test_bad_arguments(panelsim, vector, arguments):
    vector("a.ini")
    panelsim("regress", *arguments).assert_refused(arguments[-1])
