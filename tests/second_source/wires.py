"""Wires as strings of levels, and what a board or a cable can do to them.

A level is 0, 1, x or z. In a template, `-` stands for a bit that a right design may send as it likes.
"""
import random
from dataclasses import dataclass

COMPLEMENT = bytes.maketrans(b"01", b"10")
MATTERS = bytes(0 if level == ord("-") else 255 for level in range(256))
IS_HIGH = bytes(255 if level == ord("1") else 0 for level in range(256))


def number(levels):
    return int.from_bytes(levels, "big")


def select(switch, where_high, elsewhere):
    mask = number(switch.translate(IS_HIGH))
    return (number(where_high) & mask | number(elsewhere) & ~mask).to_bytes(len(switch), "big")


def mismatches(template, levels):
    """How many levels differ from those that the template fixes."""
    different = (number(template) ^ number(levels)) & number(template.translate(MATTERS))
    return len(levels) - different.to_bytes(len(levels), "big").count(0) if different else 0


def delayed(levels, bits):
    """The same length of wire, later by this many bits, or earlier if that is negative."""
    return levels[:1] * bits + levels[:-bits] if bits > 0 else levels[-bits:] + levels[-1:] * -bits


def words_reversed(levels, width):
    whole = len(levels) // width * width
    result = bytearray(levels)
    for bit in range(width):
        result[bit:whole:width] = levels[width - 1 - bit : whole : width]
    return result


@dataclass
class Damage:
    """One fault on the fast wires. `action` names a function below, which gives the new levels of `roles`."""

    cause: str
    action: str
    roles: tuple
    amount: object = None
    when: tuple = None
    """None for the whole run, or a whole frame's number and two shares of its active lines."""

    def span(self, frames, length):
        """The bits that it lasts for, given the first and last bit of each frame's active lines."""
        if not self.when:
            return slice(0, length)
        frame, *shares = self.when
        first, last = frames[frame]
        return slice(*(min(length, int(first + share * (last - first))) for share in shares))

    def apply(self, wires, span):
        result = dict(wires)
        for role, levels in zip(self.roles, ACTIONS[self.action]([wires[r] for r in self.roles], span, self.amount)):
            result[role] = wires[role][: span.start] + levels + wires[role][span.stop :]
        return result


def invert(wires, span, _):
    return [wire[span].translate(COMPLEMENT) for wire in wires]


def hold(wires, span, level):
    return [level * len(wire[span]) for wire in wires]


def reorder(wires, span, order):
    return [wires[source][span] for source in order]


def slip(wires, span, bits):
    return [delayed(wire, bits)[span] for wire in wires]


def reverse_words(wires, span, width):
    return [words_reversed(wire, width)[span] for wire in wires]


def flip_bits(wires, span, amount):
    count, seed = amount
    levels = bytearray(wires[0][span])
    for place in random.Random(seed).sample(range(len(levels)), min(count, len(levels) // 50 + 1)):
        levels[place] = COMPLEMENT[levels[place]]
    return [levels]


def burst(wires, span, amount):
    """The span's first bits take one level."""
    level, bits = amount
    return [level * min(bits, len(wire[span])) + wire[span][bits:] for wire in wires]


def one_slot(wires, span, amount):
    """One of the seven slots of an LVDS word is translated by a table."""
    slot, table = amount
    results = [bytearray(wire) for wire in wires]
    for levels in results:
        levels[slot::7] = levels[slot::7].translate(table)
    return [levels[span] for levels in results]


ACTIONS = {
    action.__name__: action for action in (invert, hold, reorder, slip, reverse_words, flip_bits, burst, one_slot)
}
