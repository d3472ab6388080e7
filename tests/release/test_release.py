"""What a release shipped still gives the same verdicts, and every name that it made public still exists."""
import configparser
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from conftest import BUILD, ROOT

COMMITS = [line for line in Path(__file__).with_name("commits.txt").read_text().splitlines() if line[:1].isalnum()]
each_release = pytest.mark.parametrize("commit", COMMITS)


def git(*arguments):
    done = subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True)
    assert done.returncode == 0, f"these tests need a clone with its history: {done.stderr.decode()}"
    return done.stdout


def each_ini(folder, but=()):
    cases = [
        (commit, path)
        for commit in COMMITS
        for path in git("ls-tree", "-r", "--name-only", commit, folder).decode().split()
        if path.endswith(".ini") and not path.startswith(but)
    ]
    assert cases
    return pytest.mark.parametrize("commit, path", cases)


@pytest.fixture
def release(commit, tmp_path_factory):
    """The folder that holds the release's files."""
    folder = tmp_path_factory.getbasetemp() / commit
    if not folder.exists():
        folder.mkdir()
        subprocess.run(["tar", "-x", "-C", folder], input=git("archive", commit), check=True)
    return folder


@pytest.fixture
def example(release, tmp_path):
    return lambda name: shutil.copytree(release / "docs/examples" / name, tmp_path, dirs_exist_ok=True)


@each_release
@pytest.mark.parametrize("link", ["lvds", "edp"])
def test_the_receivers_pass(example, release, shell, link):
    example("receiver")
    shell(
        f'make -C "$ROOT" BUILD="$BUILD" DUT_FOLDER="$PWD/dut" DUT_OPTIMISE=-O0 DUT="$PWD/my_{link}_rx.sv" '
        f'TOP=my_{link}_rx "$PWD/dut/panelsim"'
    )
    assert f"receiver my_{link}_rx" in shell(f'dut/panelsim sim "{release}/vectors/panels/{link}.ini"')


@each_ini("vectors", but="vectors/panels/")
def test_a_vector_gives_its_verdict(panelsim, release, path):
    """The words of a message may change, and a finding may be linked anew, so those are not compared."""
    vector = configparser.ConfigParser(interpolation=None)
    vector.read(release / path)
    run = panelsim("sim", "--scenario", release / path, "--out", "out", folder=panelsim.folder / "out")
    assert run.report["verdict"] == vector.get("expect", "verdict", fallback="pass"), run.stdout
    if vector.has_option("expect", "crc"):
        assert run.report["frames"][0]["crc"] == vector["expect"]["crc"].split()


@each_ini("src/panel/profiles")
def test_a_profile_passes(panelsim, release, path):
    panelsim.sim(release / path, "video.frames=1", "trace.detail=off").assert_clean(frames=1)


@each_release
def test_the_firmware_passes_and_its_bugs_fail(example, release, shell):
    """It is compiled with the released header, as a program that was built then would have been."""
    example("firmware")
    flags = f'-I "{release}/src/include" "{BUILD}/libpanelsim.so.0" -Wl,-rpath,"{BUILD}"'
    shell(f"cc train.c {flags} -o train; cc -DBUGGY train.c {flags} -o buggy; c++ sequence.cpp {flags} -o sequence")
    shell("./train; ./sequence B116XAN03")
    assert "adjust-ignored" in shell("./buggy", 1)
    assert "power.T3" in shell("./sequence B156XW04", 1)


@each_release
@pytest.mark.parametrize("link", ["lvds", "edp"])
def test_the_transmitters_pass(example, shell, panelsim, tmp_path, link):
    example("transmitter")
    shell(f"panelsim export {link}.ini --format verilog > panel.sv")
    shell(f"iverilog -g2012 -s {link}_tb -o bench panel.sv {link}_tb.sv; vvp -n bench")
    expected = Image.new("RGB", (64, 24))
    expected.putdata([(4 * x, 8 * y, x + y) for y in range(24) for x in range(64)])
    expected.save(tmp_path / "expected.png")
    panelsim.check("panel.vcd", "--panel", f"{link}.ini", "--expect", "expected.png").assert_clean(frames=2)


