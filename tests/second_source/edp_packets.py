"""What goes into blanking: the main stream attributes, and secondary packets. Each comes as bytes for each lane."""
import struct


def attributes(mode, mvid, nvid, misc0, misc1, lanes):
    """DisplayPort 1.1a's four columns. A polarity bit of 1 means active low."""
    h_sync, v_sync = mode.h_sync | (not mode.h_positive) << 15, mode.v_sync | (not mode.v_positive) << 15
    fields = (
        struct.pack(">3H", mode.h_total, mode.v_total, h_sync),
        struct.pack(">3H", mode.h_sync + mode.h_back, mode.v_sync + mode.v_back, v_sync),
        struct.pack(">3H", mode.width, mode.height, 0),
        nvid.to_bytes(3, "big") + bytes((misc0, misc1, 0)),
    )
    columns = [mvid.to_bytes(3, "big") + rest for rest in fields]
    return [b"".join(columns[lane::lanes]) for lane in range(lanes)]


def with_parity(data):
    """RS(15,13) over GF(16) with x^4 + x + 1, and the generator x^2 + 3x + 2 (DisplayPort 1.1a)."""
    low = high = 0
    for nibble in (half for byte in data for half in (byte & 15, byte >> 4)):
        feedback = nibble ^ low
        doubled = feedback << 1 ^ (0x13 if feedback & 8 else 0)
        low, high = high ^ doubled ^ feedback, doubled
    return data + bytes([high << 4 | low])


def secondary_packet(header, payload, lanes):
    """Pairs of code words exchange nibbles, so that a bad byte on the wire costs each word only one."""
    words = [with_parity(header[at : at + 1]) for at in range(4)]
    words += [with_parity(payload[at : at + 4]) for at in range(0, len(payload), 4)]
    result = [b""] * lanes
    for place in range(0, len(words), 2):
        both = list(zip(words[place], words[place + 1]))
        if lanes == 1:
            result[0] += bytes(b << 4 & 0xF0 | a & 15 for a, b in both) + bytes(a & 0xF0 | b >> 4 for a, b in both)
        else:
            result[place % lanes] += bytes(b & 0xF0 | a & 15 for a, b in both)
            result[place % lanes + 1] += bytes(a & 0xF0 | b & 15 for a, b in both)
    return result


def product_info_frame(lanes):
    """CTA-861's source product description, which a panel has no use for."""
    return secondary_packet(bytes.fromhex("00831b44"), b"Second\0\0source".ljust(32, b"\0"), lanes)
