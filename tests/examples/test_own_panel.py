"""EDID files and profiles as PANEL."""
import json

import pytest

XRANDR = """echo 'HDMI-1 connected 1920x1080+0+0'; echo '\tEDID: '
panelsim export B156XW04 --format edid | xxd -p -c16 |
sed 's/^/\t\t/'; echo 'eDP-1 connected primary'; echo '\tEDID: '; xxd -p -c16 edid.bin | sed 's/^/\t\t/'
echo '\tscaling mode: Full aspect'; echo 'DP-1 disconnected'"""
SPELLINGS = {
    "binary": "cat edid.bin",
    "trailing": "cat edid.bin edid.bin",
    "plain": "xxd -p edid.bin",
    "xxd": "xxd edid.bin",
    "one line": "xxd -u -p -c256 edid.bin",
    "c": "xxd -i edid.bin",
    "od": "od -Ax -tx1 edid.bin",
    "hexdump": "od -Ax -tx2 edid.bin",
    "edid-decode": "edid-decode edid.bin",
    "xrandr": XRANDR,
    "escapes": r"xxd -p -c16 edid.bin | sed 's/../\\x&/g; s/.*/\x22&\x22/'",
    "colons": "xxd -p -c16 edid.bin | sed 's/../&:/g'",
    "registry": r"""(echo '[HKEY_LOCAL_MACHINE\X]'; echo -n '"EDID"=hex:'
                     xxd -p edid.bin | sed 's/../&,/g; s/$/\\\r/') |
                    iconv -t UTF-16""",
    "xorg": r"xxd -p -c16 edid.bin | sed 's/^/[  9.1] (II) modeset(0): \t/'",
    "i2cdump": r"printf '    '; printf '%2x ' {0..15}; echo '   0123456789abcdef'; xxd -g1 edid.bin | cut -c7-",
}


@pytest.fixture
def show(panelsim):
    def run(*arguments):
        shown = panelsim("show", *arguments, "--json")
        assert shown.status == 0, shown.stderr
        return json.loads(shown.stdout)

    return run


@pytest.fixture
def edid(shell, tmp_path):
    shell("panelsim export B140RW02 --format edid > edid.bin")
    return (tmp_path / "edid.bin").read_bytes()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_reads_the_same(edid, shell, show, spelling):
    shell(f"({SPELLINGS[spelling]}) > mine.txt")
    assert show("mine.txt")["edid"] == edid.hex()


@pytest.mark.parametrize("name", ("B116HAN05", "B116XAN03", "B140RW02", "B156XW04"))
def test_the_link_is_inferred_as_the_datasheet_has_it(shell, show, name):
    shell(f"panelsim export {name} --format edid > edid.bin")
    inferred = show("edid.bin")
    assert inferred["link"] == show(name)["link"] and inferred["assumed"]


def test_a_setting_overrides_a_guess(edid, show):
    shown = show("edid.bin", "--set", "panel.link=edp", "--set", "panel.lanes=4")
    assert (shown["link"]["type"], shown["link"]["lanes"]) == ("edp", 4)


def test_damage_is_named(edid, panelsim, tmp_path):
    for content, words in [
        (edid[:100], ["too short", "100"]),
        (edid[:40] + b"\x77" + edid[41:], ["checksum"]),
        (edid[:64].hex().encode() + b"\nzz\n", ["bad:2", "not hex"]),
        (b"", ["empty"]),
        (b"hello\n", ["neither"]),
        (b"\0\1\0\0" * 32, ["00 FF"]),
    ]:
        (tmp_path / "bad").write_bytes(content)
        panelsim("show", "bad").assert_refused("bad", *words)


def test_a_missing_extension_is_left_out_and_said(edid, panelsim, tmp_path):
    (tmp_path / "cut").write_bytes(edid[:126] + bytes([1, edid[127] - 1 & 255]))
    assert "the file is short" in panelsim.sim("cut").assert_clean().stdout


@pytest.mark.parametrize("name", ("B116HAN05", "B116XAN03", "B140RW02", "B156XW04", "edid.bin"))
def test_an_exported_profile_is_the_same_panel(edid, shell, show, name):
    shell(f"panelsim export {name} --format profile > copy.ini")
    assert show("copy.ini") == show(name)


def test_a_profile_extends_another(example, show, panelsim, tmp_path):
    example("panel")
    mine, base = show("longer-off-time.ini"), show("B116HAN05")
    assert mine["limits"].pop("power.T12")["min"] == 1.3 and base["limits"].pop("power.T12")["min"] == 0.5
    assert (mine["panel"], mine["limits"], mine["edid"]) == ("longer-off-time", base["limits"], base["edid"])
    (tmp_path / "loop.ini").write_text("[panel]\nextends = loop.ini\n")
    panelsim("show", "loop.ini").assert_refused("loop.ini:2", "circle")
    (tmp_path / "typo.ini").write_text("[panel]\nextends = B116HAN05\nlnes = 4\n")
    panelsim("show", "typo.ini").assert_refused("typo.ini:3", "panel.lanes")
