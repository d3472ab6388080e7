"""Faults of an LVDS link. faults.py explains `needs` and `spoils`.

Damage to one pair leaves the others as they were. So two faults on different pairs can both be seen, and a fault on a
colour pair can be seen beside one of timing, which shows in the clock and DE. lvds_damage.py then confirms from the
bits themselves that each fault changes something, and that no single fault gives the same pins as the two.
"""
from dataclasses import replace

from campaign.faults import fault, from_then_on, transient
from second_source import lvds_damage, lvds_source, lvds_words
from second_source.setups import Invisible, chance
from second_source.wires import Damage

EVERYTHING = "lines colours mode"


def is_defined(setup):
    """An x from blanking would be a second fault, once damage had moved it into DE or a pixel."""
    return setup.blanking != "x"


def is_dual(setup):
    return setup.channels == 2


def free_pairs(pick, setup, count=1, with_de=False):
    """Pairs that no other fault has touched. With `with_de`, the first is one that carries DE."""
    taken = {role for one in setup.damage for role in one.roles} | {setup.mistakes.get("skewed_pair")}
    roles = [role for role in lvds_words.pairs(setup.mapping, setup.channels) if role not in taken]
    first = [role for role in roles if role.startswith("d2") == with_de]
    if len(first) < (1 if with_de else count):
        raise Invisible
    if not with_de:
        return tuple(pick.sample(first, count))
    chosen = pick.choice(first)
    return (chosen, *pick.sample([role for role in roles if role != chosen], count - 1))


def wiring(cause, action, count, amounts):
    """Registers a fault four times: on colour pairs, on the pair with DE, for part of a frame, and from one on."""

    def throughout(pick, setup):
        setup.damage.append(Damage(cause, action, free_pairs(pick, setup, count), pick.choice(amounts)))

    def on_the_de_pair(pick, setup):
        setup.damage.append(Damage(cause, action, free_pairs(pick, setup, count, True), pick.choice(amounts)))

    def for_a_while(pick, setup):
        roles = free_pairs(pick, setup, count, chance(pick, 0.25))
        setup.damage.append(Damage(cause, action, roles, pick.choice(amounts), transient(pick, setup)))

    def from_mid_video(pick, setup):
        roles = free_pairs(pick, setup, count)
        setup.damage.append(Damage(cause, action, roles, pick.choice(amounts), from_then_on(pick, setup)))

    for inject, spoils in ((throughout, ""), (on_the_de_pair, EVERYTHING), (for_a_while, ""), (from_mid_video, "")):
        inject.__name__ = f"{action} {inject.__name__}"
        fault("lvds", cause, is_defined, "lines colours", spoils)(inject)


wiring("pair-inverted", "invert", 1, [None])
wiring("lanes-swapped", "reorder", 2, [(1, 0)])
wiring("lane-stuck", "hold", 1, [b"0", b"1"])
wiring("skew", "slip", 1, [-1, 1, -1, 1, -2, 2])


@fault("lvds", "lane-stuck", is_defined, "lines colours")
def pair_not_driven(pick, setup):
    """A pair that is z throughout has z in its active pixels too. A source of three pairs leaves d3 so."""
    roles = free_pairs(pick, setup)
    setup.damage.append(Damage("lane-stuck", "hold", roles, b"z"))
    has_three_pairs = roles == ("d3",) and setup.channels == 1 and setup.mapping == "vesa-24"
    return {"unknown-bits", "mapping"} if has_three_pairs else {"unknown-bits"}


@fault("lvds", "pair-inverted", is_defined, "lines colours", EVERYTHING)
def clock_inverted(pick, setup):
    has_two = is_dual(setup) and not setup.shares_clock
    setup.mistakes["inverted_clock"] = "clk_b" if has_two and chance(pick, 0.3) else "clk"


@fault("lvds", "lanes-swapped", is_defined, "lines colours", EVERYTHING)
def pairs_in_reverse_order(pick, setup):
    setup.damage.append(lvds_damage.reversed_pairs(setup))


@fault("lvds", "channels-swapped", lambda s: is_dual(s) and is_defined(s), "lines colours", "colours")
def channels_crossed(pick, setup):
    setup.damage.append(lvds_damage.crossed_channels(setup, transient(pick, setup) if chance(pick, 0.3) else None))


