"""Works out vectors/known-answers bit by bit, from each code's definition. Run it to write the files."""
from pathlib import Path

from support.captures import SLOTS, lvds_word

FOLDER = Path(__file__).resolve().parents[2] / "vectors/known-answers"
# Widmer and Franaszek's sub-blocks for a negative running disparity, first bit first.
SIX = """100111 011101 101101 110001 110101 101001 011001 111000 111001 100101 010101 110100 001101 101100 011100 010111
         011011 100011 010011 110010 001011 101010 011010 111010 110011 100110 010110 110110 001110 101110 011110
         101011""".split()
FOUR = "1011 1001 0101 1100 1101 1010 0110 1110".split()
CONTROLS = [0x11C + 32 * y for y in range(8)] + [0x1F7, 0x1FB, 0x1FD, 0x1FE]


def flipped(bits):
    return bits.translate(str.maketrans("01", "10"))


def encode(symbol, positive):
    if symbol > 0xFF and positive:
        code, after = encode(symbol, False)
        return flipped(code), not after
    x, y, code = symbol & 31, symbol >> 5 & 7, ""
    for block in ("001111" if symbol & 0x11F == 0x11C else SIX[x], FOUR[y]):
        if code and y == 7 and (symbol > 0xFF or x in ((11, 13, 14) if positive else (17, 18, 20))):
            block = "0111"
        balanced = 2 * block.count("1") == len(block)
        code += flipped(block) if positive and (not balanced or block in ("111000", "1100")) else block
        positive ^= not balanced
    return code, positive


def code_rows():
    for symbol in [*range(256), *CONTROLS]:
        for positive in (False, True):
            code, after = encode(symbol, positive)
            yield f"{symbol:03X}_{positive:d}_{int(code[::-1], 2):03X}_{after:d}"


def keys(state):
    while True:
        key = 0
        for bit in range(8):
            key |= state >> 15 << bit
            state = (state << 1 & 0xFFFF) ^ (0x39 if state >> 15 else 0)
        yield key


def key_rows():
    for seed in (0xFFFF, 0xFFFE):
        for index, key in zip(range(64), keys(seed)):
            yield f"{seed:04X}_{index:02X}_{key:02X}"


def crc_of(pixels):
    """{R, G, B}, of pixels in the same form."""
    crcs = [0, 0, 0]
    for pixel in pixels:
        for colour, value in enumerate(pixel.to_bytes(3, "big")):
            for bit in range(15, -1, -1):
                feedback = (crcs[colour] >> 15 ^ value << 8 >> bit) & 1
                crcs[colour] = (crcs[colour] << 1 & 0xFFFF) ^ (0x8005 if feedback else 0)
    return crcs[0] << 32 | crcs[1] << 16 | crcs[2]


def crc_rows():
    pixels = [(37 * n + 18) % 256 << 16 | (255 - 11 * n) % 256 << 8 | 1 << n % 8 for n in range(32)]
    for count, pixel in enumerate(pixels, 1):
        yield f"{pixel:06X}_{crc_of(pixels[:count]):014_X}"


def slot_rows():
    for number, mapping in enumerate(sorted(SLOTS)):
        for value in [0, 0xFFFFFF] + [1 << bit for bit in range(24)]:
            pairs = (lvds_word(mapping, value.to_bytes(3, "big")) + [[]])[:4]
            yield f"{number}_{value:06X}" + "".join(f"_{sum(b << n for n, b in enumerate(p)):02X}" for p in pairs[::-1])


def files():
    tables = {
        "8b10b.hex": (
            "symbol (bit 8: a K code), disparity before (1: positive), code (bit 0 first on the wire), "
            "disparity after",
            code_rows,
        ),
        "scrambler.hex": ("seed, symbols since the reset, key byte", key_rows),
        "crc.hex": ("pixel (RRGGBB), then the test CRC of red, green and blue from the first row to this", crc_rows),
        "lvds.hex": (
            "mapping (0 jeida-18, 1 jeida-24, 2 vesa-24), pixel (RRGGBB) with DE high, then d3, d2, d1, d0 "
            "(bit 0 first on the wire)",
            slot_rows,
        ),
    }
    return {
        name: "\n".join([f"// For $readmemh. Fields: {fields}.", *rows(), ""])
        for name, (fields, rows) in tables.items()
    }


if __name__ == "__main__":
    for name, text in files().items():
        (FOLDER / name).write_text(text)
