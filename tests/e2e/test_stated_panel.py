"""What a user or a profile states about a panel comes before a guess from its EDID."""
import pytest

ONE_SLOW_LANE = "panel.dpcd_000=11 06 81 41 00 00 01 00 02 00 00 00 00 0B 00"


@pytest.fixture
def shown(panelsim, shell):
    def show(panel, *settings):
        shell(f"panelsim export {panel} --format edid > edid.bin")
        return panelsim("show", "edid.bin", *[word for setting in settings for word in ("--set", setting)]).stdout

    return show


@pytest.mark.parametrize(
    "panel, settings, link",
    [
        ("B116HAN05", [], "eDP, 2 lanes at 2.7 Gb/s, 8 bpc"),
        ("B116HAN05", [ONE_SLOW_LANE], "eDP, 1 lane at 1.62 Gb/s, 8 bpc"),
        ("B116HAN05", [ONE_SLOW_LANE, "panel.lanes=4"], "eDP, 4 lanes at 1.62 Gb/s, 8 bpc"),
        ("B116HAN05", ["panel.lanes=1", "panel.bpc=6"], "eDP, 1 lane at 5.4 Gb/s, 6 bpc"),
        ("B156XW04", [], "LVDS, 1 channel, jeida-18"),
        ("B156XW04", [ONE_SLOW_LANE], "eDP, 1 lane at 1.62 Gb/s"),
        ("B156XW04", ["panel.lanes=2"], "eDP, 2 lanes"),
        ("B156XW04", ["panel.bpc=8", "panel.channels=2"], "LVDS, 2 channels, vesa-24"),
    ],
)
def test_the_link_of_an_edid(shown, panel, settings, link):
    assert link in shown(panel, *settings)


def test_a_profile_states_the_dpcd_of_the_edid_that_it_extends(panelsim, shown, tmp_path):
    shown("B116HAN05")
    (tmp_path / "mine.ini").write_text("[panel]\nextends = edid.bin\n" + ONE_SLOW_LANE.removeprefix("panel.") + "\n")
    assert "eDP, 1 lane at 1.62 Gb/s" in panelsim("show", "mine.ini").stdout
