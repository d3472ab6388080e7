"""Faults of an eDP link. faults.py explains `needs` and `spoils`.

AUX and HPD have wires of their own, so trouble there that loses no needed transaction shows beside any fault of the
lanes. The stream's fields (VB-ID, the Mvid byte, the MSA, fill, SR) each have symbols of their own, so two of them can
be wrong at once and both be read. A permanent fault of a lane hides those fields, and a failed training leaves no
stream at all.
"""
from dataclasses import replace

from campaign.faults import (
    fault,
    from_power_on,
    from_then_on,
    has_side_channel,
    has_video,
    has_whole_cycle,
    transient,
)
from second_source import edp_stream
from second_source.edp_driver import CLOCK_RECOVERED
from second_source.edp_source import RATES
from second_source.setups import MS, NS, Invisible, chance
from second_source.wires import Damage

STREAM = "link lines bytes"


def sees_both(setup):
    """What the source announces, and what it then sends."""
    return has_side_channel(setup) and setup.records == "both"


def sees_training(setup):
    return has_side_channel(setup) and setup.handshake


def sees_whole_handshake(setup):
    return sees_both(setup) and setup.handshake and has_whole_cycle(setup)


def sees_hpd(setup):
    return has_side_channel(setup) and setup.has_hpd


def is_wide(setup):
    return has_video(setup) and setup.lanes > 1


def has_no_status(setup):
    """No reply on the recorded pins would have to admit that a lane is bad."""
    return has_video(setup) and (setup.records != "both" or not setup.handshake or setup.begins == "in video")


def some_lanes(pick, setup, count=1):
    return tuple(f"lane{lane}" for lane in pick.sample(range(setup.lanes), count))


def never_gets_past(setup, status, lanes=None):
    setup.mistakes["lane_status"] = dict.fromkeys(range(setup.lanes) if lanes is None else lanes, status)


@fault("edp", "pair-inverted", has_video, STREAM, "bytes", "lanes")
def lane_inverted(pick, setup):
    """Some sinks turn a lane round by themselves, and so pass training."""
    setup.damage.append(Damage("pair-inverted", "invert", some_lanes(pick, setup)))


@fault("edp", "pair-inverted", lambda s: sees_both(s) and s.handshake and s.rate * s.lanes <= 5400, STREAM, STREAM)
def inverted_lane_fails_training(pick, setup):
    lane = pick.randrange(setup.lanes)
    setup.damage.append(Damage("pair-inverted", "invert", (f"lane{lane}",)))
    never_gets_past(setup, CLOCK_RECOVERED, [lane])


@fault("edp", "pair-inverted", has_video, STREAM)
def lane_inverted_for_a_while(pick, setup):
    setup.damage.append(Damage("pair-inverted", "invert", some_lanes(pick, setup), when=transient(pick, setup)))


@fault("edp", "lanes-swapped", is_wide, STREAM, "bytes", "lanes")
def lanes_in_another_order(pick, setup):
    roles = tuple(f"lane{lane}" for lane in range(setup.lanes)) if chance(pick, 0.4) else some_lanes(pick, setup, 2)
    setup.damage.append(Damage("lanes-swapped", "reorder", roles, tuple(reversed(range(len(roles))))))


@fault("edp", "lane-stuck", lambda s: is_wide(s) and has_no_status(s), STREAM, "lines bytes", "lanes")
def lane_stuck(pick, setup):
    setup.damage.append(Damage("lane-stuck", "hold", some_lanes(pick, setup), pick.choice((b"0", b"1"))))


@fault("edp", "lane-stuck", lambda s: sees_both(s) and s.handshake and s.lanes > 1, STREAM, STREAM)
def stuck_lane_fails_training(pick, setup):
    lane = pick.randrange(setup.lanes)
    setup.damage.append(Damage("lane-stuck", "hold", (f"lane{lane}",), pick.choice((b"0", b"1", b"z"))))
    never_gets_past(setup, 0, [lane])


@fault("edp", "lane-stuck", is_wide, STREAM)
def lane_stuck_for_a_while(pick, setup):
    """On one lane of one, this would be a link that stops and starts again."""
    level = pick.choice((b"0", b"1"))
    setup.damage.append(Damage("lane-stuck", "hold", some_lanes(pick, setup), level, transient(pick, setup)))


