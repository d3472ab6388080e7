"""The main link's run: training, idle, and then frames, with a record of which frames a receiver must get."""
from array import array

from second_source import edp_stream, native
from second_source.edp_stream import D0_0, IDLE_PERIOD, PATTERNS, Stream, repeated

SEEDS = {False: 0xFFFF, True: 0xFFFE}  # by whether ASSR is on (eDP 1.2)


class Video:
    """Positions count symbols from the end of training."""

    def __init__(self, pick, setup, picture):
        self.pick, self.setup = pick, setup
        self.stream = Stream(pick, setup, picture)
        self.y = setup.first_line
        self.frames = []
        """Where the active lines of each whole frame start and end."""
        self.start = self.before_sr = self.end = self.last_frame_end = 0

    def lines(self, count):
        mode = self.setup.mode
        for _ in range(count):
            self.stream.line(self.y)
            self.y = (self.y + 1) % mode.v_total
            if self.y == mode.height:
                self.last_frame_end = self.stream.length

    def lines_until(self, y):
        self.lines((y - self.y) % self.setup.mode.v_total)

    def open(self, idle_length, sr_is_in_video):
        """Goes as far as the first frame that has both an SR and an MSA before it."""
        setup, stream = self.setup, self.stream
        if "no_idle" in setup.mistakes:
            stream.add([D0_0 * idle_length] * setup.lanes)
            stream.first_sr = 0
        else:
            if not sr_is_in_video:
                stream.first_sr = 0 if setup.first_sr == "at once" else (idle_length - 1) // IDLE_PERIOD
            stream.idle(idle_length)
        self.start = stream.length
        if stream.first_sr is None:
            self.lines(self.pick.randint(0, 3 * setup.mode.v_total // 2))
            self.before_sr = stream.length
            # A receiver that starts here needs a comma to find its symbols, and an SR has none.
            self.lines(2)
            stream.first_sr = stream.markers
        self.lines_until(setup.msa_line)
        self.lines_until(0)

    def whole_frame(self, number):
        setup, stream, mode = self.setup, self.stream, self.setup.mode
        frame, line, change = setup.mistakes.get("odd_length", (None, None, 0))
        start = stream.length
        for y in range(mode.height):
            stream.line(y, change if (frame, line) == (number, y) else 0)
        self.frames.append((start, stream.length))
        self.last_frame_end, self.y = stream.length, mode.height
        if (frame, line) == (number, None):
            for _ in range(change // mode.h_total):
                stream.line(mode.v_total)
        if setup.mistakes.get("video_stops", (None,))[0] == number:
            self.lines(1)
            frame_length = mode.h_total * mode.v_total * edp_stream.symbols_per_pixel(setup)
            stream.idle(int(setup.mistakes["video_stops"][1] * frame_length))
            self.y = mode.height

    def run(self, least_length):
        setup, mode = self.setup, self.setup.mode
        for number in range(setup.frames):
            self.lines_until(0)
            self.whole_frame(number)
        self.lines(2 + 2 * mode.v_total * setup.backlight + self.pick.randrange(mode.v_total))
        while self.stream.length < least_length or self.stream.markers - self.stream.first_sr < setup.least_lines:
            self.lines(1)
        if setup.stops_in_blanking:
            self.lines_until(mode.height + 1)
        self.end = self.stream.length
        if setup.idles_at_end:
            self.stream.idle(self.pick.randint(100, 2 * IDLE_PERIOD))


def training_symbols(setup, steps):
    """`steps` has each pattern and its length. A design may finish a period first, or cut it off."""
    parts = []
    for pattern, length in steps:
        period = PATTERNS[pattern]
        parts.append(repeated(period, length if setup.cuts_patterns else length - length % len(period)))
    return "".join(parts)


def lane_wires(setup, training, lanes, skipped):
    """The levels of each lane from symbol `skipped` of training on, with the source's skew and the board's."""
    seed = SEEDS[setup.assr != ("other_seed" in setup.mistakes)]
    wires = {}
    for lane, stream in enumerate(lanes):
        codes = array("H", (training[skipped:] + stream).encode("utf-16-le"))
        levels = native.code_lane(codes, seed, setup.first_state or seed)
        delay = setup.bit_offset + 20 * lane + setup.lane_delays[lane]
        levels[:0] = setup.lanes_wait_at * delay
        del levels[len(levels) - delay :]
        wires[f"lane{lane}"] = levels
    return wires
