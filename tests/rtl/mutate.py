"""Changes one random line of the RTL at a time, and counts the changes that the tests catch: `make mutants`."""
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CHANGES = [
    (" == ", " != "),
    (" != ", " == "),
    (" && ", " || "),
    (r" \|\| ", " && "),
    (r" \+ ", " - "),
    (" - ", " + "),
    (" & ", " | "),
    (r" \| ", " & "),
    (r" \^ ", " | "),
    ("1'b0", "1'b1"),
    ("1'b1", "1'b0"),
    (r"!(?=[\w(])", ""),
    (" >= ", " < "),
    (" < ", " >= "),
    (" >> ", " << "),
    (" << ", " >> "),
    ("'0", "'1"),
]
# Quickest first.
STAGES = ["rtl-tests", "unit-tests", "regress", "script-tests"]


def candidates():
    """For each line that can be changed, its changes."""
    for path in sorted(ROOT.glob("rtl/*/*.sv")):
        for number, line in enumerate(path.read_text().splitlines()):
            code = line.split("//")[0]
            # These lines do not become hardware.
            if re.search(r"\$fatal|\bfor \(|\b(input|output|parameter|localparam)\b", code):
                continue
            changed = [
                line[: match.start()] + new + line[match.end() :]
                for old, new in CHANGES
                for match in re.finditer(old, code)
            ]
            if changed:
                yield path.relative_to(ROOT), number, changed


def passes(tree, goal):
    """A mutant that hangs a test is caught. The limit is some five times the longest stage."""
    settings = ["OPTIMISE=-O1", "PYTEST_FLAGS=-x", "SCRIPT_TESTS=tests/e2e"]
    return subprocess.run(["timeout", "900", "make", "-C", tree, *settings, goal], capture_output=True).returncode == 0


def compiles(tree):
    sources = sorted(tree.glob("rtl/*/*.sv"), key=lambda path: not path.stem.endswith("_pkg"))
    return subprocess.run(["verilator", "--lint-only", "-Wno-MULTITOP", *sources], capture_output=True).returncode == 0


def main(count, seed, only):
    pick = random.Random(seed)
    lines = list(candidates())
    caught = tried = 0
    with tempfile.TemporaryDirectory() as scratch:
        tree = shutil.copytree(ROOT, Path(scratch) / "tree", ignore=shutil.ignore_patterns(".git", "build", "out"))
        if not (compiles(tree) and all(passes(tree, stage) for stage in STAGES)):
            sys.exit("the tests fail with no mutation")
        for index, (path, number, changed) in enumerate(pick.sample(lines, len(lines))):
            text = pick.choice(changed)
            if tried == count:
                break
            if only and index not in only:
                continue
            original = (tree / path).read_text()
            rows = original.splitlines()
            rows[number] = text
            (tree / path).write_text("\n".join([*rows, ""]))
            # One that does not compile says nothing of the tests, so another is drawn.
            if compiles(tree):
                catcher = next((stage for stage in STAGES if not passes(tree, stage)), None)
                tried, caught = tried + 1, caught + bool(catcher)
                print(f"{index:2} {catcher or 'SURVIVED':12} {path}:{number + 1}: {text.strip()}", flush=True)
            (tree / path).write_text(original)
    print(f"{caught} of {tried} mutations were caught")
    return 0 if caught >= 0.9 * tried else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2]), {int(word) for word in sys.argv[3:]}))
