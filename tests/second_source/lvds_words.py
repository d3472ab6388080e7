"""From a picture to the levels on the LVDS data pairs."""
from second_source.wires import select, words_reversed

# The first slot is on the left (Linux, lvds-data-mapping.yaml). Bits are numbered as in an 8-bit colour.
JEIDA = ["G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "DE VS HS B7 B6 B5 B4", "spare B1 B0 G1 G0 R1 R0"]
MAPPINGS = {
    "jeida-18": JEIDA[:3],
    "jeida-24": JEIDA,
    "vesa-24": ["G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1", "DE VS HS B5 B4 B3 B2", "spare B7 B6 G7 G6 R7 R6"],
}
CLOCKS = {"4:3": b"1100011", "3:4": b"1000011"}
BIT = [bytes(ord("0") + (value >> bit & 1) for value in range(256)) for bit in range(8)]


def pairs(mapping, channels):
    return [f"d{pair}{suffix}" for suffix in ("", "_b")[:channels] for pair in range(len(MAPPINGS[mapping]))]


def blanking_colour(pick, setup, row, length):
    """One component through a stretch of blanking that follows `row`."""
    if setup.blanking == "noise":
        return pick.randbytes(length)
    if setup.blanking == "runs on":
        return (row * (length // len(row) + 1))[:length]
    return {"held": row[-1:], "white": b"\xff"}.get(setup.blanking, b"\0") * length


def one_frame(pick, setup, picture):
    """R, G, B, DE, HS and VS for each pixel time of a frame, from its first active pixel."""
    mode = setup.mode
    h_blank, blank_lines = mode.h_total - mode.width, mode.v_total - mode.height
    signals = {"DE": (b"1" * mode.width + b"0" * h_blank) * mode.height + b"0" * (mode.h_total * blank_lines)}
    for name, part in zip("RGB", picture.split()):
        data = part.tobytes()
        rows = [data[at : at + mode.width] for at in range(0, len(data), mode.width)]
        signals[name] = b"".join(row + blanking_colour(pick, setup, row, h_blank) for row in rows)
        signals[name] += blanking_colour(pick, setup, rows[-1], mode.h_total * blank_lines)

    def sync(is_positive, before, length, after):
        rest, active = (b"0", b"1") if is_positive else (b"1", b"0")
        return rest * before + (active if setup.syncs else rest) * length + rest * after

    signals["HS"] = sync(mode.h_positive, mode.width + mode.h_front, mode.h_sync, mode.h_back) * mode.v_total
    lines = (mode.height + mode.v_front, mode.v_sync, mode.v_back)
    signals["VS"] = sync(mode.v_positive, *(count * mode.h_total for count in lines))
    return signals


def serialise(setup, signals, mapping, is_template=False):
    """Four pairs for each channel, of which a mapping may leave the last low.

    A template fixes only DE and the colour of active pixels, since the rest is the designer's choice.
    """
    wires = {}
    for channel, suffix in enumerate(("", "_b")[: setup.channels]):
        own = {name: levels[channel :: setup.channels] for name, levels in signals.items()}
        clocks = len(own["DE"])
        free = b"-" * clocks
        in_blanking = free if is_template else b"x" * clocks if setup.blanking == "x" else None
        controls = {"DE": own["DE"], "HS": own["HS"], "VS": own["VS"], "spare": setup.spare_bit * clocks}
        for pair in range(4):
            wire = bytearray(b"0" * 7 * clocks)
            for slot, name in enumerate(MAPPINGS[mapping][pair].split() if pair < len(MAPPINGS[mapping]) else ()):
                if name in controls:
                    wire[slot::7] = free if is_template and name != "DE" else controls[name]
                else:
                    levels = own[name[0]].translate(BIT[int(name[1])])
                    wire[slot::7] = select(own["DE"], levels, in_blanking) if in_blanking else levels
            wires[f"d{pair}{suffix}"] = words_reversed(wire, 7) if setup.mirror else wire
    return wires
