"""An LVDS link as lists of slots, which a test can spoil before it is written as a capture."""
from PIL import Image

from support.captures import SLOTS, edges, gradient, write_vcd

SLOT_PS = 2000
CLOCK_PS = 7 * SLOT_PS
START_PS = 10**6
BLACK = (0, 0, 0)


def picture(colour, width=48, height=12):
    image = Image.new("RGB", (width, height))
    image.putdata([tuple(part & 255 for part in colour(x, y)) for y in range(height) for x in range(width)])
    return image


def inverted(slots):
    return [1 - slot for slot in slots]


class Link:
    """Vertical blanking, and then `frames` frames, each with its blanking. DE is the only control."""

    def __init__(self, image=None, mapping="vesa-24", channels=1, frames=4, blank=(16, 3), idle=BLACK, mirror=False):
        self.image, self.mapping, self.channels, self.mirror = image or gradient(), mapping, channels, mirror
        self.blank = blank
        self.line = (self.image.width + blank[0]) // channels
        self.lines = self.image.height + blank[1]
        self.frame = self.line * self.lines
        self.wires = {}
        self.slow = {}
        self.delays_ps = {}
        rows = [self.row(y, idle) for y in range(self.lines)]
        pixels = [pixel for row in rows[self.image.height :] + rows * frames for pixel in row]
        for channel, suffix in enumerate(("", "_b")[:channels]):
            own = pixels[channel::channels]
            self.wires["clk" + suffix] = [1, 1, 0, 0, 0, 1, 1] * len(own)
            for pair, names in enumerate(SLOTS[mapping]):
                names = names.split()[:: -1 if mirror else 1]
                words = {pixel: [self.slot(name, *pixel) for name in names] for pixel in set(own)}
                self.wires[f"d{pair}{suffix}"] = [slot for pixel in own for slot in words[pixel]]

    def row(self, y, idle):
        """Each pixel time's colour and DE. An idle colour of "x" makes every slot but DE's unknown."""
        active = self.image.width if y < self.image.height else 0
        return [(self.image.getpixel((x, y)), 1) for x in range(active)] + [(idle, 0)] * (
            self.line * self.channels - active
        )

    def slot(self, name, colour, de):
        if name == "DE":
            return de
        if colour == "x":
            return "x"
        shift = 2 if self.mapping == "jeida-18" else 0
        return colour["RGB".index(name[0])] >> int(name[1]) + shift & 1 if name[0] in "RGB" else 0

    def clock(self, frame, y=0, x=0):
        return (self.blank[1] + y) * self.line + frame * self.frame + x // self.channels

    def time_ps(self, frame, y=0, x=0):
        return START_PS + self.clock(frame, y, x) * CLOCK_PS

    def slots(self, start=None, end=None):
        """Between two places, each a frame with perhaps a line and a column."""
        return slice(*(place and 7 * self.clock(*place) for place in (start, end)))

    def spoil(self, name, change, start=None, end=None):
        span = self.slots(start, end)
        self.wires[name][span] = change(self.wires[name][span])
        return self

    def invert(self, name, *when):
        return self.spoil(name, inverted, *when)

    def hold(self, name, level, *when):
        return self.spoil(name, lambda slots: [level] * len(slots), *when)

    def swap(self, one, other, *when):
        span = self.slots(*when)
        self.wires[one][span], self.wires[other][span] = self.wires[other][span], self.wires[one][span]
        return self

    def force(self, name, slot, level, *when):
        return self.spoil(name, lambda slots: [level if n % 7 == slot else old for n, old in enumerate(slots)], *when)

    def cut(self, start=None, end=None):
        self.wires = {name: slots[self.slots(start, end)] for name, slots in self.wires.items()}
        return self

    def stretch(self, place, clocks):
        """Repeats the clock before a place."""
        at = 7 * self.clock(*place)
        for slots in self.wires.values():
            slots[at:at] = slots[at - 7 : at] * clocks
        return self

    def data(self):
        return [name for name in self.wires if name.startswith("d")]

    def profile(self, **keys):
        (width, height), (h_blank, v_blank) = self.image.size, self.blank
        mode = f"{1e6 * self.channels / CLOCK_PS:.2f} {width} {width} {width + 2} {width + h_blank} "
        mode += f"{height} {height} {height + 1} {height + v_blank}"
        keys = {"link": "lvds", "mode": mode, "mapping": self.mapping, "channels": self.channels, **keys}
        keys.setdefault("mirror", "on" if self.mirror else "off")
        return "[panel]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())

    def check(self, panelsim, use="panel picture", tail_ps=0, **panel):
        """`panel` has what the panel wants, where that is not what is sent."""
        signals = {
            name: edges(slots, SLOT_PS, START_PS + self.delays_ps.get(name, 0)) for name, slots in self.wires.items()
        }
        signals = {f"connector.{name}": changes for name, changes in {**signals, **self.slow}.items()}
        write_vcd(panelsim.folder / "link.vcd", signals, tail=tail_ps)
        (panelsim.folder / "panel.ini").write_text(self.profile(**panel))
        self.image.save(panelsim.folder / "sent.png")
        options = ["--panel", "panel.ini"] * ("panel" in use) + ["--expect", "sent.png"] * ("picture" in use)
        return panelsim.check("link.vcd", *options)
