import pytest


class Bus:
    def __init__(self, module):
        self.rtl = module("ddc_eeprom").set(scl_i=1, sda_i=1)
        for address in range(256):
            self.rtl.pulse(rst_i=1, load_i=1, load_address_i=address, load_data_i=address ^ 0x5A)

    def drive(self, *steps):
        for scl, sda in steps:
            for _ in range(2):
                self.rtl.clock(4, scl_i=scl, sda_i=sda and not self.rtl.sda_pull_o)
        return self.rtl.inputs["sda_i"]

    def bit(self, level):
        return self.drive((0, self.rtl.inputs["sda_i"]), (0, level), (1, level))

    def start(self, address):
        self.bit(1)
        self.drive((1, 0))
        return self.write(address)

    def stop(self):
        self.bit(0)
        assert self.drive((1, 1))

    def write(self, byte):
        levels = [byte >> bit & 1 for bit in range(7, -1, -1)]
        assert list(map(self.bit, levels)) == levels
        return not self.bit(1)

    def read(self, count):
        data = []
        for left in range(count, 0, -1):
            data.append(sum(self.bit(1) << bit for bit in range(7, -1, -1)))
            assert self.bit(left == 1) == (left == 1)
        return data


@pytest.fixture
def bus(module):
    return Bus(module)


def test_the_offset_starts_at_zero_wraps_and_survives_a_stop(bus):
    assert bus.start(0xA1) and bus.read(2) == [0x5A, 0x5B]
    assert bus.start(0xA0) and bus.write(0xFE) and bus.start(0xA1) and bus.read(3) == [0xA4, 0xA5, 0x5A]
    assert bus.read(1) == [0xFF]
    bus.stop()
    assert bus.start(0xA1) and bus.read(1) == [0x5B]


def test_it_refuses_other_addresses_data_and_bytes_without_a_start(bus):
    assert not bus.write(0xA0)
    for address in (0x60, 0xA2, 0x21):
        assert not bus.start(address) and not bus.write(0xA0)
    assert bus.start(0xA0) and bus.write(0x10) and not bus.write(0x00)
    assert bus.start(0xA0)
    bus.stop()
    assert not bus.write(0xA0) and bus.start(0xA1) and bus.read(1) == [0x10 ^ 0x5A]
