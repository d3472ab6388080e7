"""Runs the program as a user would."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PANELSIM = os.environ.get("PANELSIM", str(ROOT / "build/panelsim"))
BUILD = Path(PANELSIM).parent


class Run:
    def __init__(self, process, folder):
        self.status = process.returncode
        self.stdout = process.stdout
        self.stderr = process.stderr
        self.folder = folder

    @property
    def report(self):
        assert self.status in (0, 1), self.stderr
        return json.loads((self.folder / "report.json").read_text())

    def rules(self, *severities):
        return {f["rule"] for f in self.report["findings"] if f["severity"] in (severities or ("error",))}

    def leading(self):
        return [f for f in self.report["findings"] if f["severity"] != "note" and not f["consequence_of"]]

    def finding(self, rule):
        found = [f for f in self.report["findings"] if f["rule"] == rule]
        assert found, self.stdout
        return found[0]

    def measured(self, rule):
        return [m["measured"] for m in self.report["measurements"] if m["rule"] == rule]

    def seen(self):
        return [appearance["what"] for appearance in self.report["seen"]]

    def events(self, start=""):
        return [e for e in self.report["events"] if e["text"].startswith(start)]

    def picture(self, name="frame.png"):
        return Image.open(self.folder / name).convert("RGB")

    def assert_clean(self, frames=3):
        assert self.status == 0 and not self.rules("error", "warning"), self.stdout + self.stderr
        assert self.report["verdict"] == "pass"
        assert len(self.report["frames"]) >= frames
        assert all(frame["bad_pixels"] == 0 for frame in self.report["frames"])
        return self

    def assert_refused(self, *words):
        assert self.status == 2, self.stdout + self.stderr
        assert all(word in self.stderr for word in words), self.stderr


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.runs = 0

    def __call__(self, *arguments, folder=None, stdin=None):
        process = subprocess.run(
            [PANELSIM, *map(str, arguments)], cwd=self.folder, stdin=stdin, capture_output=True, text=True, timeout=300
        )
        return Run(process, folder)

    def judge(self, command, operand, arguments, stdin=None):
        """An argument such as "video.bpc=6" becomes a --set."""
        self.runs += 1
        folder = self.folder / f"run{self.runs}"
        words = []
        for argument in map(str, arguments):
            is_setting = "=" in argument and not (words and words[-1] == "--signal")
            words += ["--set", argument] if is_setting else [argument]
        return self(command, operand, "--out", folder, *words, folder=folder, stdin=stdin)

    def sim(self, panel, *arguments):
        return self.judge("sim", panel, arguments)

    def check(self, capture, *arguments, stdin=None):
        return self.judge("check", capture, arguments, stdin)

    def small_edp(self, *arguments):
        return self.sim(ROOT / "tests/data/small-edp.ini", "power.T8=0.3ms", "power.T9=0", *arguments)

    def small_lvds(self, *arguments):
        return self.sim(
            ROOT / "tests/data/small-lvds.ini",
            "power.T2=15ms",
            "power.T3=0.3ms",
            "power.T4=0",
            "power.T5=15ms",
            "backlight.pwm_hz=20k",
            *arguments,
        )

    def slow_copy(self, panel, *arguments):
        """A built-in panel with a tiny mode, so that its real power sequence takes no time."""
        if panel == "B116HAN05":
            return self.sim(
                panel,
                "panel.mode=10 32 36 40 60 8 9 10 12",
                "link.lanes=1",
                "link.rate=1620",
                "power.T8=1ms",
                "backlight.pwm_hz=5k",
                *arguments,
            )
        return self.sim(panel, "panel.mode=1 32 36 40 48 8 9 10 12", *arguments)


@pytest.fixture
def panelsim(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def data():
    return (ROOT / os.environ["DATA"]).resolve()


@pytest.fixture
def example(tmp_path):
    """Copies an example out of the checkout."""
    return lambda name: shutil.copytree(ROOT / "docs/examples" / name, tmp_path, dirs_exist_ok=True)


@pytest.fixture
def shell(tmp_path):
    def run(command, status=0, **environment):
        done = subprocess.run(
            ["bash", "-ec", command],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=600,
            env={
                **os.environ,
                "PATH": f"{BUILD}:{os.environ['PATH']}",
                "ROOT": str(ROOT),
                "BUILD": os.path.relpath(BUILD, ROOT),
                "MAKEFLAGS": "",
                **environment,
            },
        )
        assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout + done.stderr

    return run
