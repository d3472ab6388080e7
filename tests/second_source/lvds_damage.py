"""Damages the LVDS pairs, and works out from what was sent whether the damage shows and what else would look alike."""
from dataclasses import replace
from itertools import combinations

from second_source import lvds_words
from second_source.setups import Invisible
from second_source.wires import COMPLEMENT, Damage, mismatches

# A fault that changes fewer bits than this could as well be a few bit errors.
LEAST_CHANGED_BITS = 24
DE_FAULTS = {"low": bytes.maketrans(b"1", b"0"), "high": bytes.maketrans(b"0", b"1"), "inverted": COMPLEMENT}


def de_damage(setup, cause, table, when=None):
    return Damage(cause, "one_slot", ("d2", "d2_b")[: setup.channels], (6 if setup.mirror else 0, table), when)


def reversed_pairs(setup):
    roles, count = lvds_words.pairs(setup.mapping, setup.channels), len(lvds_words.MAPPINGS[setup.mapping])
    order = [place // count * count + count - 1 - place % count for place in range(len(roles))]
    return Damage("lanes-swapped", "reorder", tuple(roles), order)


def crossed_channels(setup, when=None):
    roles = lvds_words.pairs(setup.mapping, 2)
    order = [(place + len(roles) // 2) % len(roles) for place in range(len(roles))]
    return Damage("channels-swapped", "reorder", tuple(roles), order, when)


def single_faults(setup):
    """Every fault of wiring or layout that the campaign can draw."""
    roles = lvds_words.pairs(setup.mapping, setup.channels)
    for role in roles:
        yield Damage("pair-inverted", "invert", (role,))
        yield from (Damage("lane-stuck", "hold", (role,), level) for level in (b"0", b"1"))
        yield from (Damage("skew", "slip", (role,), bits) for bits in (-2, -1, 1, 2))
    yield from (Damage("lanes-swapped", "reorder", two, (1, 0)) for two in combinations(roles, 2))
    yield reversed_pairs(setup)
    yield from (de_damage(setup, "de", table) for table in DE_FAULTS.values())
    yield from (Damage("mapping", "remap", (), name) for name in lvds_words.MAPPINGS if name != setup.mapping)
    yield Damage("mirror", "reverse_words", tuple(roles), 7)
    if setup.channels == 2:
        yield crossed_channels(setup)


class Pairs:
    """The pairs of one run. `frames` has the first and last bit of each whole frame's active lines."""

    def __init__(self, setup, signals, frames):
        self.setup, self.signals, self.frames = setup, signals, frames
        self.length = 7 * len(signals["DE"]) // setup.channels
        self.undamaged = {}

    def with_damage(self, damage, is_template=False):
        """The source's mapping comes first, and then each piece of damage on the way to the panel."""
        mapping = next((one.amount for one in damage if one.action == "remap"), self.setup.mapping)
        key = (mapping, is_template)
        if key not in self.undamaged:
            self.undamaged[key] = lvds_words.serialise(self.setup, self.signals, mapping, is_template)
        wires = self.undamaged[key]
        for one in damage:
            if one.action != "remap":
                wires = one.apply(wires, one.span(self.frames, self.length))
        return wires

    def differences(self, damage, wires):
        """For each of the panel's pairs, the bits of whole frames that this damage does not account for."""
        template, judged = self.with_damage(damage, True), slice(self.frames[0][0], self.frames[-1][1])
        roles = lvds_words.pairs(self.setup.mapping, self.setup.channels)
        return (mismatches(template[role][judged], wires[role][judged]) for role in roles)

    def same_pins(self, wires):
        """For each fault, the causes that give the same pins in its place. Raises Invisible if the rest do alone."""
        result = {}
        damage = self.setup.damage
        for place, one in enumerate(damage):
            before, after = damage[:place], damage[place + 1 :]
            least = {"bit-errors": 3, "unknown-bits": 1}.get(one.cause, LEAST_CHANGED_BITS)
            if sum(self.differences(before + after, wires)) < least:
                raise Invisible
            result[one.cause] = set()
            for other in single_faults(self.setup):
                other = replace(other, when=one.when)
                if other.cause == one.cause or one.when and other.action == "remap":
                    continue
                if not any(self.differences([*before, other, *after], wires)):
                    result[one.cause].add(other.cause)
                if len(damage) > 1 and not any(self.differences([other], wires)):
                    raise Invisible
        return result
