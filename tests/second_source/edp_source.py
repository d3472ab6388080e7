"""An eDP source and its panel with habits drawn at random, and the capture that a bench would make of them."""
import math

from second_source import edp_stream, native, power
from second_source.capture import Capture, capture_habits
from second_source.edp_aux import aux_habits
from second_source.edp_driver import POWER_STATE, Driver, capabilities, driver_habits
from second_source.edp_video import Video, lane_wires, training_symbols
from second_source.panel import draw_mode, panel_habits, panels_own_mode
from second_source.pictures import KINDS
from second_source.setups import MS, NS, US, Recording, Setup, chance, weighted

RATES = (1620, 2700, 5400)
BOARD_SKEW_PS = 5200  # DisplayPort 1.1a: the most that a channel may add between lanes
DOWNSPREAD, DOWNSPREAD_HZ = 0.005, 31500
# A lane's name, their bus's, and the word clock's.
VOCABULARIES = (
    ("lane{}", "lanes", "link_clk"),
    ("gt{}_txdata", "txdata", "txusrclk"),
    ("dp_tx{}", "dp_tx", "tx_clk"),
    ("ml_lane{}", "main_link", "ls_clk"),
    ("edp_d{}", "edp_d", "sym_clk"),
)


def draw_edp_mode(pick, lanes, rate, bpc):
    """The blanking has room for BS, four VB-IDs, BE, and a last transfer unit that runs over by a few bytes."""
    load = pick.choice((pick.uniform(0.2, 0.9), pick.uniform(0.2, 0.9), pick.uniform(0.9, 0.985)))
    clock_10khz = min(int(load * lanes * rate * 80 / (3 * bpc)), 60000)
    per_pixel = rate * 10 / clock_10khz
    width = pick.choice((8 * pick.randint(6, 32), pick.randint(48, 256)))
    least = math.ceil((10 + 12 / lanes) / per_pixel) + 3 * lanes
    h_blank = least + pick.choice((pick.randint(0, 4), pick.randint(8, 80), pick.randint(8, 80), width))
    v_blank = pick.choice((2, pick.randint(3, 8), pick.randint(3, 8), pick.randint(9, 24)))
    return draw_mode(pick, clock_10khz, width, h_blank, pick.randint(6, 20), v_blank)


