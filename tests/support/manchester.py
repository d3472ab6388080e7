"""AUX messages as strings of half-bits."""
SYNC = "11110000"


def encode(data, zeros=16, sync_end=SYNC, stop=SYNC):
    bits = "".join(f"{byte:08b}" for byte in data)
    return "01" * zeros + sync_end + "".join("10" if bit == "1" else "01" for bit in bits) + stop


def decode(halves):
    bits = halves[halves.index(SYNC) + len(SYNC) : -len(SYNC) : 2]
    return bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits), 8))