@fault("lvds", "skew", is_defined, "lines")
def edges_in_the_strobe_window(pick, setup):
    (role,) = free_pairs(pick, setup)
    slot = lvds_source.slot_ps(setup)
    setup.mistakes["skewed_pair"] = role
    setup.skew_ps[role] = round(pick.choice((-1, 1)) * (slot / 2 - pick.uniform(0, 0.3) * lvds_source.STROBE_WINDOW_PS))


@fault("lvds", "skew", lambda s: is_dual(s) and not s.shares_clock, "lines", EVERYTHING)
def channels_far_apart(pick, setup):
    setup.channel_skew_clocks = round(pick.choice((-1, 1)) * pick.uniform(4.2, 9), 2)


@fault("lvds", "bit-errors", is_defined, "lines colours")
def random_wrong_bits(pick, setup):
    when = transient(pick, setup) if chance(pick, 0.5) else None
    amount = (pick.randint(8, 80), pick.randrange(1 << 30))
    setup.damage.append(Damage("bit-errors", "flip_bits", free_pairs(pick, setup), amount, when))


@fault("lvds", "unknown-bits", needs="lines")
def unknown_colour_bit(pick, setup):
    """A register that is never reset, or a bus that is left open: for all of the run, or for a while."""
    level = pick.choice((b"xx", b"xx", b"zz", b"x1"))
    when = transient(pick, setup) if chance(pick, 0.5) else None
    amount = (pick.randint(1, 5), bytes.maketrans(b"01", level))
    setup.damage.append(Damage("unknown-bits", "one_slot", free_pairs(pick, setup), amount, when))


@fault("lvds", "unknown-bits", needs="lines")
def unknown_de(pick, setup):
    high_is_unknown = bytes.maketrans(b"1", b"x")
    setup.damage.append(lvds_damage.de_damage(setup, "unknown-bits", high_is_unknown, transient(pick, setup)))


@fault("lvds", "mapping", is_defined, "lines colours")
def other_mapping(pick, setup):
    """A mapping moves only colour bits, and can be undone, so the pairs' own faults still show."""
    other = pick.choice([name for name in lvds_words.MAPPINGS if name != setup.mapping])
    setup.damage.insert(0, Damage("mapping", "remap", (), other))


@fault("lvds", "mirror", is_defined, "lines colours", "colours")
def slots_mirrored(pick, setup):
    roles = tuple(lvds_words.pairs(setup.mapping, setup.channels))
    setup.damage.append(Damage("mirror", "reverse_words", roles, 7))


@fault("lvds", "de", needs="lines", spoils=EVERYTHING)
def de_stuck_or_inverted(pick, setup):
    setup.damage.append(lvds_damage.de_damage(setup, "de", pick.choice(list(lvds_damage.DE_FAULTS.values()))))


def shows_a_final_stop(setup):
    """Without a backlight, video that ends before the clock does is an orderly power-down."""
    return setup.backlight or setup.ends == "in video"


@fault("lvds", "video-stops", shows_a_final_stop, "lines", part="timing generator")
def video_never_comes_back(pick, setup):
    setup.mistakes["video_ends"] = pick.randint(4, 8)
    setup.frames = max(setup.frames, 2)


@fault("lvds", "channels", lambda s: s.mode.width % 2 == s.mode.h_total % 2 == 0, "lines mode", EVERYTHING)
def other_number_of_channels(pick, setup):
    setup.panel_mode = setup.mode
    setup.panel_channels = 3 - setup.channels


def has_wide_porches(setup):
    """Twice these take the line well out of the panel's range."""
    return is_dual(setup) and setup.mode.h_total > 1.15 * setup.mode.width


@fault("lvds", "porches-not-halved", has_wide_porches, "lines mode", "mode")
def porches_counted_in_clocks(pick, setup):
    mode = setup.panel_mode = setup.mode
    setup.timing_slack = 0.03
    setup.mode = replace(mode, h_front=2 * mode.h_front, h_sync=2 * mode.h_sync, h_back=2 * mode.h_back)


@fault("lvds", "wrong-panel", lambda s: not s.reads_edid, "link " + EVERYTHING, "link limits " + EVERYTHING)
def panel_takes_edp(pick, setup):
    setup.mistakes["other_link"] = "edp"