@fault("edp", "lane-stuck", is_wide, STREAM, "lines bytes", "lanes")
def lane_stuck_from_mid_video(pick, setup):
    level = pick.choice((b"0", b"1"))
    setup.damage.append(Damage("lane-stuck", "hold", some_lanes(pick, setup), level, from_then_on(pick, setup)))


@fault("edp", "bit-order", lambda s: has_no_status(s) and s.word_bits > 1, STREAM, "lines bytes", "lanes")
def words_from_the_wrong_end(pick, setup):
    roles = tuple(f"lane{lane}" for lane in range(setup.lanes))
    setup.damage.append(Damage("bit-order", "reverse_words", roles, setup.word_bits))


@fault("edp", "skew", lambda s: is_wide(s) and has_no_status(s), STREAM, "lines bytes", "lanes")
def lane_far_behind(pick, setup):
    """The receiver allows four symbols (docs/edp.md), and the board's own skew may take back three."""
    setup.damage.append(Damage("skew", "slip", some_lanes(pick, setup), pick.randint(90, 160)))


@fault("edp", "bit-errors", has_video, STREAM)
def random_wrong_bits(pick, setup):
    amount = (pick.choice((1, pick.randint(2, 30))), pick.randrange(1 << 30))
    setup.damage.append(Damage("bit-errors", "flip_bits", some_lanes(pick, setup), amount, transient(pick, setup)))


@fault("edp", "unknown-bits", lambda s: s.records in ("both", "lanes"), STREAM)
def unknown_symbols(pick, setup):
    amount = (pick.choice((b"x", b"x", b"z")), pick.choice((1, 10, pick.randint(2, 120))))
    setup.damage.append(Damage("unknown-bits", "burst", some_lanes(pick, setup), amount, transient(pick, setup)))


@fault("edp", "scrambler-seed", lambda s: sees_both(s) and s.panel_has_assr, STREAM, "picture", "scrambler")
def other_seed(pick, setup):
    """There are only two seeds, so the bytes can still be read with the other."""
    setup.mistakes["other_seed"] = True


@fault("edp", "unscrambled", has_video, STREAM, "bytes", "scrambler")
def scrambler_off(pick, setup):
    setup.mistakes["unscrambled"] = True


@fault("edp", "framing", sees_both, STREAM, "picture")
def other_framing(pick, setup):
    setup.mistakes["other_framing"] = True


@fault("edp", "no-idle", lambda s: has_video(s) and from_power_on(s), STREAM, part="scrambler")
def zeros_before_the_first_sr(pick, setup):
    setup.mistakes["no_idle"] = True


@fault("edp", "sr-interval", lambda s: has_video(s) and s.word_bits > 1, STREAM, part="scrambler")
def sr_at_another_interval(pick, setup):
    """A right source may put an SR in as the video starts, or count afresh, so the first intervals prove nothing."""
    interval = pick.choice((8, 16, 32, 64, pick.randint(5, 100), 256, 511, 513, 1024))
    setup.mistakes["sr_interval"] = interval
    setup.least_lines = interval + min(2 * interval, edp_stream.SR_INTERVAL + 20) + 8


@fault("edp", "msa", has_video, STREAM, "mode picture", "msa")
def no_msa(pick, setup):
    setup.mistakes["no_msa"] = True
    setup.frames = max(setup.frames, 3)


