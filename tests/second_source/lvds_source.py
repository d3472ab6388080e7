"""An LVDS transmitter with habits drawn at random, and the capture that a bench would make of it."""
from second_source import lvds_words, power
from second_source.capture import Capture, capture_habits
from second_source.ddc import record_ddc
from second_source.lvds_damage import Pairs
from second_source.panel import draw_mode, panel_habits, panels_own_mode
from second_source.pictures import KINDS
from second_source.setups import MS, Invisible, Recording, Setup, chance, weighted
from second_source.wires import COMPLEMENT

STROBE_WINDOW_PS = 700  # TI DS90CR288A, and the profiles' default
LOCK_CLOCKS = 40  # docs/lvds.md: the receiver locks after 16 clock words. The rest allows for skew between channels.
# The clock's name, a data pair's, their bus's, and the first pair's number.
VOCABULARIES = (
    ("lvds_clk", "lvds_d{}", "lvds_d", 0),
    ("txclk", "txout{}", "txout", 0),
    ("RXCLKIN", "RXIN{}", "RXIN", 0),
    ("lvds_clock", "lvds_lane{}", "lvds_data", 0),
    ("clock", "data{}", "data", 1),
)
CHANNEL_NAMES = (("odd_{}", "even_{}"), ("{}_a", "{}_b"), ("a_{}", "b_{}"), ("ch0_{}", "ch1_{}"))


def slot_ps(setup):
    return 1e8 * setup.channels / setup.mode.clock_10khz / 7


def margin_ps(setup):
    """How far a data edge may stray when spread has made the slot shortest (docs/lvds.md)."""
    return (slot_ps(setup) * (1 - setup.spread) - STROBE_WINDOW_PS) / 2


def draw_lvds_mode(pick, channels):
    clocks = pick.randint(24, 128)
    h_blank = pick.choice((pick.randint(2, 6), pick.randint(8, 48), pick.randint(8, 48), clocks + pick.randint(1, 40)))
    v_blank = pick.choice((pick.randint(1, 2), pick.randint(3, 8), pick.randint(3, 8), pick.randint(9, 24)))
    size = (clocks * channels, h_blank * channels, pick.randint(8, 28), v_blank)
    return draw_mode(pick, pick.randint(2500, 9000) * channels, *size, unit=channels)


