"""A VCD as other people's benches write it: their names, scopes, legs, buses, time units and unrelated signals."""
from second_source import native
from second_source.setups import MS, NS, chance, weighted
from second_source.wires import COMPLEMENT

LONG_AGO = -1e13
UNITS = {0.001: "1fs", 0.1: "100 fs", 1: "1ps", 10: "10 ps", 100: "100ps", 1000: "1 ns", 10000: "10ns"}
SCOPES = ("tb", "TOP.top", "testbench.dut", "tb_top.u_board.u_lcd", "sim.fpga")
SLOW_NAMES = {
    "vdd": ("vdd", "lcd_vdd", "panel_vdd", "LCD_VDD"),
    "vled": ("vled", "bl_vled", "VLED"),
    "pwm": ("pwm", "bl_pwm", "backlight_pwm", "LED_PWM"),
    "led_en": ("led_en", "bl_en", "backlight_en", "LED_EN"),
    "hpd": ("hpd", "edp_hpd", "dp_hpd_i", "HPD"),
    "scl": ("scl", "ddc_scl", "edid_scl"),
    "sda": ("sda", "ddc_sda", "edid_sda"),
    "vedid": ("vedid", "VEDID"),
}


def capture_habits(pick):
    """`naming` is one of these:

    connector  the roles themselves, in a scope of that name
    named      a designer's names, which say what each signal is
    numbered   fast signals whose names say nothing, declared in their order
    stated     names that say nothing, in any order, with a --signal option for each
    """
    return {
        "naming": weighted(pick, {"connector": 1, "named": 6, "numbered": 2, "stated": 1}),
        "unrelated_signals": chance(pick, 0.4),
        "x_before_reset": chance(pick, 0.3),
        "time_starts_at_zero": chance(pick, 0.7),
        "trims_vectors": chance(pick, 0.5),
    }


class Capture:
    def __init__(self, pick, setup):
        self.pick, self.setup = pick, setup
        self.scope = "connector" if setup.naming == "connector" else pick.choice(SCOPES)
        self.variables = {}
        self.legs = {}
        self.tracks = []
        self.options = []
        self.rest_levels = {}
        self.net_numbers = pick.sample(range(100, 1000), 40)

    def variable(self, name, width, is_real=False, scope=None):
        key = (scope or self.scope, name)
        return self.variables.setdefault(key, (len(self.variables), width, is_real))[0]

    def declare(self, role, name, rest=b"0", width=1, bus=None, legs=("",), is_real=False):
        """`rest` is its level until it is driven, `bus` its bit and the bus's width, and a second leg is inverted."""
        if self.setup.naming == "connector" and role != "aux_reply":
            name, bus, legs = role, None, ("",)
        elif self.setup.naming == "stated":
            name, bus, legs = f"net{self.net_numbers.pop()}", None, ("",)
            self.options += ["--signal", f"{role}={name}"]
        position, whole = (bus[1] - 1 - bus[0], bus[1]) if bus else (0, width)
        self.legs[role] = [(self.variable(name + leg, whole, is_real), position, width) for leg in legs]
        if not is_real:
            self.rest_levels[role] = rest
            self.set(role, LONG_AGO, rest)

    def declare_slow(self, role, rest=b"0", is_real=False):
        self.declare(role, self.pick.choice(SLOW_NAMES[role]), rest, 10 if is_real else 1, is_real=is_real)

    def add_track(self, leg, levels, start_ps, step_ps, **manner):
        variable, position, width = leg
        if len(levels) >= width:
            track = native.Track(bytes(levels), len(levels) // width, variable, position, width, **manner)
            track.start_ps, track.step_ps = start_ps, step_ps
            self.tracks.append(track)

    def set(self, role, time_ps, level):
        """Takes every bit of both legs to one level, as when a driver is off."""
        for leg in self.legs[role]:
            self.add_track(leg, level * leg[2], time_ps, 1)

    def drive(self, role, levels, start_ps, step_ps, **manner):
        for is_inverted, leg in enumerate(self.legs[role]):
            self.add_track(leg, levels.translate(COMPLEMENT) if is_inverted else levels, start_ps, step_ps, **manner)

    def volts(self, role, values, start_ps, step_ps):
        self.drive(role, b"".join(b"%.4e" % value for value in values), start_ps, step_ps)

    def add_unrelated_signals(self, begin_ps, busy_ps):
        """What else a bench dumps. The fast ones run only for a while from `busy_ps`, to keep the file small."""
        pick = self.pick
        period = max(pick.choice((10, 20, 37.037, 40)) * NS, 4 * self.setup.unit_ps)
        signals = [
            ("rst_n", 1, b"01", begin_ps, 200 * NS),
            ("sys_clk", 1, b"01" * 3000, busy_ps, period / 2),
            ("count", 8, b"".join(b"%08d" % int(f"{n:b}") for n in range(256)) * 4, busy_ps, period),
            ("uart_tx", 1, b"1" + bytes(pick.choices(b"01", k=200)) + b"1", begin_ps, 1e12 / 115200),
            ("heartbeat", 1, b"01" * 50, begin_ps, 7 * MS),
            ("state", 3, bytes(pick.choices(b"01", k=60)), busy_ps, 90 * period),
            ("locked", 1, b"01", busy_ps - 500 * NS, 400 * NS),
            ("spare", 4, b"zzzz", begin_ps, 1),
        ]
        scope = "tb" if self.scope == "connector" else pick.choice((self.scope, self.scope + ".u_cpu"))
        for name, width, levels, start_ps, step_ps in pick.sample(signals, pick.randint(1, 5)):
            leg = (self.variable(name, width, scope=scope), 0, width)
            self.add_track(leg, levels[:width], LONG_AGO, 1)
            self.add_track(leg, levels, start_ps, step_ps)

    def hold_in_reset(self, begin_ps):
        """Registers are x until the reset takes hold, 100 ns after the simulation starts."""
        for role, rest in self.rest_levels.items():
            self.set(role, LONG_AGO, b"x")
            self.set(role, begin_ps + 100 * NS, rest)

    def header(self):
        lines = [f"$timescale {UNITS[self.setup.unit_ps]} $end"]
        entries = list(self.variables.items())
        if self.setup.naming == "stated":
            self.pick.shuffle(entries)
        for scope in dict.fromkeys(scope for (scope, _), _ in entries):
            lines += [f"$scope module {part} $end" for part in scope.split(".")]
            for (home, name), (index, width, is_real) in entries:
                kind = "real 64" if is_real else f"wire {width}"
                bits = f" [{width - 1}:0]" if width > 1 and not is_real else ""
                lines += [f"$var {kind} {chr(33 + index)} {name}{bits} $end"] * (home == scope)
            lines += ["$upscope $end"] * len(scope.split("."))
        return "\n".join([*lines, "$enddefinitions $end\n"])

    def write(self, path, begin_ps, end_ps, busy_ps):
        setup = self.setup
        if setup.x_before_reset and setup.begins == "at power-on" and not setup.reboots:
            self.hold_in_reset(begin_ps)
        if setup.unrelated_signals:
            self.add_unrelated_signals(begin_ps, busy_ps)
        variables = [native.Variable(width, is_real) for _, width, is_real in self.variables.values()]
        span = {"begin_ps": begin_ps, "end_ps": end_ps, "origin_ps": begin_ps if setup.time_starts_at_zero else 0}
        span.update(unit_ps=setup.unit_ps, trim=setup.trims_vectors)
        native.write_vcd(path, self.header(), variables, self.tracks, **span)