@fault("edp", "msa", has_video, STREAM + " mode", "mode picture", "msa")
def wrong_msa_field(pick, setup):
    """A size is traded against its back porch, so that the total stays true. A line is known to a pixel or two."""
    mode, pixels, lines = setup.mode, pick.randint(8, 24), pick.randint(1, 3)
    choices = [
        {"h_front": mode.h_front + max(pixels, mode.h_total // 16)},
        {"v_front": mode.v_front + lines},
        {"width": mode.width - pixels, "h_front": mode.h_front + pixels},
        {"height": mode.height - lines, "v_front": mode.v_front + lines},
    ]
    setup.mistakes["msa_fields"] = pick.choice(choices)
    setup.frames = max(setup.frames, 2)


@fault("edp", "msa", has_video, STREAM + " mode", "mode", "msa")
def wrong_mvid_everywhere(pick, setup):
    """The ratio that is claimed stays within what the link could carry."""
    setup.mistakes["mvid_factor"] = round(pick.uniform(0.5, 0.9), 2)
    setup.frames = max(setup.frames, 2)


@fault("edp", "mvid", has_video, STREAM + " mode")
def wrong_mvid_byte(pick, setup):
    setup.mistakes["mvid_offset"] = pick.randint(24, 232)


@fault("edp", "vbid", has_video, STREAM)
def wrong_vbid(pick, setup):
    """A reserved bit in all four copies, or a flag in one, which the other three outvote."""
    one_copy = pick.sample((pick.choice((0x01, 0x08)), 0, 0, 0), 4)
    setup.mistakes["vbid_flips"] = pick.choice(((0x40,) * 4, (0x80,) * 4, one_copy))


@fault("edp", "vbid", has_video, STREAM, "lines")
def no_video_flag_on_video(pick, setup):
    setup.mistakes["vbid_flips"] = (edp_stream.NO_VIDEO,) * 4


def has_long_lines(setup):
    """Three units of 128 symbols, with room for fill in each."""
    symbols = setup.mode.width * edp_stream.symbols_per_pixel(setup)
    return has_video(setup) and symbols > 400 and edp_stream.load(setup) < 0.75


@fault("edp", "fill", has_long_lines, STREAM + " mode")
def no_fill_or_odd_units(pick, setup):
    choices = {"no_fill": True}, {"tu_size": pick.randint(72, 128)}, {"tu_size": pick.randint(20, 28)}
    setup.mistakes.update(pick.choice(choices))


@fault("edp", "format", lambda s: has_video(s) and s.bpc == 8, STREAM, "mode picture", "msa")
def format_that_the_panel_lacks(pick, setup):
    """Too deep; YCbCr 4:4:4 in MISC0; or MISC1's luma-only bit."""
    kind = pick.choice(("deep", "deep", "misc0", "misc1"))
    if kind == "deep":
        setup.panel_bpc = 6
    else:
        setup.mistakes[kind] = {"misc0": 0x04, "misc1": 0x80}[kind]


@fault("edp", "bandwidth", lambda s: has_video(s) and s.mode.width > 100, STREAM + " mode", "lines bytes mode")
def mode_too_fast_for_the_link(pick, setup):
    clock = int(setup.mode.clock_10khz / edp_stream.load(setup) * pick.uniform(1.05, 1.4))
    if clock > 0xFFFF:
        raise Invisible
    setup.mode = setup.panel_mode = replace(setup.mode, clock_10khz=clock)


@fault("edp", "wrong-panel", lambda s: not s.reads_edid and has_video(s), STREAM, STREAM + " aux limits")
def panel_takes_lvds(pick, setup):
    """Such a panel would not answer, so only a source that trains blind gets this far."""
    if setup.records == "both" or setup.mode.clock_10khz > 17000:
        raise Invisible
    setup.mistakes["other_link"] = "lvds"


def comes_late(pick, setup):
    """Half of the time AUX trouble comes after training, where it cannot have caused an earlier fault."""
    is_light = setup.records == "aux" or setup.word_bits > 1 and setup.rate * setup.lanes <= 5400
    setup.mistakes["trouble_comes_late"] = is_light and chance(pick, 0.5)


@fault("edp", "aux-timing", has_side_channel, "aux")
def aux_too_fast_slow_or_uneven(pick, setup):
    if chance(pick, 0.5):
        setup.mistakes["aux_asymmetry"] = 10 * pick.randint(4, 6) * NS
    else:
        setup.half_bits = (10 * pick.choice((pick.randint(33, 38), pick.randint(62, 70))) * NS, setup.half_bits[1])


@fault("edp", "aux-noise", has_side_channel, "aux", part="side request")
def spoiled_requests(pick, setup):
    setup.mistakes["spoiled_requests"] = pick.randint(1, 3)


@fault("edp", "nack", has_side_channel, "aux", part="side request")
def write_to_a_missing_register(pick, setup):
    setup.mistakes["refused_write"] = pick.choice((0x116, 0x170, 0x111, 0x3F0))
    comes_late(pick, setup)


@fault("edp", "short-reply", has_side_channel, "aux reset", part="side request")
def short_native_reply(pick, setup):
    setup.mistakes["short_reply"] = pick.randint(0, 2)
    comes_late(pick, setup)


@fault("edp", "defer", has_side_channel, "aux", part="side request")
def deferred_read_dropped(pick, setup):
    setup.mistakes["drops_deferred_read"] = True
    comes_late(pick, setup)


@fault("edp", "defer", lambda s: has_side_channel(s) and s.reads_edid, "aux", part="edid")
def deferred_edid_read_dropped(pick, setup):
    setup.mistakes["ignores_defer"] = True


@fault("edp", "irq-ignored", sees_hpd, "aux", part="hpd")
def irq_not_served(pick, setup):
    setup.irq = pick.choice(("before training", "in video")) if setup.records == "aux" else "before training"
    setup.mistakes["ignores_irq"] = True


@fault("edp", "unplugged", lambda s: sees_hpd(s) and s.supplies, "aux", part="hpd")
def hpd_drops(pick, setup):
    """Without VDD in the capture, this would be a power cycle."""
    setup.mistakes["hpd_drops"] = pick.uniform(2.5, 60) * MS


def sees_hpd_and_vdd_go(setup):
    return sees_hpd(setup) and has_whole_cycle(setup) and setup.supplies


@fault("edp", "unplugged", sees_hpd_and_vdd_go, "aux link", "aux picture", "hpd")
def hpd_goes_in_video(pick, setup):
    """VDD stays on for far longer than the 2 ms that make a low an unplug. The video may end because of it."""
    setup.mistakes["hpd_goes"] = True
    setup.irq, setup.sleeps_at_end = None, False


def never_starts(setup):
    return sees_hpd(setup) and not setup.reads_edid


@fault("edp", "deaf-aux", never_starts, "aux link reset", STREAM + " aux")
def panel_never_answers(pick, setup):
    setup.mistakes["deaf"] = True
    setup.polls_before_hpd = False


@fault("edp", "aux-before-hpd", lambda s: never_starts(s) and has_whole_cycle(s), "aux link", STREAM + " aux")
def fixed_wait_for_hpd(pick, setup):
    """In a capture that ends as HPD rises, this would be a source that polls a little and then waits for HPD."""
    setup.mistakes["fixed_wait"] = pick.uniform(6, 15) * MS


@fault("edp", "asleep", sees_training, "aux link", STREAM)
def panel_left_asleep(pick, setup):
    setup.mistakes["asleep"] = True
    never_gets_past(setup, 0)


@fault("edp", "unsupported-rate", lambda s: sees_training(s) and s.rate > 1620, "aux link", STREAM)
def rate_that_the_panel_lacks(pick, setup):
    if chance(pick, 0.5):
        setup.panel_rate = RATES[RATES.index(setup.rate) - 1]
    else:
        setup.rate = pick.choice((2160, 2430))
    never_gets_past(setup, 0)


@fault("edp", "unsupported-link", lambda s: sees_training(s) and s.lanes > 1, "aux link", STREAM)
def more_lanes_than_the_panel_has(pick, setup):
    setup.panel_lanes = setup.lanes // 2
    never_gets_past(setup, 0, range(setup.panel_lanes, setup.lanes))


@fault("edp", "unsupported-link", lambda s: sees_both(s) and s.handshake and s.panel_rate > 1620, "aux link", STREAM)
def other_rate_than_announced(pick, setup):
    others = [rate for rate in RATES if rate != setup.rate and rate <= setup.panel_rate]
    setup.mistakes["announced_rate"] = pick.choice(others)
    never_gets_past(setup, 0)


@fault("edp", "adjust-ignored", sees_training, "aux link", STREAM)
def keeps_its_drive(pick, setup):
    setup.mistakes["ignores_adjust"] = True
    setup.more_swing = int(setup.records != "aux" or chance(pick, 0.5))
    setup.more_pre_emphasis = 1


@fault("edp", "training-order", sees_training, "aux link", part="training")
def skips_clock_recovery(pick, setup):
    """Many sinks recover their clock from TPS2 as well."""
    setup.mistakes["skips_recovery"] = True


@fault("edp", "training-order", sees_whole_handshake, "aux link", "bytes", "training")
def never_ends_training(pick, setup):
    """DPCD 102 goes on saying that scrambling is off, so a panel would not descramble.

    These frames are so short that a capture may end before a right source would have cleared it.
    """
    setup.mistakes["stays_in_training"] = True


@fault("edp", "training-order", lambda s: sees_both(s) and s.handshake, "aux link", STREAM, "training")
def announces_a_pattern_that_it_does_not_send(pick, setup):
    setup.mistakes["keeps_tps1"] = True
    never_gets_past(setup, CLOCK_RECOVERED)
