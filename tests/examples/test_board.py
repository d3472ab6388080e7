"""Device trees and modelines."""
import json

import pytest

PANELS = ("B116HAN05", "B116XAN03", "B140RW02", "B156XW04")


def edit_and_compile(shell, *edits):
    shell("sed -i " + " ".join(f"-e '{edit}'" for edit in ("", *edits)) + " board.dts; dtc -q -o board.dtb board.dts")


def test_the_example_board_is_diagnosed_and_its_fix_passes(example, shell, panelsim):
    example("board")
    edit_and_compile(shell)
    assert panelsim.sim("B116XAN03", "--dtb", "board.dtb").finding("lvds.mapping")["cause"] == "mapping"
    edit_and_compile(shell, "s/jeida-24/vesa-24/")
    report = panelsim.sim("B116XAN03", "--dtb", "board.dtb").assert_clean().report
    assert (report["timing"]["h_total"], report["backlight"]["pwm_hz"]) == (1366 + 48 + 32 + 154, 1000)
    assert (
        panelsim.sim("B116HAN05", "--dtb", "board.dtb", "video.frames=1").report["findings"][0]["rule"]
        == "link.mismatch"
    )


@pytest.mark.parametrize("panel", PANELS)
def test_an_exported_tree_reads_back(shell, panelsim, panel):
    assert shell(f"panelsim export {panel} --format dts | dtc -o panel.dtb") == ""
    timing = json.loads(panelsim("show", panel, "--json").stdout)["timing"]
    for name, key in {"clock-frequency": "pixel_clock_hz", "hback-porch": "h_back", "vsync-len": "v_sync"}.items():
        assert int(shell(f"fdtget panel.dtb /panel/panel-timing {name}")) == timing[key]
    # The panel's own mode is changed, so only the tree can have given this one.
    run = panelsim.sim(
        panel,
        "--dtb",
        "panel.dtb",
        "panel.mode=50 64 72 80 120 24 26 28 32",
        "power.T3=20ms",
        "video.frames=2",
        "trace.detail=off",
    )
    assert run.report["timing"] == pytest.approx({key: timing[key] for key in run.report["timing"]}, rel=1e-4)
    assert not any(frame["bad_pixels"] for frame in run.report["frames"])


@pytest.mark.parametrize(
    "edit, complaint",
    [
        ("/hactive/d", "needs hactive"),
        ("s/jeida-24/vesa-30/", "vesa-30"),
        ("s/<1366>/<99999999>/", "hactive"),
        ('s/data-mapping/status = "disabled"; &/', "no enabled node"),
        ("s/<76300000>/<0>/", "pixel clock"),
    ],
)
def test_a_tree_that_cannot_be_used(example, shell, panelsim, edit, complaint):
    example("board")
    edit_and_compile(shell, edit)
    panelsim.sim("B116XAN03", "--dtb", "board.dtb").assert_refused("board.dtb", complaint)
    panelsim.sim("B116XAN03", "--dtb", "board.dts").assert_refused("dtc")


def test_modeline(panelsim):
    line = panelsim("export", "B116HAN05", "--format", "modeline").stdout
    assert line.split()[2:] == "141.41 1920 1978 2020 2108 1080 1088 1102 1118 -hsync -vsync".split()


def test_a_panel_whose_driver_holds_the_timing(shell, panelsim, root, tmp_path):
    (tmp_path / "board.dts").write_text(
        '/dts-v1/; / { light: light { status = "disabled"; }; panel { compatible = "a,b"; backlight = <&light>; }; };'
    )
    shell("dtc -q -o board.dtb board.dts")
    panel = root / "vectors/panels/lvds.ini"
    panelsim.sim(panel, "--dtb", "board.dtb").assert_refused("video.mode")
    run = panelsim.sim(panel, "--dtb", "board.dtb", "video.mode=70 320 328 336 410 54 56 58 62")
    assert run.report["timing"]["h_total"] == 410 and run.seen() == ["dark"]
    assert "no data-mapping" in run.stderr and "backlight is disabled" in run.stderr


def test_a_scenario_may_give_the_mode_that_the_tree_lacks(shell, tmp_path):
    (tmp_path / "board.dts").write_text('/dts-v1/; / { panel { compatible = "auo,b116xan03"; }; };')
    (tmp_path / "mode.ini").write_text("[video]\nmode = edid\n")
    command = 'dtc -q -o board.dtb board.dts; panelsim sim "$ROOT/vectors/panels/lvds.ini" --dtb board.dtb'
    assert "video.mode" in shell(command, 2) and "PASS" in shell(f"{command} --scenario mode.ini")