def link_habits(pick):
    """Wide and fast links are rarer, since they make the largest files."""
    lanes, rate = weighted(pick, {1: 4, 2: 4, 4: 2}), weighted(pick, {1620: 5, 2700: 4, 5400: 1.5})
    panel_rate = max(rate, pick.choice(RATES))
    has_tps3, enhanced, assr = panel_rate == 5400 or chance(pick, 0.2), chance(pick, 0.6), chance(pick, 0.4)
    return {
        "lanes": lanes,
        "rate": rate,
        "enhanced": enhanced,
        "assr": assr,
        "uses_tps3": has_tps3 and (rate == 5400 or chance(pick, 0.7)),
        "downspread": chance(pick, 0.25),
        "clock_error": pick.choice((0, round(pick.uniform(-3e-4, 3e-4), 6))),
        "panel_lanes": max(lanes, pick.choice((1, 1, 2, 4))),
        "panel_rate": panel_rate,
        "panel_has_tps3": has_tps3,
        "panel_has_assr": assr or chance(pick, 0.5),
        "panel_needs_enhanced": enhanced and chance(pick, 0.3),
        "flags_status_update": chance(pick, 0.3),
        "bit_offset": pick.choice((0, pick.randrange(40))),
        "lane_delays": [pick.randint(0, BOARD_SKEW_PS * rate // 10**6) for _ in range(4)]
        if chance(pick, 0.5)
        else [0] * 4,
        "cuts_patterns": chance(pick, 0.6),
    }


def stream_habits(pick, mode, rate):
    return {
        "tu_size": pick.choice((64, 32, pick.randint(32, 64))),
        "fill": pick.choice(("even", "even", "carried over", "whole pixels")),
        "fill_before_bs": chance(pick, 0.05),
        "dummy": pick.choice((0, 0, 0, 3, 0xFF, None)),
        "nvid": pick.choice((None, None, None, rate * 10, 0x80000)),
        "msa_line": pick.randrange(mode.height, mode.v_total),
        "insert_place": pick.choice((0, 1, round(pick.random(), 2))),
        "packet_share": pick.choice((0, 0, 0.1, 1)),
        "flags_last_blank_line": chance(pick, 0.6),
        "mutes_audio": chance(pick, 0.2),
        "first_line": pick.choice((0, mode.height, pick.randrange(mode.height, mode.v_total))),
        "first_sr": weighted(pick, {"at once": 5, "late in idle": 2, "in video": 2}),
        "first_state": pick.choice((None, pick.randrange(1, 0x10000))),
        "idle_periods": pick.choice((5, 5, pick.randint(1, 4), round(pick.uniform(1, 7), 2))),
        "least_lines": edp_stream.SR_INTERVAL + 8 if chance(pick, 0.04) else 0,
        "stops_in_blanking": chance(pick, 0.5),
        "idles_at_end": chance(pick, 0.5),
    }


def choose_format(pick, setup):
    """Narrow words and serial lanes go with slow links or short captures, to keep each file to some megabytes."""
    if setup.records == "dump":
        setup.word_bits, setup.unit_ps = 10, 1
        setup.supplies, setup.backlight, setup.downspread, setup.clock_error = None, False, False, 0
    elif setup.begins == "in video":
        setup.word_bits = weighted(pick, {1: 4, 10: 2, 20: 1, 40: 1})
    else:
        widths = {1620: {10: 2, 20: 3, 40: 2}, 2700: {10: 0.5, 20: 3, 40: 3}, 5400: {20: 0.5, 40: 4}}
        setup.word_bits = weighted(pick, {**widths[setup.rate], 1: 0.3 * (setup.rate * setup.lanes == 1620)})
    if setup.records == "aux":
        setup.unit_ps = pick.choice((1, 1000, 1000, 10000))
    elif setup.word_bits == 1:
        setup.unit_ps, setup.least_lines = min(setup.unit_ps, 1), 0
    if setup.records != "aux" and (setup.word_bits == 1 or setup.rate * setup.lanes > 3240):
        setup.irq = setup.irq and "before training"
        setup.checks_link_in_video &= setup.word_bits > 1
        setup.more_pre_emphasis *= setup.rate * setup.lanes <= 6480
    setup.reboots &= bool(setup.supplies)


def draw_setup(pick):
    link, bpc = link_habits(pick), pick.choice((6, 8, 8))
    mode = draw_edp_mode(pick, link["lanes"], link["rate"], bpc)
    setup = Setup(
        link="edp",
        mode=mode,
        bpc=bpc,
        panel_bpc=max(bpc, pick.choice((6, 8))),
        picture=pick.choice(list(KINDS)),
        frames=pick.randint(1, 3),
        records=weighted(pick, {"both": 5, "lanes": 2, "dump": 1.5, "aux": 1.5}),
        has_hpd=chance(pick, 0.85),
        reads_edid=chance(pick, 0.6),
        spare_lanes=chance(pick, 0.3),
        clock_lead_us=pick.choice((0, round(pick.uniform(0.1, 60), 1))),
        lanes_wait_at=pick.choice((b"0", b"0", b"x", b"z")),
        off_level=pick.choice((b"0", b"z")),
        words_change=pick.choice(("on the rising edge", "after the rising edge", "on the falling edge")),
        legs=pick.choice((("",), ("",), ("_p", "_n"))),
        is_bus=chance(pick, 0.3),
        unit_ps=weighted(pick, {1: 6, 0.001: 1, 0.1: 1, 10: 2}),
        begins=weighted(pick, {"at power-on": 5, "before video": 2, "in video": 3}),
        ends=weighted(pick, {"in video": 5, "after power-off": 4}),
        **link,
        **stream_habits(pick, mode, link["rate"]),
        **aux_habits(pick),
        **driver_habits(pick),
        **panel_habits(pick),
        **power.power_habits(pick),
        **capture_habits(pick),
    )
    setup.panel_mode = panels_own_mode(pick, setup)
    choose_format(pick, setup)
    if setup.records == "aux" and chance(pick, 0.3):
        setup.ends = "anywhere"
    return setup


def profile_keys(setup):
    return {"dpcd_000": capabilities(setup).hex(" "), "hpd_delay": "80 ms"}


def bit_ps(setup):
    return 1e6 / setup.rate * (1 + setup.clock_error + DOWNSPREAD / 2 * setup.downspread)


def record_lanes(pick, setup, capture, wires, start):
    width, bit = setup.word_bits, bit_ps(setup)
    single, bus_name, clock = pick.choice(VOCABULARIES)
    if setup.naming == "numbered":
        single, bus_name, clock = "sig{}", "sig", "strobe"
    count = 4 if setup.spare_lanes else setup.lanes
    for lane in range(count):
        if width == 1 and setup.is_bus and count > 1:
            capture.declare(f"lane{lane}", bus_name, setup.off_level, bus=(lane, count), legs=setup.legs)
        else:
            legs = setup.legs if width == 1 else ("",)
            capture.declare(f"lane{lane}", single.format(lane), setup.off_level, width, legs=legs)
    if width > 1:
        capture.declare("link_clk", clock)
    if not wires:
        return
    spread = {"spread": DOWNSPREAD / 2 * setup.downspread, "spread_period_ps": 1e12 / DOWNSPREAD_HZ}
    word, lead, words = width * bit, int(setup.clock_lead_us * US / (width * bit)), len(wires["lane0"]) // width
    # A word must not come before its own clock edge when the two times are rounded: hence the femtosecond.
    delay = {"after the rising edge": 0.1 * word, "on the falling edge": word / 2}.get(setup.words_change, 0.001)
    for role, levels in wires.items():
        if lead:
            capture.set(role, start - lead * word, setup.lanes_wait_at)
        capture.drive(role, levels, start + delay, word, reversed=True, **spread)
        for leg in capture.legs[role]:
            capture.add_track(leg, setup.off_level * width, start + delay + words * word, word, **spread)
    if width > 1:
        capture.drive("link_clk", b"10" * (lead + words + 4), start - lead * word, word / 2, **spread)


class Run:
    """Lays out one run in time, and then records it."""

    def __init__(self, pick, setup, picture):
        self.pick, self.setup = pick, setup
        self.symbol_ps = 10 * bit_ps(setup)
        self.driver = Driver(pick, setup)
        self.driver.bring_up()
        patterns = self.driver.patterns
        steps = [(a[1], int((b[0] - a[0]) / self.symbol_ps)) for a, b in zip(patterns, patterns[1:])]
        self.training = training_symbols(setup, steps)
        self.link_start = patterns[0][0] if patterns else self.driver.aux.now
        self.link_end = max(self.time_of(0), self.driver.aux.now)
        self.begin = power.first_time(setup)
        self.video = None
        if self.driver.trained:
            self.send_video(picture)

    def time_of(self, position):
        """When a symbol of the stream, counted from the end of training, is sent."""
        return self.link_start + (len(self.training) + position) * self.symbol_ps

    def position_of(self, time_ps):
        return int((time_ps - self.time_of(0)) / self.symbol_ps)

    def send_video(self, picture):
        pick, setup, driver = self.pick, self.setup, self.driver
        video = self.video = Video(pick, setup, picture)
        # Video waits for the write that ends training.
        idle = max(int(setup.idle_periods * edp_stream.IDLE_PERIOD), self.position_of(driver.aux.now))
        if setup.begins == "before video":
            earliest = pick.choice((driver.aux.messages[0][1], self.link_start))
            self.begin = pick.uniform(earliest, self.time_of(idle))
        misses_idle = setup.begins == "in video" or self.position_of(self.begin) > -100
        video.open(idle, setup.first_sr == "in video" or misses_idle)
        if setup.begins == "in video":
            self.begin = self.time_of(pick.uniform(video.start, video.before_sr))
        if setup.records == "aux":
            # A capture of AUX alone holds one whole transaction at least, or there would be nothing to judge.
            self.begin = min(self.begin, driver.aux.messages[-2][1] - 5 * US)
        busy_until = driver.during_video(self.time_of(video.start))
        if setup.records == "aux":
            video.run(0)
            self.link_end = max(busy_until, self.time_of(video.stream.length)) + 20 * MS
        else:
            video.run(self.position_of(busy_until) if setup.records == "both" else 0)
            self.link_end = self.time_of(video.stream.length)
        if setup.sleeps_at_end:
            driver.aux.now = max(self.link_end, driver.aux.now) + 20 * US
            driver.aux.write(POWER_STATE, b"\2")

    def wires(self):
        """The lanes after any damage, and when they start. Training that the capture misses is not coded."""
        setup, video = self.setup, self.video
        if not self.training:
            return {}, self.link_start
        skipped = min(max(0, self.position_of(self.begin - 2 * US) + len(self.training)), len(self.training)) // 4 * 4
        wires = lane_wires(setup, self.training, video.stream.lanes() if video else [""] * setup.lanes, skipped)
        before = len(self.training) - skipped
        frames = [(10 * (before + first), 10 * (before + last)) for first, last in video.frames] if video else []
        for one in setup.damage:
            wires = one.apply(wires, one.span(frames, len(wires["lane0"])))
        return wires, self.link_start + skipped * self.symbol_ps

    def end_time(self, vdd_off):
        setup, video = self.setup, self.video
        if setup.ends == "anywhere":
            # The first reply that is recorded may have lost its request, so the second is the first to count on.
            replies = [start for sender, start, _ in self.driver.aux.messages if sender and start > self.begin]
            return self.pick.choice([*replies[2:], self.link_end]) + self.pick.uniform(-100, 100) * US
        if setup.ends == "after power-off":
            return vdd_off + 60 * MS
        if not video or setup.records == "aux":
            return self.link_end + MS
        if setup.mistakes.get("trouble_comes_late") or setup.least_lines:
            return self.time_of(video.end)
        line = setup.mode.h_total * edp_stream.symbols_per_pixel(setup)
        return self.time_of(self.pick.uniform(video.frames[-1][1] + 1.5 * line, video.end))

    def backlight_times(self):
        video = self.video
        if not video:
            return None, None
        last = video.end if "dark_late" in self.setup.mistakes else video.last_frame_end
        times = (self.time_of(position) for position in (video.start, video.frames[0][1], last))
        return power.backlight_times(self.pick, self.setup, *times)

    def record_hpd(self, capture, vdd_off):
        setup, changes = self.setup, self.driver.hpd
        sag = 0.2 * setup.intervals["vdd_fall"] if setup.supplies == "volts" else 100 * NS
        capture.declare_slow("hpd", b"1" if setup.reboots else b"0")
        changes += [(power.earlier_vdd_off_time(setup) + sag, b"0")] * setup.reboots + [(vdd_off + sag, b"0")]
        for time_ps, level in changes:
            capture.set("hpd", time_ps, level)

    def write_dump(self, folder):
        wires, start = self.wires()
        times = (self.begin, self.end_time(self.link_end))
        first, last = (10 * max(0, int((time_ps - start) / self.symbol_ps)) for time_ps in times)
        (folder / "capture.u16").write_bytes(native.interleave_words([wire[first:last] for wire in wires.values()]))
        states_lanes = self.setup.damage or self.setup.naming in ("connector", "stated")
        return [f"--set=link.rate={self.setup.rate}"] + [f"--set=link.lanes={self.setup.lanes}"] * bool(states_lanes)

    def write_vcd(self, folder):
        setup, capture = self.setup, Capture(self.pick, self.setup)
        vdd_off = power.record_power(capture, setup, *self.backlight_times(), self.link_end)
        if setup.records != "aux":
            record_lanes(self.pick, setup, capture, *self.wires())
        if setup.records != "lanes":
            self.driver.aux.record(capture)
            if setup.has_hpd:
                self.record_hpd(capture, vdd_off)
        capture.write(folder / "capture.vcd", self.begin, self.end_time(vdd_off), max(self.begin, self.link_start))
        return capture.options


def record(pick, setup, picture, folder):
    run = Run(pick, setup, picture)
    frames = len(run.video.frames) if run.video and setup.records != "aux" else 0
    if setup.records == "dump":
        return Recording("capture.u16", run.write_dump(folder), frames)
    return Recording("capture.vcd", run.write_vcd(folder), frames)
