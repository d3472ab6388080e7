"""Writes captures from first principles, with no help from the product."""
import random

from PIL import Image

# Linux's lvds-data-mapping binding, slot 0 first.
LOW = ["G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1", "DE VS HS B5 B4 B3 B2"]
SLOTS = {
    "jeida-18": LOW,
    "vesa-24": LOW + ["x B7 B6 G7 G6 R7 R6"],
    "jeida-24": ["G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "DE VS HS B7 B6 B5 B4", "x B1 B0 G1 G0 R1 R0"],
}


def noise(width, height, seed=1):
    return Image.frombytes("RGB", (width, height), random.Random(seed).randbytes(width * height * 3))


def gradient(width=48, height=12):
    image = Image.new("RGB", (width, height))
    image.putdata([(5 * x + y, 250 - 3 * x - 5 * y, 20 + 2 * x + 9 * y) for y in range(height) for x in range(width)])
    return image


def at_six_bits(image):
    return image.point(lambda value: value & 0xFC | value >> 6)


def lvds_word(mapping, pixel, de=1):
    """For each pair, its seven slots."""
    shift = 2 if mapping == "jeida-18" else 0
    return [
        [
            pixel["RGB".index(name[0])] >> int(name[1]) + shift & 1 if name[0] in "RGB" else int(name == "DE" and de)
            for name in pair.split()
        ]
        for pair in SLOTS[mapping]
    ]


def lvds_pixel(mapping, word):
    pixel = [0, 0, 0]
    for names, slots in zip(SLOTS[mapping], word):
        for name, bit in zip(names.split(), slots):
            if name[0] in "RGB":
                pixel["RGB".index(name[0])] |= bit << int(name[1]) + (2 if mapping == "jeida-18" else 0)
    return tuple(pixel)


def lvds_streams(image, mapping, channels=1, frames=3):
    """The slots of the clock, and of each data pair of each channel."""
    data = [[] for _ in range(channels * len(SLOTS[mapping]))]
    for y in [-1] * 3 + ([*range(image.height)] + [-1] * 3) * frames:
        for x in range(image.width + 16):
            active = y >= 0 and x < image.width
            word = lvds_word(mapping, image.getpixel((x, y)) if active else (0, 0, 0), active)
            for pair, slots in enumerate(word):
                data[x % channels * len(word) + pair] += slots
    return [1, 1, 0, 0, 0, 1, 1] * (len(data[0]) // 7), data


def edges(bits, step, start=0, move=lambda time: time):
    return [(round(move(start + i * step)), bit) for i, bit in enumerate(bits) if i == 0 or bit != bits[i - 1]]


def inverse(changes):
    return [(time, 1 - bit) for time, bit in changes]


def aux_edges(message, start, half=500_000, zeros=26, high_extra=0):
    halves = [0, 1] * zeros + [1] * 4 + [0] * 4
    for byte in message:
        for bit in range(7, -1, -1):
            halves += [1, 0] if byte >> bit & 1 else [0, 1]
    changes = edges(halves + [1] * 4 + [0] * 4, half, start)
    return [(time + (high_extra if bit == 0 else 0), bit) for time, bit in changes]


def aux_conversation(messages, start=10**7, gap=60 * 10**6, **style):
    """Messages in hex. "wait" leaves 500 us of silence."""
    changes = [(0, 0)]
    for message in messages:
        if message != "wait":
            changes += aux_edges(bytes.fromhex(message), start, **style)
        start = max(start, changes[-1][0]) + (500 * 10**6 if message == "wait" else gap)
    return changes


def i2c_edid_read(edid, quarter=2_500_000):
    states = [(1, 1)] * 4
    for transfer in ([0xA0, 0], [0xA1, *edid]):
        states += [(0, 1), (1, 1), (1, 0), (0, 0)]
        for index, byte in enumerate(transfer):
            for bit in [byte >> n & 1 for n in range(7, -1, -1)] + [int(index == len(edid))]:
                states += [(0, bit), (1, bit), (1, bit), (0, bit)]
    states += [(0, 0), (1, 0), (1, 1), (1, 1)]
    return [edges([state[line] for state in states], quarter) for line in (0, 1)]


def write_vcd(path, signals, tail=10**6):
    """`signals` maps "scope.name", or "scope.name [3:0]", to (time in ps, value) pairs. Floats are reals."""
    lines, changes = ["$timescale 1ps $end"], []
    for number, (name, values) in enumerate(signals.items()):
        *scopes, leaf = name.split(".")
        real = isinstance(values[0][1], float)
        ends = [int(end) for end in leaf.split("[")[1][:-1].split(":")] if ":" in leaf else [0, 0]
        width = abs(ends[0] - ends[1]) + 1
        lines += [f"$scope module {scope} $end" for scope in scopes]
        lines += [f"$var {'real' if real else 'wire'} {width} s{number} {leaf} $end"] + ["$upscope $end"] * len(scopes)
        changes += [
            (time, f"r{value} s{number}" if real else f"b{value:b} s{number}" if width > 1 else f"{value}s{number}")
            for time, value in values
        ]
    lines.append("$enddefinitions $end")
    now = None
    for time, text in sorted(changes, key=lambda change: change[0]):
        lines += [text] if time == now else [f"#{time}", text]
        now = time
    path.write_text("\n".join(lines + [f"#{now + tail}", ""]))
    return path


def rows(signals):
    """A row for each time at which anything changes."""
    values, table = [0] * len(signals), {}
    for time, column, value in sorted((t, c, v) for c, changes in enumerate(signals) for t, v in changes):
        values[column] = value
        table[time] = [*values]
    return table.items()
