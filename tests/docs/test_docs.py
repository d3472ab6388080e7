"""The manual is true: its commands run, its links lead somewhere, and its references are current."""
import graphlib
import re
import subprocess

import pytest

from conftest import BUILD, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def sessions(page):
    """A block marked "console" has commands after "$ ", each with some lines of what it prints."""
    return [
        entry
        for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL)
        for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]
    ]


@pytest.mark.parametrize("page", filter(sessions, PAGES), ids=lambda page: page.name)
def test_commands(shell, page):
    shell('cp -r "$ROOT/docs" "$ROOT/vectors" .; ln -s "$ROOT/$BUILD" build')
    for session in sessions(page):
        command, *lines = session.strip().split("\n")
        fails = any(line.startswith(("FAIL", "error")) for line in lines)
        output = " ".join(shell(command, int(fails)).split())
        for line in lines:
            assert line == "..." or " ".join(line.split()) in output, (command, line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_targets_and_keys(page):
    text = page.read_text()
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / link).exists(), link
    makefiles = "".join(path.read_text() for path in [ROOT / "Makefile", *ROOT.glob("[st]*/**/*.mk")])
    for target in re.findall(r"(?:^|`)make (?:deps )?([a-z][a-z-]+)", text, re.MULTILINE):
        assert re.search(rf"^([a-z ]* )?{target}[a-z ]*:", makefiles, re.MULTILINE), target
    known = (ROOT / "docs/settings.md").read_text() + (ROOT / "docs/rules.md").read_text()
    for name in re.findall(
        r"`((?:link|panel|fault|power|video|cable|expect|edp|aux|lvds|timing|hpd|electrical)\.\w+)[`=]", text
    ):
        assert f"`{name}`" in known or name.endswith((".sv", ".vcd", ".ini")), name


@pytest.mark.parametrize("name", ("settings", "rules"))
def test_the_reference_is_current(name):
    generated = subprocess.check_output([BUILD / "tests/docs/reference", name], text=True)
    assert (ROOT / f"docs/{name}.md").read_text().split() == generated.split(), "run: make docs"


def test_the_code_names_only_pages_that_exist():
    for path in [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("sim/*/*"), *ROOT.glob("rtl/*/*"), ROOT / "Makefile"]:
        for page in re.findall(r"docs/[\w-]+\.md", path.read_text()):
            assert (ROOT / page).exists(), (path, page)


def test_includes_run_only_downward():
    """By the table in docs/architecture.md."""
    table = re.findall(r"^\| `src/(\w+)` \|.*\| (.*) \|$", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)
    allowed = {}
    for layer, below in table:
        allowed[layer] = {layer}.union(*(allowed[name] for name in re.findall(r"`(\w+)`", below)))
    for path in ROOT.glob("src/**/*.[ch]"):
        layer = path.relative_to(ROOT / "src").parts[0]
        for folder, name in re.findall(r'#include "(\w+)/(\S+)"', path.read_text()):
            assert folder in allowed[layer] and (ROOT / "src" / folder / name).exists(), (path, folder)


def test_no_modules_include_each_other():
    """A module is a .c file and its .h file. A circle may go through any number of them."""
    uses = {}
    for path in ROOT.glob("src/**/*.[ch]"):
        module = str(path.relative_to(ROOT / "src").with_suffix(""))
        uses.setdefault(module, set()).update(set(re.findall(r'#include "(\S+)\.h"', path.read_text())) - {module})
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        pytest.fail(" includes ".join(reversed(circle.args[1])))
