"""DisplayPort's symbols, for tests of the RTL. Bit 8 marks a K code."""
from support import known_answers

BS, SR, BF, BE, FS, FE, SS, SE = 0x1BC, 0x11C, 0x17C, 0x1FB, 0x1FE, 0x1F7, 0x15C, 0x1FD
D10_2, D11_6, D30_3 = 0x4A, 0xCB, 0x7E
TPS2 = [BS, D11_6] * 2 + [D10_2] * 6
TPS3 = [BS] * 4 + [D10_2] * 8 + [BS] * 2 + [D30_3] * 18
# As edp_pkg numbers them.
KINDS = {BS: 1, SR: 1, BE: 2, FS: 3, FE: 4, SS: 5, SE: 6}


def kind(symbol):
    return KINDS.get(symbol, 7 if symbol > 0xFF else 0)


def in_pairs(items, filler=0):
    return list(zip(items[::2], [*items[1::2], filler]))


def wire_bits(symbols):
    bits, positive = "", False
    for symbol in symbols:
        code, positive = known_answers.encode(symbol, positive)
        bits += code
    return bits


def words_of(bits, width=20):
    return [int(bits[at : at + width][::-1], 2) for at in range(0, len(bits) - width + 1, width)]


def packed(pixels, bpc):
    """The bytes that one lane carries for its {R, G, B} pixels."""
    bits = "".join(f"{pixel >> shift & 0xFF:08b}"[:bpc] for pixel in pixels for shift in (16, 8, 0))
    return [int(bits[at : at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8)]


def msa_columns(mvid, nvid, h_total, v_total, h_start, v_start, h_sync, v_sync, width, height, misc0):
    rows = [(h_total, v_total, h_sync), (h_start, v_start, v_sync), (width, height, 0)]
    rows.append((nvid >> 8, (nvid & 0xFF) << 8 | misc0, 0))
    return [[*mvid.to_bytes(3, "big"), *b"".join(field.to_bytes(2, "big") for field in row)] for row in rows]


def msa_on_lane(fields, lane, lanes):
    return sum(msa_columns(**fields)[lane::lanes], [])
