"""The symbols of an eDP main link, before scrambling (DisplayPort 1.1a, with 1.2's TPS3).

A run of symbols is a string, in which each character is a byte with the flags of second_source.h.
"""
import base64
from dataclasses import replace

from second_source import edp_packets
from second_source.native import CONTROL, NEGATIVE, PLAIN, RESEED

BS, BE, FS, FE, SS, SE, SR, BF = (chr(CONTROL | byte) for byte in b"\xbc\xfb\xfe\xf7\x5c\xfd\x1c\x7c")
RESETTING_SR = chr(ord(SR) | RESEED)
K28_5_NEGATIVE = chr(ord(BS) | NEGATIVE)
D0_0, D10_2, D11_6, D30_3 = (chr(PLAIN | byte) for byte in b"\x00\x4a\xcb\x7e")
PATTERNS = {
    1: D10_2,
    2: K28_5_NEGATIVE + D11_6 + BS + D11_6 + D10_2 * 6,
    3: K28_5_NEGATIVE + BS * 3 + D10_2 * 8 + BS * 2 + D30_3 * 20,
}
IDLE_PERIOD, SR_INTERVAL = 8192, 512
VERTICAL_BLANKING, NO_VIDEO, AUDIO_MUTE = 0x01, 0x08, 0x10
SEXTETS = bytes(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[level >> 2] for level in range(256))


def symbols(data):
    return data.decode("latin-1")


