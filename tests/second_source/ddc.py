"""An EDID read over I2C, as both ends together leave it on SCL and SDA (NXP UM10204, VESA E-DDC)."""
from second_source.panel import edid_as_read
from second_source.power import first_time
from second_source.setups import MS

# Each bit takes four samples, and SDA moves only while SCL is low, but for START and STOP.
START, STOP = (b"0111" + b"0", b"1110" + b"0"), (b"0111", b"0011")
EEPROM = 0x50


def byte(value, acknowledged):
    bits = b"%s%d" % (f"{value:08b}".encode(), not acknowledged)
    return b"0110" * 9, bytes(bit for bit in bits for _ in range(4))


def read(offset, data, stops_after_offset):
    parts = [START, byte(EEPROM << 1, True), byte(offset, True), *[STOP] * stops_after_offset]
    parts += [START, byte(EEPROM << 1 | 1, True)]
    return parts + [byte(value, place < len(data) - 1) for place, value in enumerate(data)] + [STOP]


def record_ddc(pick, setup, capture):
    """The EEPROM has its own supply, so it is read before VDD comes."""
    capture.declare_slow("scl", b"1")
    capture.declare_slow("sda", b"1")
    start = first_time(setup) + 4 * MS
    is_unpowered = "edid_without_supply" in setup.mistakes
    if setup.supplies or is_unpowered:
        capture.declare_slow("vedid")
        capture.set("vedid", start + (50 if is_unpowered else -1.5) * MS, b"1")
    if is_unpowered:
        parts = [START, byte(EEPROM << 1, False), STOP] * pick.randint(1, 5)
    else:
        data, size, stops = edid_as_read(setup), pick.choice((128, 128, 32, 16)), pick.random() < 0.3
        parts = [part for at in range(0, len(data), size) for part in read(at, data[at : at + size], stops)]
    step = 1e12 / pick.choice((100e3, 100e3, 400e3)) / 4
    scl, sda = (b"".join(levels) for levels in zip(*parts))
    # SCL rests high before the first START, and after each STOP.
    capture.drive("scl", b"1" + scl[1:].replace(STOP[0] + START[0], STOP[0] + b"1" + START[0][1:]), start, step)
    capture.drive("sda", sda, start, step)