@each_release
def test_the_panel_fails_a_short_off_time(example, panelsim):
    """It asks for 1.3 s."""
    example("panel")
    brief = ("video.frames=1", "trace.detail=off", "panel.mode=10 32 36 40 60 8 9 10 12", "power.T8=1ms")
    assert panelsim.sim("longer-off-time.ini", *brief, "power.T12=1.4s").status == 0
    assert panelsim.sim("longer-off-time.ini", *brief, "power.T12=1s").rules() == {"power.T12"}


@each_release
def test_the_board_fails_and_its_fix_passes(example, shell, panelsim):
    example("board")
    shell("dtc -q -o wrong.dtb board.dts; sed s/jeida-24/vesa-24/ board.dts | dtc -q -o right.dtb")
    assert "lvds.mapping" in panelsim.sim("B116XAN03", "--dtb", "wrong.dtb", "trace.detail=off").rules()
    panelsim.sim("B116XAN03", "--dtb", "right.dtb", "trace.detail=off").assert_clean()


def first_column(table):
    names = set(re.findall(r"^\| `([^`]+)` \|", table, re.MULTILINE))
    assert names
    return names


@each_release
@pytest.mark.parametrize("page", ["rules", "settings"])
def test_rules_causes_and_keys_are_kept(release, page):
    today = subprocess.check_output([BUILD / "tests/docs/reference", page], text=True)
    assert first_column((release / f"docs/{page}.md").read_text()) - first_column(today) == set()


@each_release
def test_commands_and_options_are_kept(release, panelsim):
    page = (release / "sim/install/panelsim.1").read_text().replace("\\-", "-")
    commands, options = (
        re.findall(r"^\.BI? (?!panelsim)(\S+)", page.split(f".SH {section}")[1].split(".SH")[0], re.MULTILINE)
        for section in ("COMMANDS", "OPTIONS")
    )
    helps = [panelsim(command, "--help") for command in commands]
    assert commands and options and all(run.status == 0 for run in helps)
    offered = {word for run in helps for word in re.findall(r"^  (-\S+)", run.stdout, re.MULTILINE)}
    assert set(options) - offered <= {"--help"}


def keys_within(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_within, value.values()))
    return set().union(*map(keys_within, value)) if isinstance(value, list) else set()


@each_release
def test_the_fields_of_the_report_are_kept(release, panelsim):
    values_and_commands = {"pass", "fail", "sim", "check", "picture", "video"}
    reports = [
        panelsim.slow_copy("B116HAN05", "power.T1=20ms").report,
        panelsim.slow_copy("B156XW04", "pin.dcr_en=on").report,
    ]
    table = (release / "docs/report.md").read_text().split("## report.json")[1]
    rows = re.findall(r"^\| (`.*?) \| (.*) \|$", table, re.MULTILINE)
    assert rows
    for fields, inner in ([set(re.findall(r"`(\w+)`", cell)) for cell in row] for row in rows):
        found = keys_within([{field: report[field] for field in fields} for report in reports])
        assert inner - values_and_commands - found == set(), fields


@each_release
def test_the_functions_are_kept(release, shell):
    declared = set(re.findall(r"(panelsim_\w+)\(", (release / "src/include/panelsim/panelsim.h").read_text()))
    today = (ROOT / "src/include/panelsim/panelsim.h").read_text()
    exported = shell(f'nm -D --defined-only "{BUILD}/libpanelsim.so.0"').split()
    assert declared and all(name in exported and f"{name}(" in today for name in declared)


@each_release
@pytest.mark.parametrize(
    "module", ["edp_rx", "lvds_rx", "lvds_word_rx", "ddc_eeprom", "panel_tcon", "edp_panel", "lvds_panel"]
)
def test_the_ports_are_kept_and_no_input_is_added(release, module):
    def ports(root):
        (path,) = [*root.glob(f"rtl/*/{module}.sv"), *root.glob(f"sim/verilog/{module}.sv")]
        text = re.sub(r"//.*", "", path.read_text())
        header = re.search(rf"module {module}\b.*?\b((?:input|output|inout)\b.*?)\n\);", text, re.DOTALL)[1]
        declarations = re.split(r"\b(input|output|inout)\b", re.sub(r"\[.*?\]|\b(wire|logic|var)\b", "", header))[1:]
        return {
            (direction, name)
            for direction, names in zip(declarations[::2], declarations[1::2])
            for name in re.findall(r"\w+", names)
        }

    then, now = ports(release), ports(ROOT)
    assert then and then <= now and all(direction == "output" for direction, _ in now - then)
