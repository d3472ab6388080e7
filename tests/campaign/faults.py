"""The table of faults, what each needs in order to show, and those that both links share.

Two faults can both be seen on the pins if neither spoils evidence that the other needs. The kinds of evidence are:

link     the source gets as far as sending video
lines    the lines and frames can be told apart: DE on LVDS, and BS and BE on every lane on eDP
bytes    eDP: each lane's bytes can be descrambled, and so VB-ID and the MSA can be read
colours  LVDS: it is known which slot holds which colour bit
picture  eDP: a panel would show the stream, so that there is a time when valid video starts and stops
aux      eDP: the source and the panel go on talking on AUX
reset    eDP: the panel started afresh. After a short power cycle, bad replies may well be its consequence
limits   the profile is one for this link, with its datasheet's limits
mode     the stream's timing, and what the MSA says of it, are those of the panel's mode

A transient fault spoils nothing, since it has a frame to itself, with whole frames before and after it. Faults with
the same `part` are never drawn together, since one thing that is wrong in two ways is not two independent faults.
"""
from dataclasses import dataclass, replace

from second_source import power
from second_source.setups import MS, chance

FAULTS = {"lvds": [], "edp": []}
VALID_VIDEO = "link lines bytes picture"


@dataclass(frozen=True)
class Fault:
    name: str
    cause: str
    inject: object
    """Changes the set-up. It may return other causes that would give the same pins."""
    fits: object
    """Whether a set-up has the thing that goes wrong, and records the pins that show it."""
    needs: frozenset
    spoils: frozenset
    part: str

    def is_independent_of(self, other):
        differs = self.cause != other.cause and self.part != other.part
        return differs and not self.needs & other.spoils and not self.spoils & other.needs


def fault(links, cause, fits=lambda setup: True, needs="", spoils="", part=None):
    def register(inject):
        name = inject.__name__.replace("_", " ")
        entry = Fault(name, cause, inject, fits, frozenset(needs.split()), frozenset(spoils.split()), part or name)
        for link in links.split():
            FAULTS[link].append(entry)
        return inject

    return register


def from_power_on(setup):
    return setup.begins == "at power-on" and setup.ends != "anywhere"


def has_video(setup):
    return setup.link == "lvds" or setup.records != "aux"


def has_side_channel(setup):
    return from_power_on(setup) and (setup.link == "lvds" or setup.records in ("both", "aux"))


def has_whole_cycle(setup):
    return from_power_on(setup) and setup.ends == "after power-off"


def transient(pick, setup):
    """A stretch of at least a third of one frame's active lines."""
    start = pick.uniform(0, 0.6)
    return setup.take_frame(), round(start, 3), round(pick.uniform(start + 0.35, 1), 3)


def from_then_on(pick, setup):
    """From somewhere in one frame to the end of the run, as when a contact gives way."""
    return setup.take_frame(), round(pick.random(), 3), 1e9


def unit(setup):
    return setup.channels if setup.link == "lvds" else 1


@fault("lvds edp", "corrupt-edid", lambda s: has_side_channel(s) and s.reads_edid, part="edid")
def wrong_edid_byte(pick, setup):
    setup.mistakes["edid_byte"] = (pick.randint(8, 125), pick.randint(1, 255))


@fault("lvds edp", "supply-off", lambda s: has_side_channel(s) and s.reads_edid and s.supplies, part="edid")
def edid_read_without_supply(pick, setup):
    setup.mistakes["edid_without_supply"] = True


@fault("lvds edp", "short-power-cycle", lambda s: from_power_on(s) and s.supplies, "limits", "reset", "power")
def short_off_time(pick, setup):
    setup.reboots = True
    setup.intervals["vdd_off"] = pick.uniform(60, 470) * MS


@fault("lvds edp", "supply-ramp", lambda s: has_whole_cycle(s) and s.supplies == "volts", VALID_VIDEO, part="power")
def wrong_ramp(pick, setup):
    name, range_ms = pick.choice((("vdd_rise", (0.05, 0.4)), ("vdd_rise", (11, 25)), ("vdd_fall", (11, 25))))
    setup.intervals[name] = pick.uniform(*range_ms) * MS
    setup.mistakes["interval"] = name


def can_show_hpd(setup):
    return has_whole_cycle(setup) and setup.supplies and setup.records != "lanes"


@fault("edp", "panel-timing", can_show_hpd, VALID_VIDEO, part="power")
def late_hpd(pick, setup):
    setup.has_hpd = True
    setup.intervals["vdd_to_hpd"] = pick.uniform(215, 400) * MS
    setup.mistakes["interval"] = "vdd_to_hpd"


