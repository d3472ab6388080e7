"""Captures of the second eDP source, with chosen habits and the rest drawn at random."""
import random

from campaign.cases import Case, profile
from second_source import edp_source
from second_source.pictures import draw_picture

# A small capture in which everything shows.
USUAL = {"records": "both", "begins": "at power-on", "handshake": True}


def draw_with(pick, habits):
    """Habits depend on each other, so the set-up is drawn again until it has them all."""
    for _ in range(100_000):
        setup = edp_source.draw_setup(pick)
        if all(getattr(setup, name) == value for name, value in habits.items()):
            return setup
    raise ValueError(f"no set-up has {habits}")


def edp_case(folder, change=lambda pick, setup: None, **habits):
    pick = random.Random(1)
    setup = draw_with(pick, {**USUAL, **habits})
    setup.naming = "stated"
    change(pick, setup)
    picture = draw_picture(pick, setup.picture, (setup.mode.width, setup.mode.height), setup.bpc)
    recording = edp_source.record(pick, setup, picture, folder)
    picture.save(folder / "picture.png")
    (folder / "panel.ini").write_text(profile(setup))
    return Case(setup, [], [], recording, folder)


def mistakes(**chosen):
    return lambda pick, setup: setup.mistakes.update(chosen)


def check(panelsim, case, use="panel+picture", *more):
    out = case.folder / "out" / "-".join((use, *more))
    return panelsim(*case.arguments(use), *more, "--out", out, folder=out)
