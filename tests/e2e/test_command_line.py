"""Usage, and input that cannot be used."""
import json
import os
import subprocess

import pytest
from PIL import Image


def test_an_unknown_model_lists_the_known_ones(panelsim):
    panelsim("sim", "B999").assert_refused("B999", "B116HAN05")


@pytest.mark.parametrize(
    "setting, words",
    [
        ("video.patern=ramp", ["nearest is video.pattern"]),
        ("link.lanes=3", ["1, 2, 4"]),
        ("power.T8=50", ["needs a unit"]),
        ("video.frames=1e12", ["outside the range"]),
        ("video.mode=edid2", ["only one mode"]),
        ("video.mode=100 99999 99999 99999 99999 1 2 3 4", ["video.mode", "8192"]),
        ("video.image=missing.png", ["missing.png", "No such file"]),
    ],
)
def test_a_bad_setting_is_refused(panelsim, setting, words):
    panelsim.sim("B116HAN05", setting).assert_refused(*words)


def test_bad_usage_says_what_to_type(panelsim):
    panelsim("smi").assert_refused("nearest is sim")
    panelsim("sim").assert_refused("PANEL", "--help")
    panelsim("sim", "B116HAN05", "--frames").assert_refused("--frames", "--help")
    assert "Examples" in panelsim("sim", "--help").stdout


def test_json_is_the_report_and_nothing_else(panelsim):
    run = panelsim.small_edp("--json")
    assert json.loads(run.stdout) == run.report and run.report["schema"] == 1


def test_a_scenario_sets_what_set_does_and_its_paths_are_its_own(panelsim, tmp_path):
    (tmp_path / "sub").mkdir()
    Image.new("RGB", (61, 24), (10, 200, 31)).save(tmp_path / "sub/a b.png")
    (tmp_path / "sub/s.ini").write_text("[Video]\r\nimage = a b.png\r\nbpc = 6\r\n[link]\r\nlanes = 1", "utf-16")
    run = panelsim.small_edp("link.lanes=2", "--scenario", "sub/s.ini").assert_clean()
    assert run.report["link"]["lanes"] == 2
    assert run.picture().getcolors() == [(61 * 24, (8, 203, 28))]


@pytest.mark.parametrize(
    "mode, colour, expected",
    [
        ("L", 77, (77, 77, 77)),
        ("1", 1, (255, 255, 255)),
        ("I;16", 257 * 77, (77, 77, 77)),
        ("RGBA", (200, 100, 50, 51), (40, 20, 10)),
        ("LA", (90, 255), (90, 90, 90)),
        ("P", (1, 2, 3), (1, 2, 3)),
    ],
)
def test_any_kind_of_png_is_read(panelsim, tmp_path, mode, colour, expected):
    Image.new("I" if mode == "I;16" else mode, (61, 24), colour).save(tmp_path / "a.png")
    assert panelsim.small_edp("video.image=a.png").picture().getcolors() == [(61 * 24, expected)]


def test_a_png_of_another_size_is_centred(panelsim, tmp_path):
    Image.new("RGB", (100, 4), "white").save(tmp_path / "a.png")
    run = panelsim.small_edp("video.image=a.png").assert_clean()
    assert run.rules("note") >= {"picture.size"} and run.picture().getbbox() == (0, 10, 61, 14)


def test_a_damaged_png_is_refused(panelsim, tmp_path):
    Image.effect_noise((61, 24), 50).save(tmp_path / "a.png")
    (tmp_path / "a.png").write_bytes((tmp_path / "a.png").read_bytes()[:200])
    panelsim.small_edp("video.image=a.png").assert_refused("a.png", "not a readable PNG")


def test_an_output_folder_that_cannot_be_made(panelsim, tmp_path):
    (tmp_path / "file").touch()
    panelsim("sim", "B116HAN05", "--out", "file/x").assert_refused("file/x")


def test_make_passes_settings_as_text(root, tmp_path):
    settings = "power.T8=1.5 s video.mode=1 2 3 'video.image=$(touch x) `touch x`.png'"
    printed = subprocess.run(
        [root / "sim/make-run.sh", "sim", "echo"],
        cwd=tmp_path,
        text=True,
        capture_output=True,
        env={**os.environ, "MODEL": "a;b", "SET": settings, "SCENARIO": ""},
    ).stdout
    assert printed == "sim a;b --set power.T8=1.5 s --set video.mode=1 2 3 --set video.image=$(touch x) `touch x`.png\n"
    assert not list(tmp_path.iterdir())


def test_explain_takes_a_cause(panelsim):
    assert "ASSR" in panelsim("explain", "Scrambler-Seed").stdout
    panelsim("explain", "pair-invertd").assert_refused("nearest is pair-inverted")
