"""The panel that a set-up is meant for: its mode, EDID and profile."""
import struct
from dataclasses import dataclass, replace

from second_source import power
from second_source.setups import chance


@dataclass(frozen=True)
class Mode:
    clock_10khz: int
    width: int
    h_front: int
    h_sync: int
    h_back: int
    height: int
    v_front: int
    v_sync: int
    v_back: int
    h_positive: bool
    v_positive: bool

    @property
    def h_total(self):
        return self.width + self.h_front + self.h_sync + self.h_back

    @property
    def v_total(self):
        return self.height + self.v_front + self.v_sync + self.v_back

    @property
    def frame_ps(self):
        return self.h_total * self.v_total * 1e8 / self.clock_10khz


def split_blanking(pick, length, unit=1):
    """A front porch, a sync and a back porch. The first two fit the six bits of an EDID's vertical fields."""
    sync = pick.randint(1, min(length, 30))
    front = pick.randint(0, min(length - sync, 30))
    return front * unit, sync * unit, (length - sync - front) * unit


def draw_mode(pick, clock_10khz, width, h_blank, height, v_blank, unit=1):
    horizontal, vertical = split_blanking(pick, h_blank // unit, unit), split_blanking(pick, v_blank)
    return Mode(clock_10khz, width, *horizontal, height, *vertical, chance(pick, 0.5), chance(pick, 0.5))


def panel_habits(pick):
    return {
        "timing_slack": pick.choice((None, 0.03, 0.03, 0.1)),
        "edid_blocks": pick.choice((1, 1, 1, 2)),
        "profile_has_edid": chance(pick, 0.5),
    }


def panels_own_mode(pick, setup, unit=1):
    """Few PLLs give the EDID's clock exactly, and a source may choose any blanking that the datasheet allows."""
    mode = setup.mode
    if not setup.timing_slack or chance(pick, 0.5):
        return mode
    share = setup.timing_slack / 2
    return replace(
        mode,
        clock_10khz=round(mode.clock_10khz * (1 + pick.uniform(-share, share))),
        h_back=mode.h_back + unit * pick.randint(0, int(share * mode.h_total / unit)),
        v_back=mode.v_back + pick.randint(0, int(share * mode.v_total)),
    )


def detailed_timing(mode):
    """VESA E-EDID 1.4, section 3.10.2."""
    h_blank, v_blank = mode.h_total - mode.width, mode.v_total - mode.height
    fields = (
        *(mode.width, h_blank, mode.width >> 8 << 4 | h_blank >> 8),
        *(mode.height, v_blank, mode.height >> 8 << 4 | v_blank >> 8),
        *(mode.h_front, mode.h_sync, mode.v_front << 4 | mode.v_sync & 15),
        mode.h_front >> 8 << 6 | mode.h_sync >> 8 << 4 | mode.v_front >> 4 << 2 | mode.v_sync >> 4,
        *(0, 144, 0x10, 0, 0, 0x18 | mode.v_positive << 2 | mode.h_positive << 1),
    )
    return struct.pack("<H", mode.clock_10khz) + bytes(value & 255 for value in fields)


def with_checksum(block):
    return block.ljust(127, b"\0") + bytes([-sum(block) & 255])


def edid(setup):
    """Version 1.4, with sRGB's primaries. A second block is an empty CTA-861 extension."""
    video_input = 0x80 | (1 if setup.panel_bpc == 6 else 2) << 4 | (5 if setup.link == "edp" else 0)
    base = bytes.fromhex(f"00ffffffffffff00 4e83 0200 00000000 011e 0104 {video_input:02x} 1a0e 78 06")
    base += bytes.fromhex("ee91a3544c99260f5054 000000") + b"\1" * 16 + detailed_timing(setup.panel_mode)
    base += b"\0\0\0\xfc\0SECOND\n      " + b"\0\0\0\x10".ljust(18, b"\0") * 2 + bytes([setup.edid_blocks - 1])
    return with_checksum(base) + with_checksum(b"\2\3\4") * (setup.edid_blocks - 1)


def edid_as_read(setup):
    data = bytearray(edid(setup))
    if "edid_byte" in setup.mistakes:
        place, wrong_bits = setup.mistakes["edid_byte"]
        data[place] ^= wrong_bits
    return bytes(data)


def modeline(mode):
    h_start, v_start = mode.width + mode.h_front, mode.height + mode.v_front
    return (
        f"{mode.clock_10khz / 100} {mode.width} {h_start} {h_start + mode.h_sync} {mode.h_total} "
        f"{mode.height} {v_start} {v_start + mode.v_sync} {mode.v_total} "
        f"{'+' if mode.h_positive else '-'}hsync {'+' if mode.v_positive else '-'}vsync"
    )


def timing_limits(setup):
    if not setup.timing_slack:
        return {}
    mode, low, high = setup.panel_mode, 1 - setup.timing_slack, 1 + setup.timing_slack
    channels = setup.panel_channels if setup.link == "lvds" else 1
    clock, line, frame = mode.clock_10khz / 100 / channels, mode.h_total // channels, mode.v_total
    return {
        "timing.clock": f"{clock * low:.3f} MHz / {clock:.3f} MHz / {clock * high:.3f} MHz",
        "timing.h_total": f"{int(line * low)} / {line} / {int(line * high) + 1}",
        "timing.v_total": f"{int(frame * low)} / {frame} / {int(frame * high) + 1}",
        "timing.active": "- / - / -",
    }


def profile(setup, link_keys):
    keys = {"name": "second-source", "link": setup.link, "bpc": setup.panel_bpc, **link_keys}
    if setup.profile_has_edid or setup.reads_edid:
        data = edid(setup)
        keys["edid"] = "".join(f"\n    {data[row : row + 16].hex(' ')}" for row in range(0, len(data), 16))
    else:
        keys["mode"] = modeline(setup.panel_mode)
    sections = {"panel": keys, "limits": {**timing_limits(setup), **power.limits(setup)}}
    return "\n".join(
        f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in entries.items())
        for name, entries in sections.items()
    )
