"""What a source's driver does on AUX, and what the panel answers, from power-on to the end of training."""
from second_source import edp_aux, power
from second_source.edp_aux import ACK, I2C_DEFER, I2C_READ, I2C_WRITE, MOT, NACK, NATIVE_READ, NATIVE_WRITE, request
from second_source.panel import edid_as_read
from second_source.setups import MS, US, chance

# DPCD addresses and bits, from DisplayPort 1.1a and Linux's drm_dp.h.
LINK_RATE, PATTERN, LANE_DRIVE, DOWNSPREAD, EDP_CONFIGURATION = 0x100, 0x102, 0x103, 0x107, 0x10A
SINK_COUNT, LANE_STATUS, SINK_OUI, POWER_STATE = 0x200, 0x202, 0x400, 0x600
SCRAMBLING_OFF, MAX_SWING, MAX_PRE_EMPHASIS = 0x20, 0x04, 0x20
CLOCK_RECOVERED, ALL_DONE = 1, 7
EEPROM, SEGMENT_POINTER = 0x50, 0x30
# Registers that drivers probe, and that this panel answers with zeros.
UNIMPLEMENTED = ((0x070, 2), (0x021, 1), (0x060, 16), (0x080, 4), (0x700, 3), (0x500, 3), (0x2200, 15), (0xF0000, 8))
IDLE = 0


def driver_habits(pick):
    return {
        "handshake": chance(pick, 0.88),
        "polls_before_hpd": chance(pick, 0.1),
        "wakes_panel": chance(pick, 0.7),
        "probes": pick.sample(UNIMPLEMENTED, pick.choice((0, 0, 1, 3))),
        "edid_request": pick.choice((16, 16, 16, 8, 4)),
        "edid_burst": pick.choice((16, 16, 16, 8, 5)),
        "first_drive": pick.choice(((0, 0), (0, 0), (0, 0), (1, 0), (1, 1))),
        "more_swing": pick.choice((0, 0, 0, 1, 1, 2)),
        "more_pre_emphasis": pick.choice((0, 0, 0, 1)),
        "pattern_leads": chance(pick, 0.6),
        "pattern_flags": pick.choice((SCRAMBLING_OFF, SCRAMBLING_OFF, SCRAMBLING_OFF, 0)),
        "irq": pick.choice((None,) * 6 + ("before training", "in video")),
        "checks_link_in_video": chance(pick, 0.15),
        "trains_twice": chance(pick, 0.25),
        "sleeps_at_end": chance(pick, 0.4),
    }