def has_timed_video(setup):
    return has_whole_cycle(setup) and setup.supplies and has_video(setup)


@fault("lvds edp", "power-sequence", has_timed_video, VALID_VIDEO, part="power")
def broken_interval(pick, setup):
    """Each misses its limit by more than a PWM period, which is how closely the end of PWM can be placed."""
    ranges_ms = {}
    if setup.link == "lvds":
        ranges_ms.update(vdd_to_link=(55, 300), link_to_vdd_off=(55, 300))
    if setup.link == "lvds" and setup.backlight:
        ranges_ms.update(vled_to_pwm=(1, 8), pwm_to_enable=(3, 8))
        ranges_ms.update(disable_to_pwm_end=(3, 8), pwm_end_to_vled_off=(1, 6))
    if setup.link == "edp":
        ranges_ms.update(link_to_vdd_off=(520, 900))
    name = pick.choice(sorted(ranges_ms))
    setup.intervals[name] = pick.uniform(*ranges_ms[name]) * MS
    setup.mistakes["interval"] = name


def has_lit_video(setup):
    return has_video(setup) and setup.backlight


@fault("lvds edp", "power-sequence", lambda s: has_whole_cycle(s) and has_lit_video(s), VALID_VIDEO, part="power")
def backlight_too_close_to_video(pick, setup):
    """In frames, of which the profile asks for half."""
    setup.mistakes[pick.choice(("lit_early", "dark_late"))] = round(pick.uniform(-1, 0.25), 2)


@fault("lvds edp", "pwm", lambda s: has_whole_cycle(s) and s.backlight, "link")
def pwm_out_of_range(pick, setup):
    if chance(pick, 0.6):
        setup.pwm_hz, setup.duty = round(power.PWM_HZ[1] * pick.uniform(1.1, 4)), 0.5
    else:
        # The duty counts only while the backlight is enabled, so that lasts for four periods at least.
        setup.pwm_hz, setup.duty = 24000, pick.choice((0.01, 0.02, 0.035))
        setup.frames = max(setup.frames, int(4e12 / setup.pwm_hz / setup.mode.frame_ps) + 2)


@fault("lvds edp", "wrong-mode", has_video, "link lines bytes mode", "mode")
def other_size(pick, setup):
    """The panel's size differs and its totals do not, so the size is all that is wrong."""
    mode, step = setup.mode, unit(setup)
    narrower, lower = pick.choice(((1, 0), (0, 1), (1, 1)))
    across, down = narrower * step * pick.randint(1, mode.width // step // 3), lower * pick.randint(1, mode.height // 3)
    mode = replace(mode, width=mode.width - across, h_back=mode.h_back + across)
    setup.panel_mode = replace(mode, height=mode.height - down, v_back=mode.v_back + down)


@fault("lvds edp", "pixel-clock", has_video, "link lines bytes mode", "mode")
def pll_misses(pick, setup):
    setup.timing_slack = 0.03
    factor = pick.choice((pick.uniform(0.7, 0.92), pick.uniform(1.08, 1.4)))
    clock = round(setup.mode.clock_10khz / factor)
    setup.panel_mode = replace(setup.mode, clock_10khz=clock if clock < 0x10000 else int(0.8 * setup.mode.clock_10khz))


@fault("lvds edp", "unstable-timing", has_video, "link lines bytes mode", part="timing generator")
def line_or_frame_of_another_length(pick, setup):
    """On eDP a line's length is known to a symbol or two, so a line is longer by eight pixels a lane at least."""
    mode = setup.mode
    if chance(pick, 0.4):
        line, change = None, mode.h_total * pick.randint(1, 2)
    elif setup.link == "edp":
        line, change = pick.randrange(1, mode.height - 1), setup.lanes * pick.randint(8, 12)
    else:
        blank = (mode.h_total - mode.width) // setup.channels
        clocks = pick.choice((pick.randint(1, 8), -pick.randint(1, min(blank - 1, 8))))
        line, change = pick.randrange(1, mode.height - 1), clocks * setup.channels
    setup.mistakes["odd_length"] = (setup.take_frame(), line, change)


@fault("lvds edp", "video-stops", lambda s: s.link == "lvds" or has_lit_video(s), VALID_VIDEO, part="timing generator")
def video_pauses(pick, setup):
    setup.mistakes["video_stops"] = (setup.take_frame(), pick.randint(4, 8))
