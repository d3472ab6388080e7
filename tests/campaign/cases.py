"""From a seed to a case of the second source: a set-up, its faults, and its files."""
import itertools
import random
from dataclasses import dataclass
from pathlib import Path

from campaign import edp_faults, lvds_faults  # noqa: F401 (they fill the table)
from campaign.faults import FAULTS, has_video
from second_source import edp_source, lvds_source, panel
from second_source.pictures import draw_picture
from second_source.setups import Invisible, Recording, Setup

SOURCES = {"lvds": lvds_source, "edp": edp_source}
FAULT_COUNTS = {"right": 0, "single": 1, "pairs": 2}
USES = {"panel+picture": (True, True), "panel": (True, False), "picture": (False, True), "neither": (False, False)}
# A rare pair of faults fits one set-up in some hundreds.
SETUP_DRAWS, ATTEMPTS = 500, 6


@dataclass
class Case:
    setup: Setup
    faults: list
    right_causes: list
    """For each fault, its cause and any other that gives the same pins."""
    recording: Recording
    folder: Path

    def arguments(self, use):
        """A capture of AUX alone gets no picture, since `check` is right to complain that it cannot compare one."""
        has_panel, has_picture = USES[use]
        has_picture &= has_video(self.setup)
        return [
            *("check", str(self.folder / self.recording.capture), *self.recording.options),
            *(("--panel", str(self.folder / "panel.ini")) if has_panel else ()),
            *(("--expect", str(self.folder / "picture.png")) if has_picture else ()),
        ]


def link_of(seed):
    return ("lvds", "edp")[seed % 2]


def draw_faults(pick, link, count):
    """Each cause is as likely as any other, however many faults give it."""
    causes = sorted({fault.cause for fault in FAULTS[link]})
    while True:
        drawn = pick.sample(causes, count)
        faults = [pick.choice([fault for fault in FAULTS[link] if fault.cause == cause]) for cause in drawn]
        if all(a.is_independent_of(b) for a, b in itertools.combinations(faults, 2)):
            return faults


def faults_of(part, seed):
    """A seed's faults, unless no set-up turns out to show them."""
    return draw_faults(random.Random(f"faults {part} {seed}"), link_of(seed), FAULT_COUNTS[part])


def draw_setup(pick, link, faults):
    for _ in range(SETUP_DRAWS):
        setup = SOURCES[link].draw_setup(pick)
        if all(fault.fits(setup) for fault in faults):
            return setup
    raise Invisible


def profile(setup):
    other = setup.mistakes.get("other_link")
    if not other:
        return panel.profile(setup, SOURCES[setup.link].profile_keys(setup))
    return f"[panel]\nlink = {other}\nmode = {panel.modeline(setup.panel_mode)}\n"


def write_files(pick, link, faults, folder):
    setup = draw_setup(pick, link, faults)
    causes = [{fault.cause} | (fault.inject(pick, setup) or set()) for fault in faults]
    if faults and setup.naming == "numbered":
        # A fault of wiring exists only against names that say which pin is which.
        is_wiring = setup.damage or {"inverted_clock", "skewed_pair"} & set(setup.mistakes)
        if is_wiring or link == "lvds" and setup.channels != setup.panel_channels:
            setup.naming = "stated"
    picture = draw_picture(pick, setup.picture, (setup.mode.width, setup.mode.height), setup.bpc)
    recording = SOURCES[link].record(pick, setup, picture, folder)
    picture.save(folder / "picture.png", compress_level=1)
    (folder / "panel.ini").write_text(profile(setup))
    causes = [known | recording.same_pins.get(fault.cause, set()) for fault, known in zip(faults, causes)]
    return Case(setup, faults, causes, recording, folder)


def write_case(part, seed, folder):
    """Even seeds are LVDS and odd ones eDP. Faults that the pins would not show get another set-up."""
    pick, link, faults = random.Random(f"{part} {seed}"), link_of(seed), faults_of(part, seed)
    while True:
        for _ in range(ATTEMPTS):
            try:
                return write_files(pick, link, faults, Path(folder))
            except Invisible:
                continue
        faults = draw_faults(pick, link, len(faults))
