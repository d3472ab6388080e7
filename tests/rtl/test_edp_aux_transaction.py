import pytest


class Sink:
    """Its DPCD reads as the low byte of the address, and is writable from 100 to 10F. Its EDID reads likewise."""

    def __init__(self, module, **options):
        self.rtl = module("edp_aux_transaction").reset(**{"edid_segments_i": 2, "i2c_burst_i": 15, **options})
        self.writes, self.reads = [], []

    def clock(self, **inputs):
        rtl = self.rtl
        address, edid = rtl.address_o or 0, rtl.edid_address_o
        rtl.set(writable_i=address >> 4 == 0x10, read_data_i=address & 0xFF, edid_data_i=(edid ^ edid >> 8 << 7) & 0xFF)
        rtl.set(**inputs)
        self.writes += [(address, rtl.write_data_o)] * (rtl.write_o and address >> 4 == 0x10)
        self.reads += [address] * rtl.read_o
        byte = rtl.tx_byte_o
        rtl.clock().set(**dict.fromkeys(inputs, 0))
        return byte

    def __call__(self, request):
        self.clock(rx_start_i=1)
        for byte in bytes.fromhex(request):
            self.clock(rx_byte_valid_i=1, rx_byte_i=byte)
            self.clock()
        assert not self.rtl.busy_o
        self.clock(rx_stop_i=1)
        starts = 0
        for _ in range(40):
            self.clock()
            starts += self.rtl.tx_start_o
        assert starts == self.rtl.busy_o
        reply = []
        while self.rtl.tx_more_o and len(reply) < 20:
            assert self.rtl.edid_selected_o == (request[0] < "8")
            reply.append(self.clock(tx_taken_i=1))
            self.clock()
        return bytes(reply).hex(" ").upper()


def test_native_reads_and_writes(module):
    ask = Sink(module)
    assert ask("9F 12 FE 02") == "00 FE FF 00" and ask.reads == [0xF12FE, 0xF12FF, 0xF1300]
    assert ask("90 00 00 0F") == bytes([0, *range(16)]).hex(" ").upper()
    assert ask("80 01 00 0F" + bytes(range(32, 48)).hex()) == "00"
    assert ask.writes == [(0x100 + n, 32 + n) for n in range(16)]
    assert ask("80 01 0E 02 01 02 03") == "10 02" and ask.writes[16:] == [(0x10E, 1), (0x10F, 2)]
    assert ask("80 00 50 00 07") == "10 00" and ask("90 00 30 00") == "00 30" and ask("10 00 50 00") == "00 00"


@pytest.mark.parametrize(
    "malformed",
    ["", "90 00", "90 00 00", "80 01 00", "90 00 00 10", "90 00 00 00 00", "80 01 00 01 0A", "A0 00 00 00"]
    + ["C0 01 00 00 00", "30 00 50", "70 00 50 00", "90 00 00 00" + " 00" * 32],
)
def test_a_malformed_request_gets_no_reply(module, malformed):
    ask = Sink(module)
    assert ask("90 00 07 00") == "00 07" and ask(malformed) == "" and ask("90 00 07 00") == "00 07"


def test_the_edid_offset_survives_a_stop_and_the_segment_does_not(module):
    ask = Sink(module)
    assert ask("50 00 50 01") == "00 00 01" and ask.reads == []
    assert (
        ask("40 00 30") == ask("40 00 30 00 01") == ask("40 00 50") == ask("40 00 50 00 08") == ask("50 00 50") == "00"
    )
    assert ask("50 00 50 01") == "00 88 89"
    assert ask("90 00 00 00") == "00 00" and ask("10 00 50 00") == "00 8A"
    assert ask("10 00 50 00") == "00 0B"
    assert ask("40 00 50 00 FF") == "00" and ask("50 00 50 01") == "00 FF 00" and ask.writes == []


def test_other_i2c_addresses_and_absent_segments_are_refused(module):
    ask = Sink(module)
    assert ask("40 00 37") == ask("50 00 37 00") == ask("40 00 37 00 01") == ask("50 00 30 00") == "40"
    assert ask("40 00 30 00 02") == "40 00" and ask("40 00 30") == "00" and ask("50 00 50 00") == "00 00"


def test_defers_and_short_replies(module):
    ask = Sink(module, native_defers_i=1, i2c_defers_i=2, i2c_burst_i=1)
    assert [ask("80 01 00 00 0A") for _ in range(2)] == ["20", "00"] and ask.writes == [(0x100, 0x0A)]
    assert [ask("90 00 00 02") for _ in range(2)] == ["20", "00 00 01 02"]
    assert [
        ask(request) for request in ("40 00 30 00 01", "60 00 30", "40 00 50", "60 00 30 00")
    ] == "80 80 00 00".split()
    assert ask("50 00 50") == "00"
    assert [ask("10 00 50 0F") for _ in range(3)] == ["80", "80", "00 80 81"]
    assert [ask("10 00 50 00") for _ in range(3)] == ["80", "80", "00 02"]
