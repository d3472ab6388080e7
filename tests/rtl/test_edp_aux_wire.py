import itertools

import pytest

from support import manchester

MESSAGE = [0x90, 0x00, 0xFF, 0x55]
WHOLE = ["start", *MESSAGE, "stop"]


def hear(receiver, halves, half_clocks=12, gap=200):
    events = []
    for clock in range(round(len(halves) * half_clocks) + gap):
        at = int(clock / half_clocks)
        receiver.clock(aux_i=halves[at : at + 1] == "1")
        events += ["start"] * receiver.start_o + [receiver.byte_o] * receiver.byte_valid_o + ["stop"] * receiver.stop_o
    return events


@pytest.fixture
def receiver(module):
    return module("edp_aux_rx").reset()


@pytest.mark.parametrize("half_clocks", [9.6, 12, 14.4])
def test_the_receiver_takes_each_rate_and_preamble(receiver, half_clocks):
    for zeros, data in [(8, MESSAGE), (9, [0x01]), (26, [0xFE])]:
        assert hear(receiver, manchester.encode(data, zeros), half_clocks) == ["start", *data, "stop"]


def test_the_receiver_is_busy_from_an_edge_until_the_line_is_quiet(receiver):
    assert not receiver.busy_o and not receiver.clock(5).busy_o
    assert receiver.clock(aux_i=1).busy_o and receiver.clock(100).busy_o and not receiver.clock(200).busy_o


@pytest.mark.parametrize(
    "halves, half_clocks",
    [
        (manchester.encode([], zeros=0), 12),
        (manchester.encode([], zeros=3), 12),
        (manchester.encode([]), 6),
        (manchester.encode([]), 20),
        ("01" * 16 + "00000" + "01" * 3 + "11110000", 12),
        (manchester.encode([], sync_end="1111111", stop=""), 12),
        (manchester.encode([], sync_end="1111001", stop=""), 12),
    ],
)
def test_a_bad_preamble_or_sync_starts_nothing(receiver, halves, half_clocks):
    assert hear(receiver, manchester.encode(MESSAGE)) == WHOLE
    assert hear(receiver, halves, half_clocks) == hear(receiver.reset(), halves, half_clocks) == []
    assert hear(receiver, manchester.encode(MESSAGE)) == WHOLE


@pytest.mark.parametrize("stop", ["0000", "11111110000", "1111001", "01" + manchester.SYNC, "110000"])
def test_a_bad_stop_gives_no_stop(receiver, stop):
    assert hear(receiver, manchester.encode(MESSAGE, stop=stop)) == WHOLE[:-1]
    assert hear(receiver, manchester.encode(MESSAGE)) == WHOLE


@pytest.mark.parametrize("khz", [20000, 24000, 51000])
def test_the_transmitter_sends_at_one_megabit_after_a_gap(module, khz):
    transmitter = module("edp_aux_tx", CLOCK_KHZ=khz).reset()
    half_clocks = int(khz / 2000 + 0.5)
    for data in (MESSAGE, [0x00]):
        assert not any(transmitter.clock(50).outputs.values())
        left, levels = list(data), ""
        transmitter.pulse(start_i=1)
        while transmitter.busy_o and len(levels) < 10000:
            transmitter.clock(more_i=bool(left), byte_i=left[0] if left else 0)
            left = left[transmitter.taken_o :]
            levels += str(transmitter.aux_o) if transmitter.aux_enable_o else "z"
        expected = manchester.encode(data, zeros=28)
        assert levels.strip("z") == "".join(half * half_clocks for half in expected)
        assert len(list(itertools.takewhile("z".__eq__, levels))) == pytest.approx(20.5 * half_clocks, abs=half_clocks)