def capabilities(setup):
    revision = 0x12 if setup.panel_has_tps3 else 0x11
    lanes = setup.panel_lanes | setup.panel_has_tps3 << 6 | 0x80
    training, edp = 1 | (not setup.handshake) << 6, setup.panel_has_assr | setup.panel_needs_enhanced << 1
    return bytes((revision, setup.panel_rate // 270, lanes, training, 0, 0, 1, 0, 2, 0, 0, 0, 0x0F, edp, 0, 0))


class Driver:
    """`patterns` lists when the lanes change to TPS1, 2 or 3, to IDLE, or to None, which is off."""

    def __init__(self, pick, setup):
        self.pick, self.setup, self.mistakes = pick, setup, setup.mistakes
        self.aux = edp_aux.Channel(pick, setup)
        self.hpd = []
        self.patterns = []
        self.swing, self.pre_emphasis = setup.first_drive
        self.needed_swing = min(self.swing + setup.more_swing, 2)
        self.needed_pre_emphasis = min(self.pre_emphasis + setup.more_pre_emphasis, 3 - self.needed_swing)
        self.trained = False

    def give_up_unanswered(self, asked):
        for _ in range(self.pick.randint(4, 7)):
            self.aux.unanswered(asked)

    def wait_for_panel(self):
        """Returns whether the source goes on."""
        aux, vdd_on = self.aux, power.vdd_on_time(self.setup)
        ready, first_read = vdd_on + self.setup.intervals["vdd_to_hpd"], request(NATIVE_READ, 0, 1)
        self.hpd.append((ready, b"1"))
        if "edid_without_supply" in self.mistakes:
            aux.now = vdd_on - 40 * MS
            self.give_up_unanswered(request(I2C_WRITE | MOT, EEPROM, 1, b"\0"))
        if "fixed_wait" in self.mistakes:
            aux.now = ready - self.mistakes["fixed_wait"]
            self.give_up_unanswered(first_read)
            aux.now = ready
            return False
        if self.setup.polls_before_hpd:
            aux.now = ready - self.pick.uniform(1, 4) * MS
            while aux.now < ready:
                aux.unanswered(first_read)
            aux.native(first_read, ACK + capabilities(self.setup)[:1])
        aux.now = max(aux.now, ready)
        aux.wait(50, 5000)
        if "deaf" in self.mistakes:
            self.give_up_unanswered(first_read)
        return "deaf" not in self.mistakes

    def read_edid(self):
        aux, setup, data = self.aux, self.setup, edid_as_read(self.setup)
        is_like_linux, size = chance(self.pick, 0.5), setup.edid_request
        for block in range(0, len(data), 128):
            if chance(self.pick, 0.15):
                aux.i2c_write(SEGMENT_POINTER, b"\0")
            if is_like_linux:
                aux.exchange(request(I2C_WRITE | MOT, EEPROM), ACK)
            aux.i2c_write(EEPROM, bytes([block]), MOT if is_like_linux or chance(self.pick, 0.7) else 0)
            if is_like_linux:
                aux.exchange(request(I2C_READ | MOT, EEPROM), ACK)
            at, end = block, block + 128
            if "ignores_defer" in self.mistakes and block == 0:
                end -= size
            while at < end:
                length = min(size, end - at)
                given = min(length, setup.edid_burst)
                aux.i2c_read(EEPROM, length, data[at : at + given])
                at += given
            if end % 128:
                aux.exchange(request(I2C_READ | MOT, EEPROM, size), I2C_DEFER)
            aux.exchange(request(self.pick.choice((I2C_READ, I2C_WRITE)), EEPROM), ACK)

    def side_trouble(self):
        """Faults on requests that the link can do without, or that succeed when they are repeated."""
        aux, read_oui = self.aux, request(NATIVE_READ, SINK_OUI, 3)
        for _ in range(self.mistakes.get("spoiled_requests", 0)):
            aux.unanswered(read_oui, is_spoiled=True)
            aux.exchange(read_oui, ACK + bytes(3))
        if "refused_write" in self.mistakes:
            aux.exchange(request(NATIVE_WRITE, self.mistakes["refused_write"], 1, b"\1"), NACK + b"\0")
        if "short_reply" in self.mistakes:
            aux.exchange(read_oui, ACK + bytes(self.mistakes["short_reply"]))
            aux.exchange(read_oui, ACK + bytes(3))
        if "drops_deferred_read" in self.mistakes:
            aux.exchange(read_oui, edp_aux.DEFER)
            aux.read(SINK_COUNT, b"\1")

    def interrupt(self):
        aux = self.aux
        self.hpd.append((aux.now, b"0"))
        aux.wait(520, 980)
        self.hpd.append((aux.now, b"1"))
        if "ignores_irq" in self.mistakes:
            aux.wait(130_000, 300_000)
            return
        aux.wait(5, 50 if aux.hurries else 90_000)
        aux.read(SINK_COUNT, b"\1\0" + self.status(ALL_DONE * self.trained)[:4], (2,))

    def configure(self):
        aux, setup = self.aux, self.setup
        aux.read(0, capabilities(setup)[: self.pick.choice((14, 15, 16))], (1, 3, 8))
        for address, length in setup.probes:
            aux.read(address, bytes(length))
        if "asleep" in self.mistakes or setup.wakes_panel:
            aux.write(POWER_STATE, b"\2" if "asleep" in self.mistakes else b"\1")
            aux.wait(1000, 2000)
        if setup.reads_edid:
            self.read_edid()
        if not self.mistakes.get("trouble_comes_late"):
            self.side_trouble()
        if setup.irq == "before training":
            self.interrupt()
        if "hpd_drops" in self.mistakes:
            self.hpd += [(aux.now, b"0"), (aux.now + self.mistakes["hpd_drops"], b"1")]
            aux.now += self.mistakes["hpd_drops"] + MS
            aux.read(SINK_COUNT, b"\1\0" + bytes(4))
            aux.read(0, capabilities(setup))
        rate = self.mistakes.get("announced_rate", setup.rate)
        writes = [(LINK_RATE, (rate // 270, setup.lanes | setup.enhanced << 7))]
        writes += [(DOWNSPREAD, (setup.downspread << 4, 1))] * (setup.downspread or chance(self.pick, 0.7))
        writes += [(EDP_CONFIGURATION, (setup.assr,))] * (setup.assr or setup.panel_has_assr and chance(self.pick, 0.5))
        for address, data in self.pick.sample(writes, len(writes)):
            aux.write(address, data)

    def status(self, reached, wanted=None):
        """DPCD 202 to 207. A lane that the mistakes name gets no further than they say."""
        limits = self.mistakes.get("lane_status", {})
        lanes = [reached & limits.get(lane, ALL_DONE) for lane in range(self.setup.lanes)]
        swing, pre_emphasis = wanted or (self.swing, self.pre_emphasis)

        def nibbles(values):
            return sum(value << 4 * lane for lane, value in enumerate(values)).to_bytes(2, "little")

        aligned = all(lane == ALL_DONE for lane in lanes)
        flags = bytes((aligned | self.setup.flags_status_update << 7, self.trained))
        return nibbles(lanes) + flags + nibbles([swing | pre_emphasis << 2] * len(lanes))

    def drive(self):
        flags = MAX_SWING * (self.swing == 3) | MAX_PRE_EMPHASIS * (self.pre_emphasis == 3)
        return [self.swing | self.pre_emphasis << 3 | flags] * self.setup.lanes

    def announce(self, pattern, sent):
        """The lanes change a little before the write to DPCD 102, or a little after it."""
        aux, setup, is_first = self.aux, self.setup, not self.patterns
        if setup.pattern_leads:
            self.patterns.append((aux.now, sent))
            aux.wait(0, 20)
        if pattern:
            aux.write(PATTERN, [pattern | setup.pattern_flags] + self.drive() * setup.bursts_writes)
        elif "stays_in_training" not in self.mistakes:
            aux.write(PATTERN, [0])
        if not setup.pattern_leads:
            self.patterns.append((aux.now, sent))
        if is_first and not setup.bursts_writes:
            aux.write(LANE_DRIVE, self.drive())

    def rounds(self, goal, wait_us):
        """Reads the status and follows the panel's requests, until every lane has reached `goal` or it gives up."""
        is_stuck = any(goal & ~limit for limit in self.mistakes.get("lane_status", {}).values())
        for _ in range(5):
            self.aux.wait(wait_us + 2, wait_us + 40)
            swing, pre_emphasis = self.swing, self.pre_emphasis
            if goal == CLOCK_RECOVERED:
                swing += swing < (3 - pre_emphasis if is_stuck else self.needed_swing)
            else:
                pre_emphasis += pre_emphasis < (3 - swing if is_stuck else self.needed_pre_emphasis)
            is_content = (swing, pre_emphasis) == (self.swing, self.pre_emphasis)
            reached = goal if is_content or is_stuck else goal >> 2
            self.aux.read(LANE_STATUS, self.status(reached, (swing, pre_emphasis)), (2, 4))
            if is_content:
                return not is_stuck
            if "ignores_adjust" not in self.mistakes:
                self.swing, self.pre_emphasis = swing, pre_emphasis
            self.aux.write(LANE_DRIVE, self.drive())
        return False

    def train(self):
        equalising = 3 if self.setup.uses_tps3 else 2
        if not self.setup.handshake:
            for pattern in (1, equalising):
                self.patterns.append((self.aux.now, pattern))
                self.aux.wait(502, 560)
            self.patterns.append((self.aux.now, IDLE))
            return True
        passed = True
        if "skips_recovery" in self.mistakes:
            self.swing = self.needed_swing
        else:
            self.announce(1, 1)
            passed = self.rounds(CLOCK_RECOVERED, 100)
        if passed:
            self.announce(equalising, 1 if "keeps_tps1" in self.mistakes else equalising)
            passed = self.rounds(ALL_DONE, 400)
        self.announce(0, IDLE if passed else None)
        return passed

    def train_and_sleep(self):
        """Firmware lights the panel, and then the operating system starts again. Only AUX is recorded."""
        self.train()
        self.aux.wait(1000, 50_000)
        self.aux.write(POWER_STATE, b"\2")
        self.aux.wait(1000, 50_000)
        self.aux.write(POWER_STATE, b"\1")
        self.aux.wait(1000, 2000)
        self.swing, self.pre_emphasis = self.setup.first_drive
        self.patterns.clear()

    def bring_up(self):
        if self.wait_for_panel():
            self.configure()
            self.aux.hurries = self.setup.records != "aux"
            if self.setup.trains_twice and self.setup.records == "aux" and not self.mistakes:
                self.train_and_sleep()
            self.trained = self.train()
            if not self.trained:
                self.late_trouble()

    def late_trouble(self):
        """Faults that come after training do so whether or not it passed."""
        if self.mistakes.get("trouble_comes_late"):
            self.side_trouble()
        if self.setup.irq == "in video" and (self.trained or "ignores_irq" in self.mistakes):
            self.interrupt()

    def during_video(self, start):
        """Returns when the last of it is over."""
        aux = self.aux
        aux.now = max(aux.now, start) + 5 * US
        self.late_trouble()
        if self.setup.checks_link_in_video:
            aux.read(LANE_STATUS, self.status(ALL_DONE)[:3])
        if "hpd_goes" in self.mistakes:
            self.hpd.append((aux.now, b"0"))
        return aux.now
