"""Pictures of the kinds that people send to a new panel."""
from PIL import Image, ImageDraw

BARS = [(255 * (n >> 1 & 1), 255 * (n >> 2 & 1), 255 * (n & 1)) for n in range(7, -1, -1)]


def colour(pick):
    return pick.choice(BARS) if pick.random() < 0.5 else tuple(pick.randbytes(3))


def ramp(size, across, down, start=0):
    """One component, which counts and wraps as a designer's `x + y` does."""
    row = bytes(int(start + across * x) & 255 for x in range(size[0]))
    levels = bytes(range(256)) * 2
    rows = (row.translate(levels[int(down * y) & 255 :][:256]) for y in range(size[1]))
    return Image.frombytes("L", size, b"".join(rows))


def gradient(pick, size):
    across, down = 255 / size[0], 255 / size[1]
    parts = [ramp(size, across, 0), ramp(size, 0, down), ramp(size, across / 2, down / 2)]
    return Image.merge("RGB", pick.sample(parts, 3))


def counters(pick, size):
    step = pick.choice((1, 2, 4))
    parts = [ramp(size, step, 0), ramp(size, 0, step), ramp(size, step, pick.choice((-step, step)))]
    return Image.merge("RGB", pick.sample(parts, 3))


def one_colour_ramp(pick, size):
    levels = ramp(size, pick.choice((1, 4, 255 / size[0])), 0)
    lit = pick.choice(((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)))
    return Image.merge("RGB", [levels if on else Image.new("L", size) for on in lit])


def tiles(size, columns, rows, colours):
    small = Image.new("RGB", (columns, rows))
    small.putdata(colours)
    return small.resize(size, Image.NEAREST)


def bars(pick, size):
    level = pick.choice((255, 255, 191))
    colours = [tuple(part and level for part in bar) for bar in BARS]
    return tiles(size, *pick.choice(((8, 1), (8, 1), (1, 8))), colours)


def checkerboard(pick, size):
    side = pick.choice((1, 1, 2, 4, 8))
    columns, rows = -(-size[0] // side), -(-size[1] // side)
    two = pick.choice(((BARS[0], BARS[7]), (colour(pick), colour(pick))))
    colours = [two[(x + y) & 1] for y in range(rows) for x in range(columns)]
    return tiles((columns * side, rows * side), columns, rows, colours).crop((0, 0, *size))


def flat(pick, size):
    return Image.new("RGB", size, colour(pick))


def framed(pick, size):
    picture = flat(pick, size)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, size[0] - 1, size[1] - 1), outline=colour(pick))
    draw.line((0, 0, *size), fill=colour(pick))
    return picture


def text(pick, size):
    """Strokes in character cells. A real font would make the picture depend on the version of Pillow."""
    paper, ink = pick.choice(((BARS[7], BARS[0]), (BARS[0], BARS[7]), (colour(pick), colour(pick))))
    picture = Image.new("RGB", size, paper)
    draw = ImageDraw.Draw(picture)
    for top in range(1, size[1], 9):
        for left in range(1, pick.randint(size[0] // 2, size[0]), 6):
            corners = [(left + 2 * pick.randrange(3), top + 3 * pick.randrange(3)) for _ in range(4)]
            draw.line(corners, fill=ink)
    return picture


def noise(pick, size):
    return Image.frombytes("RGB", size, pick.randbytes(3 * size[0] * size[1]))


def photo(pick, size):
    smooth = noise(pick, (size[0] // 16 + 2, size[1] // 8 + 2)).resize(size, Image.BICUBIC)
    return Image.blend(smooth, noise(pick, size), pick.choice((0, 0.02, 0.06)))


KINDS = {
    kind.__name__: kind
    for kind in (gradient, counters, one_colour_ramp, bars, checkerboard, flat, framed, text, noise, photo)
}


def draw_picture(pick, kind, size, bpc):
    """At 6 bits the low bits repeat the high ones, which is how docs/report.md widens them."""
    picture = KINDS[kind](pick, size)
    return picture.point([level & 0xFC | level >> 6 for level in range(256)] * 3) if bpc == 6 else picture