def repeated(period, length):
    return (period * (length // len(period) + 1))[:length]


def pack_line(row, lanes, bpc):
    """Each lane's bytes for one row of 8-bit R, G and B. The padding is zeros."""
    pixels = -(-len(row) // (3 * lanes))
    row = row.ljust(3 * pixels * lanes, b"\0")
    result = []
    for lane in range(lanes):
        parts = bytearray(3 * pixels)
        for part in range(3):
            parts[part::3] = row[3 * lane + part :: 3 * lanes]
        if bpc == 6:
            # Base 64 is exactly this packing: six bits at a time, the most significant first.
            parts = base64.b64decode(parts.translate(SEXTETS) + b"A" * (-len(parts) % 4))
        result.append(bytes(parts[: -(-pixels * 3 * bpc // 8)]))
    return result


def symbols_per_pixel(setup):
    return setup.rate * 10 / setup.mode.clock_10khz


def load(setup):
    """The share of an active line's symbols that carry pixels."""
    return 3 * setup.bpc / 8 / setup.lanes / symbols_per_pixel(setup)


class Stream:
    """Builds the lanes from the end of training on. `first_sr` counts BS sequences, and may be set while it grows."""

    def __init__(self, pick, setup, picture):
        self.pick, self.setup, self.mistakes = pick, setup, setup.mistakes
        self.parts = [[] for _ in range(setup.lanes)]
        self.length = self.markers = 0
        self.first_sr = None
        self.dummies = symbols(pick.randbytes(251) if setup.dummy is None else bytes([setup.dummy]) * 251)
        self.line_error = pick.random()
        self.nvid = setup.nvid or 32768
        self.exact_mvid = self.nvid / symbols_per_pixel(setup) * self.mistakes.get("mvid_factor", 1)
        self.packet = [SS + symbols(data) + SE for data in edp_packets.product_info_frame(setup.lanes)]
        data, size = picture.tobytes(), 3 * setup.mode.width
        self.rows = [self.transfer_units(data[at : at + size]) for at in range(0, len(data), size)]

    def fill(self, count):
        return FE * count if count < 2 else FS + repeated(self.dummies, count - 2) + FE

    def transfer_units(self, row):
        setup = self.setup
        lanes = [symbols(data) for data in pack_line(row, setup.lanes, setup.bpc)]
        size = self.mistakes.get("tu_size", setup.tu_size)
        mean = size if "no_fill" in self.mistakes else min(size, size * load(setup))
        owed = self.pick.random() if setup.fill == "carried over" else 0
        grain = 3 if setup.fill == "whole pixels" and mean < size - 3 else 1
        result, sent = [BE] * setup.lanes, 0
        while sent < len(lanes[0]):
            owed += mean
            count = min(size, int(owed - sent) // grain * grain)
            is_last = sent + count >= len(lanes[0])
            fill = self.fill(2 * setup.fill_before_bs if is_last else size - count)
            result = [so_far + lane[sent : sent + count] + fill for so_far, lane in zip(result, lanes)]
            sent += count
        return result

    def mvid(self):
        """A counted Mvid is one of the two whole numbers beside the true ratio."""
        return round(self.exact_mvid) if self.setup.nvid else int(self.exact_mvid + self.pick.random())

    def marker(self, vbid, mvid):
        """BS or SR, and the four copies of VB-ID, Mvid and Maud, for each lane."""
        since_first = -1 if self.first_sr is None else self.markers - self.first_sr
        is_sr = since_first >= 0 and since_first % self.mistakes.get("sr_interval", SR_INTERVAL) == 0
        self.markers += 1
        if self.setup.enhanced != ("other_framing" in self.mistakes):
            start = SR + BF + BF + RESETTING_SR if is_sr else BS + BF + BF + BS
        else:
            start = RESETTING_SR if is_sr else BS
        vbid |= AUDIO_MUTE * self.setup.mutes_audio
        flips = self.mistakes.get("vbid_flips", (0,) * 4) if not vbid & NO_VIDEO else (0,) * 4
        copies = [symbols(bytes((vbid ^ flip, mvid & 255, 0))) for flip in flips]
        return [start + "".join(copies[lane :: self.setup.lanes]) for lane in range(self.setup.lanes)]

    def add(self, lanes):
        for parts, lane in zip(self.parts, lanes):
            parts.append(lane)
        self.length += len(lanes[0])

    def idle(self, length):
        """The last period is cut short, but never inside its marker."""
        while length > 0:
            period = max(min(length, IDLE_PERIOD), 20)
            starts = self.marker(VERTICAL_BLANKING | NO_VIDEO, 0)
            self.add([start + repeated(self.dummies, period - len(start)) for start in starts])
            length -= period

    def attributes(self):
        setup = self.setup
        misc0 = bool(setup.nvid) | (setup.bpc == 8) << 5 | self.mistakes.get("misc0", 0)
        mode = replace(setup.mode, **self.mistakes.get("msa_fields", {}))
        misc1 = self.mistakes.get("misc1", 0)
        columns = edp_packets.attributes(mode, self.mvid(), self.nvid, misc0, misc1, setup.lanes)
        return [SS + SS + symbols(data) + SE for data in columns]

    def line(self, y, extra_pixels=0):
        """From the BS that ends the line before, to this line's last pixel."""
        setup, mode = self.setup, self.setup.mode
        self.line_error += (mode.h_total + extra_pixels) * symbols_per_pixel(setup)
        length = int(self.line_error)
        self.line_error -= length
        is_blank = y >= mode.height or y == 0 and setup.flags_last_blank_line
        starts = self.marker(VERTICAL_BLANKING * is_blank, self.mvid() + self.mistakes.get("mvid_offset", 0))
        # Only a mode that does not fit the link is cut short here.
        pixels = [row[: length - len(starts[0])] for row in self.rows[y]] if y < mode.height else [""] * setup.lanes
        room = length - len(starts[0]) - len(pixels[0])
        if y == setup.msa_line and "no_msa" not in self.mistakes:
            inserts = self.attributes()
        elif self.pick.random() < setup.packet_share and room >= len(self.packet[0]):
            inserts = self.packet
        else:
            inserts = [""] * setup.lanes
        room -= len(inserts[0])
        before = int(room * setup.insert_place)
        gaps = repeated(self.dummies, before), repeated(self.dummies, room - before)
        self.add([a + gaps[0] + b + gaps[1] + c for a, b, c in zip(starts, inserts, pixels)])

    def lanes(self):
        result = ["".join(parts) for parts in self.parts]
        if "unscrambled" in self.mistakes:
            result = [lane.translate({byte: byte | PLAIN for byte in range(256)}) for lane in result]
        return result
