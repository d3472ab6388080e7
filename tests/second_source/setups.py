"""What the set-ups of both links share. Times are in picoseconds throughout."""
from dataclasses import dataclass, field
from types import SimpleNamespace

NS, US, MS = 1e3, 1e6, 1e9


class Invisible(Exception):
    """The pins would not show the fault that was drawn, so the case must be drawn again."""


class Setup(SimpleNamespace):
    """A design's habits, as attributes, and the faults in it.

    `mistakes` maps the name of something that the source or the panel does wrong to its parameter, and `damage` lists
    what happens to the fast wires. A right set-up has neither.
    """

    def __init__(self, **habits):
        super().__init__(**habits, mistakes={}, damage=[], frames_taken=0)

    def take_frame(self):
        """A frame for a transient fault, with a whole undisturbed frame on either side."""
        self.frames_taken += 1
        self.frames = max(self.frames, 2 * self.frames_taken + 1)
        return 2 * self.frames_taken - 1


@dataclass
class Recording:
    """What a source wrote."""

    capture: str
    options: list
    """What a user would have to tell `check` of this capture."""
    whole_frames: int
    """The frames that any receiver must get. One that locks sooner may get more."""
    same_pins: dict = field(default_factory=dict)
    """For the cause of each piece of damage, the other causes that would give the same pins."""


def chance(pick, share):
    return pick.random() < share


def weighted(pick, weights):
    return pick.choices(list(weights), list(weights.values()))[0]