def draw_setup(pick):
    channels, mapping = weighted(pick, {1: 3, 2: 2}), pick.choice(list(lvds_words.MAPPINGS))
    mode, bpc = draw_lvds_mode(pick, channels), 6 if mapping == "jeida-18" else 8
    setup = Setup(
        link="lvds",
        mode=mode,
        channels=channels,
        panel_channels=channels,
        mapping=mapping,
        bpc=bpc,
        panel_bpc=bpc,
        mirror=chance(pick, 0.12),
        picture=pick.choice(list(KINDS)),
        frames=pick.randint(1, 3),
        clock_shape=weighted(pick, {"4:3": 3, "3:4": 1}),
        shares_clock=channels == 2 and chance(pick, 0.25),
        syncs=chance(pick, 0.7),
        blanking=weighted(pick, {"black": 4, "held": 1, "runs on": 2, "white": 1, "noise": 1, "x": 1}),
        spare_bit=weighted(pick, {b"0": 6, b"1": 1}),
        counters_start=pick.choice(("at the first pixel", "in blanking", "anywhere")),
        clocks_before_pairs=pick.choice((0, 0, pick.randint(1, 60), pick.randint(60, mode.h_total * mode.height // 3))),
        pairs_wait_at=pick.choice((b"0", b"x", b"z")),
        off_level=pick.choice((b"0", b"z")),
        spread=pick.choice((0, 0, round(pick.uniform(0.002, 0.025), 4))),
        spread_hz=pick.randint(30, 100) * 1000,
        legs=pick.choice((("",), ("",), ("_p", "_n"))),
        is_bus=chance(pick, 0.4),
        unit_ps=weighted(pick, {1: 6, 0.001: 1, 0.1: 1, 10: 2, 100: 1}),
        reads_edid=chance(pick, 0.3),
        begins=weighted(pick, {"at power-on": 5, "before video": 1, "in video": 3}),
        ends=pick.choice(("in video", "after power-off")),
        **panel_habits(pick),
        **power.power_habits(pick),
        **capture_habits(pick),
    )
    setup.panel_mode = panels_own_mode(pick, setup, channels)
    # Bare numbers do not say which channel has the leftmost pixel, so a user must.
    if channels == 2 and setup.naming == "numbered":
        setup.naming = "stated"
    # Rounding to the time unit moves a data edge and its clock's edge by half a unit each.
    budget = (0.9 * margin_ps(setup) - setup.unit_ps) * pick.choice((0, 0, 0.3, 1))
    setup.jitter_ps = round(pick.uniform(0, 0.4) * budget)
    setup.skew_ps = {role: round(pick.uniform(-0.6, 0.6) * budget) for role in lvds_words.pairs("vesa-24", channels)}
    is_skewed = channels == 2 and not setup.shares_clock and chance(pick, 0.5)
    setup.channel_skew_clocks = round(pick.uniform(-2, 2), 2) if is_skewed else 0
    return setup


def profile_keys(setup):
    return {"mapping": setup.mapping, "channels": setup.panel_channels, "mirror": "on" if setup.mirror else "off"}


def without_de(frame):
    return {**frame, "DE": b"0" * len(frame["DE"])}


def disturbed_frame(setup, frame, number):
    """A frame's signals, with any mistake of the timing generator that falls in it."""
    mode = setup.mode
    if setup.mistakes.get("odd_length", (None,))[0] == number:
        # Pixel times are repeated or left out: at the end of an active line's blanking, or of the frame's.
        _, line, change = setup.mistakes["odd_length"]
        at = mode.h_total * (mode.v_total if line is None else line + 1)
        step = setup.channels
        frame = {
            name: levels[: at + min(change, 0)] + levels[at - step : at] * (change // step) + levels[at:]
            for name, levels in frame.items()
        }
    if setup.mistakes.get("video_stops", (None,))[0] == number:
        count, blank = setup.mistakes["video_stops"][1], without_de(frame)
        frame = {name: levels + blank[name] * count for name, levels in frame.items()}
    return frame


def run_of_frames(pick, setup, picture):
    """The signals of the whole run, and the first and last pixel time of each whole frame's active lines."""
    mode, frame = setup.mode, lvds_words.one_frame(pick, setup, picture)
    length, active = mode.h_total * mode.v_total, mode.h_total * mode.height
    starts = {"at the first pixel": (0, 1), "in blanking": (active, length), "anywhere": (0, length)}
    first = pick.randrange(*starts[setup.counters_start]) // setup.channels * setup.channels
    parts = [{name: levels[first:] for name, levels in frame.items()}]
    if length - first < warm_up(setup):
        parts.append(frame)
    spans = []
    for number in range(setup.frames):
        at = sum(len(part["DE"]) for part in parts)
        spans.append((at, at + active))
        parts.append(disturbed_frame(setup, frame, number))
    last = pick.randrange(3 * mode.h_total, length) // setup.channels * setup.channels
    if "video_ends" in setup.mistakes:
        parts += [without_de(frame)] * setup.mistakes["video_ends"]
    else:
        parts += [frame] * setup.backlight + [{name: levels[:last] for name, levels in frame.items()}]
    return {name: b"".join(part[name] for part in parts) for name in frame}, spans


def warm_up(setup):
    """The pixel times that a receiver needs before a frame: to lock, and to see the frame before it end.

    A link may start in mid-frame, so lines that follow nothing but blanking are not sure to be a whole frame.
    """
    mode = setup.mode
    return (mode.v_total - mode.height + 2) * mode.h_total + LOCK_CLOCKS * setup.channels


def declare_pairs(pick, setup, capture):
    """Returns the roles of each channel, its clock first. A pair that only one end has is probed too."""
    mappings = [setup.mapping, *(one.amount for one in setup.damage if one.action == "remap")]
    count = max(len(lvds_words.MAPPINGS[mapping]) for mapping in mappings)
    suffixes = ("", "_b")[: max(setup.channels, setup.panel_channels)]
    channels = [[f"clk{suffix}"] + [f"d{pair}{suffix}" for pair in range(count)] for suffix in suffixes]
    if setup.shares_clock:
        del channels[1][0]
    roles = [role for channel in channels for role in channel]
    clock, single, bus_name, base = pick.choice(VOCABULARIES)
    forms = pick.choice(CHANNEL_NAMES) if len(channels) == 2 else ("{}",)
    for place, role in enumerate(roles):
        form = forms[role.endswith("_b")]
        if setup.naming == "numbered":
            name, bus = ("gpio", (place, len(roles))) if setup.is_bus else (f"io{place}", None)
        elif role.startswith("clk"):
            name, bus = clock if setup.shares_clock else form.format(clock), None
        elif setup.is_bus:
            name, bus = form.format(bus_name), (int(role[1]), count)
        else:
            name, bus = form.format(single.format(int(role[1]) + base)), None
        capture.declare(role, name, setup.off_level, bus=bus, legs=setup.legs)
    return channels[: setup.channels]


def record_pairs(pick, setup, capture, wires, start):
    """Returns when the last pair stops."""
    slot, waiting = slot_ps(setup), 7 * setup.clocks_before_pairs
    clock = lvds_words.CLOCKS[setup.clock_shape] * ((waiting + len(wires["d0"])) // 7)
    spread = {"spread": setup.spread, "spread_period_ps": 1e12 / setup.spread_hz}
    for channel, roles in enumerate(declare_pairs(pick, setup, capture)):
        at = start + channel * setup.channel_skew_clocks * 7 * slot
        for role in roles:
            if role.startswith("clk"):
                levels = clock.translate(COMPLEMENT) if setup.mistakes.get("inverted_clock") == role else clock
                capture.drive(role, levels, at, slot, **spread)
            else:
                levels = setup.pairs_wait_at * waiting + wires[role]
                capture.drive(role, levels, at + setup.skew_ps[role], slot, jitter_ps=setup.jitter_ps, **spread)
            # The driver goes off a slot after its last bit, on the same spread clock.
            for leg in capture.legs[role]:
                capture.add_track(leg, setup.off_level, at + (len(clock) + 1) * slot, slot, **spread)
    return start + len(clock) * slot


def record(pick, setup, picture, folder):
    signals, spans = run_of_frames(pick, setup, picture)
    pairs = Pairs(setup, signals, [tuple(7 * at // setup.channels for at in span) for span in spans])
    wires = pairs.with_damage(setup.damage)
    same_pins = pairs.same_pins(wires)
    if "skewed_pair" in setup.mistakes:
        first, last = pairs.frames[0]
        if wires[setup.mistakes["skewed_pair"]][first:last].count(b"01") < setup.mode.height:
            raise Invisible

    capture = Capture(pick, setup)
    start = power.vdd_on_time(setup) + setup.intervals["vdd_to_link"]
    stop = record_pairs(pick, setup, capture, wires, start)
    pixel_ps = 7 * slot_ps(setup) / setup.channels
    video = start + setup.clocks_before_pairs * 7 * slot_ps(setup)
    lit, dark = power.backlight_times(pick, setup, start, video + spans[0][0] * pixel_ps, stop)
    vdd_off = power.record_power(capture, setup, lit, dark, stop)
    if setup.reads_edid:
        record_ddc(pick, setup, capture)

    begins = {
        "at power-on": power.first_time(setup),
        "before video": pick.uniform(power.first_time(setup), start),
        "in video": video + pick.uniform(0, spans[0][0] - warm_up(setup)) * pixel_ps,
    }
    # A frame is known to be over once DE has stayed low for some lines.
    needed, latest = video + (spans[-1][1] + 3 * setup.mode.h_total) * pixel_ps, stop
    if "video_ends" in setup.mistakes:
        # Spread can bring the clock's end forward, and the clock must still be running.
        needed = latest = stop - setup.mode.frame_ps / 2
    ends = {"in video": pick.uniform(needed, latest), "after power-off": vdd_off + 60 * MS}
    capture.write(folder / "capture.vcd", begins[setup.begins], ends[setup.ends], start)
    return Recording("capture.vcd", capture.options, setup.frames, same_pins)
