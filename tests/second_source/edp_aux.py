"""AUX messages and transactions, from both ends (DisplayPort 1.1a)."""
from second_source.setups import NS, US, chance

NATIVE_WRITE, NATIVE_READ, I2C_WRITE, I2C_READ, WRITE_STATUS, MOT = 0x80, 0x90, 0x00, 0x10, 0x20, 0x40
ACK, NACK, DEFER, I2C_DEFER = b"\x00", b"\x10", b"\x20", b"\x80"
SYNC_END = STOP = b"11110000"
TIMEOUT = 400 * US
MANCHESTER = [b"".join(b"10" if byte >> bit & 1 else b"01" for bit in range(7, -1, -1)) for byte in range(256)]


def aux_habits(pick):
    def half_bit():
        return pick.choice((500, 500, 10 * pick.randint(41, 59))) * NS

    return {
        "aux_wire": pick.choice(("z", "z", "two-state", "two-state", "split, z", "split, two-state")),
        "aux_is_pulled_up": chance(pick, 0.15),
        # Half-bits then differ by up to 8 ns, which is within the 4 % that a sender is allowed.
        "aux_jitter_ps": pick.choice((0, 0, 2 * NS)),
        "half_bits": (half_bit(), half_bit()),
        "preambles": (pick.randint(26, 32), pick.randint(26, 32)),
        "defer_share": pick.choice((0, 0, 0.15, 0.4)),
        "i2c_defer_share": pick.choice((0, 0, 0.3)),
        "slowest_reply_us": pick.choice((10, 40, 280)),
        "bursts_writes": chance(pick, 0.6),
        "reads_in_pieces": chance(pick, 0.3),
    }


def half_bits(data, zeros):
    return b"01" * zeros + SYNC_END + b"".join(MANCHESTER[byte] for byte in data) + STOP


def request(command, address, length=None, data=b""):
    head = bytes((command | address >> 16, address >> 8 & 255, address & 255))
    return head + (b"" if length is None else bytes([length - 1])) + data


class Channel:
    """Keeps the messages, each with its sender (0 is the source), its start and its half-bits."""

    def __init__(self, pick, setup):
        self.pick, self.setup = pick, setup
        self.now = 0
        self.messages = []
        self.hurries = False
        """Set while the lanes are being recorded, since every microsecond then adds to the file."""

    def wait(self, least_us, most_us):
        self.now += round(self.pick.uniform(least_us, most_us), 1) * US

    def send(self, sender, data, is_spoiled=False):
        levels = half_bits(data, self.setup.preambles[sender])
        if is_spoiled:
            # A bit with no edge in its middle is no Manchester code.
            at = len(levels) - len(STOP) - 2 * self.pick.randint(2, 8 * len(data) - 2)
            levels = levels[:at] + levels[at : at + 1] * 2 + levels[at + 2 :]
        self.messages.append((sender, self.now, levels))
        self.now += len(levels) * self.setup.half_bits[sender]

    def unanswered(self, asked, is_spoiled=False):
        self.send(0, asked, is_spoiled)
        self.now += TIMEOUT
        self.wait(10, 200)

    def exchange(self, asked, reply):
        self.send(0, asked)
        self.wait(3, min(self.setup.slowest_reply_us, 20 if self.hurries else 300))
        self.send(1, reply)
        self.wait(3, 10 if self.hurries else 100)

    def defers(self, share):
        """How often the sink puts off one request. A source must put up with seven."""
        if not chance(self.pick, share / 4 if self.hurries else share):
            return 0
        return 1 if self.hurries else self.pick.choice((1, 1, 2, 3, 7))

    def native(self, asked, reply):
        for _ in range(self.defers(self.setup.defer_share)):
            self.exchange(asked, DEFER)
        self.exchange(asked, reply)

    def write(self, address, data):
        size = len(data) if self.setup.bursts_writes else 1
        for at in range(0, len(data), size):
            self.native(request(NATIVE_WRITE, address + at, size, bytes(data[at : at + size])), ACK)

    def read(self, address, data, pieces=()):
        """`pieces` are the offsets at which a source that reads in pieces starts another request."""
        edges = [0, *(pieces if self.setup.reads_in_pieces else ()), len(data)]
        for at, end in zip(edges, edges[1:]):
            self.native(request(NATIVE_READ, address + at, end - at), ACK + bytes(data[at:end]))

    def i2c_write(self, address, data, flag=MOT):
        """A write that the sink puts off is polled, with or without a length, and is not sent again."""
        asked = request(I2C_WRITE | flag, address, len(data), data)
        for _ in range(self.defers(self.setup.i2c_defer_share)):
            self.exchange(asked, I2C_DEFER)
            asked = request(WRITE_STATUS | flag, address, self.pick.choice((None, 1)))
        self.exchange(asked, ACK)

    def i2c_read(self, address, length, data, flag=MOT):
        asked = request(I2C_READ | flag, address, length)
        for _ in range(self.defers(self.setup.i2c_defer_share)):
            self.exchange(asked, self.pick.choice((I2C_DEFER, I2C_DEFER, DEFER)))
        self.exchange(asked, ACK + data)

    def record(self, capture):
        """A two-state wire that rests low has no edge after STOP. A high one would feed a panel that has no VDD."""
        setup = self.setup
        level = b"1" if setup.aux_is_pulled_up and not setup.supplies else b"0"
        rest = b"z" if setup.aux_wire.endswith("z") else level
        jitter = setup.aux_jitter_ps * (setup.unit_ps < NS)
        is_split = setup.aux_wire.startswith("split") and setup.naming in ("named", "numbered")
        roles = ("aux", "aux_reply" if is_split else "aux")
        names = self.pick.choice((("aux_tx", "aux_rx"), ("aux_out", "aux_in"), ("dp_aux_o", "dp_aux_i")))
        if not is_split:
            names = [self.pick.choice(("aux", "dp_aux", "edp_aux_ch", "AUX"))]
        if setup.naming == "numbered":
            names = ("pad0", "pad1")[: len(names)]
        for role, name in zip(roles, names):
            capture.declare(role, name, rest, legs=("",) if is_split or rest != b"z" else setup.legs)
        for sender, start, levels in self.messages:
            manner = {"jitter_ps": jitter, "fall_delay_ps": 0 if sender else setup.mistakes.get("aux_asymmetry", 0)}
            capture.drive(roles[sender], levels + rest, start, setup.half_bits[sender], **manner)
