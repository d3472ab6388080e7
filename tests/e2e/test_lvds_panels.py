"""The three LVDS panels at full size."""
import json
import re
import subprocess

import pytest

from support.captures import at_six_bits, lvds_pixel, lvds_word, noise

# mapping, channels, active size, the EDID's clock and totals, the table's
PANELS = {
    "B116XAN03": ("vesa-24", 1, (1366, 768), (76.3e6, 1600, 794), (76.3e6, 1600, 794)),
    "B140RW02": ("jeida-18", 2, (1600, 900), (107.8e6, 1970, 912), (107.8e6, 2012, 912)),
    "B156XW04": ("jeida-18", 1, (1366, 768), (69.3e6, 1462, 790), (69.3e6, 1440, 808)),
}
BRIEF = ("limits.power.T3=none", "limits.power.T4=none", "video.frames=2")


def timing_of(run):
    return tuple(run.report["timing"][key] for key in ("pixel_clock_hz", "h_total", "v_total"))


@pytest.mark.parametrize("name", PANELS)
def test_default_run(panelsim, name):
    mapping, channels, size, timing, _ = PANELS[name]
    run = panelsim.sim(name).assert_clean(frames=24)
    assert (run.report["link"]["mapping"], run.report["link"]["channels"]) == (mapping, channels)
    assert timing_of(run) == timing and run.picture().size == size
    assert run.seen() == ["dark", "picture", "dark"]
    edid = bytes.fromhex(run.report["edid"])
    assert len(edid) == 128 and sum(edid) % 256 == 0 and (edid[54] + 256 * edid[55]) * 1e4 == timing[0]
    steps = ["EDID read", "VDD on", "LVDS on", "backlight on", "backlight off", "LVDS off", "VDD off"]
    assert [e["text"] for e in run.report["events"] if e["text"] in steps] == steps

    decoded = subprocess.run(
        [
            "sigrok-cli",
            "-I",
            "vcd:downsample=250000:compress=1000",
            "-i",
            "-",
            "-P",
            "i2c:scl=scl:sda=sda",
            "-A",
            "i2c=data-read",
        ],
        input=only_ddc((run.folder / "trace.vcd").read_text()),
        check=True,
        capture_output=True,
        text=True,
    ).stdout
    assert bytes.fromhex("".join(re.findall(r"Data read: (..)", decoded))) == edid


def only_ddc(vcd):
    """sigrok 0.5 stops at the first real or string value, so only the two lines are passed on."""
    codes = re.findall(r"\$var wire 1 (\S) (?:scl|sda) ", vcd)
    header, body = vcd.split("$enddefinitions $end")
    declarations = [line for line in header.splitlines() if re.search(r"timescale| (scl|sda) ", line)]
    changes = [line for line in body.splitlines() if line[:1] == "#" or (len(line) == 2 and line[1] in codes)]
    return "\n".join([*declarations, "$enddefinitions $end", *changes, ""])


@pytest.mark.parametrize("name", PANELS)
def test_the_datasheets_mode_with_a_users_png(panelsim, tmp_path, name):
    mapping, _, size, _, timing = PANELS[name]
    image = noise(*size)
    image.save(tmp_path / "in.png", compress_level=1)
    run = panelsim.sim(name, "video.mode=datasheet", "video.image=in.png", *BRIEF).assert_clean(frames=2)
    assert timing_of(run) == timing
    assert run.picture().tobytes() == (image if mapping == "vesa-24" else at_six_bits(image)).tobytes()


@pytest.mark.parametrize("name, rule", [("B116XAN03", "timing.clock"), ("B140RW02", "timing.frame_rate")])
def test_the_40_hz_modes_run_with_a_warning(panelsim, name, rule):
    run = panelsim.sim(name, "video.mode=edid2", *BRIEF)
    assert run.status == 0 and run.rules("warning") == {rule}
    assert run.report["timing"]["frame_hz"] == pytest.approx(40, abs=0.1)


def test_the_wrong_mapping_shows_the_colours_that_a_panel_would(panelsim, tmp_path):
    image = noise(1366, 768)
    image.save(tmp_path / "in.png", compress_level=1)
    run = panelsim.sim("B116XAN03", "link.mapping=jeida-24", "video.image=in.png", *BRIEF)
    assert run.status == 1 and "wrong picture" in run.seen()
    shown = run.picture()
    for place in [(x, x // 2) for x in range(1366)]:
        assert shown.getpixel(place) == lvds_pixel("vesa-24", lvds_word("jeida-24", image.getpixel(place)))


def test_list_and_show(panelsim):
    assert [line.split()[0] for line in panelsim("list").stdout.splitlines()] == ["B116HAN05", *PANELS]
    sheet = panelsim("show", "b140rw02 v2").stdout
    assert sheet.startswith("Panel  B140RW02,")
    assert all(part in sheet for part in ("edid2", "250 ms", "29 clk_b-", "AUO 223E", "caption", "Assumed"))
    shown = json.loads(panelsim("show", "B140RW02", "--json").stdout)
    assert (shown["timing"]["h_total"], shown["modes"]["datasheet"]["h_total"]) == (1970, 2012)
    assert len(shown["pins"]) == 40 and len(shown["edid"]) == 256 and shown["limits"]["power.T3"]["min"] == 0.25
