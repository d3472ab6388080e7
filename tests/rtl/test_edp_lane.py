import pytest

from support.icarus import split
from support.symbols import BS, D10_2, TPS2, TPS3, wire_bits, words_of

# K28.5 from a negative disparity, and then from a positive one; D5.1; and a balanced code that is illegal.
MINUS, PLUS, NEUTRAL, ILLEGAL = "0011111010", "1100000101", "1010011001", "0000111101"


def send(lane, bits):
    return [symbol for word in words_of(bits) for symbol in split(lane.clock(word_i=word).symbols_o or 0, 9, 2)]


@pytest.fixture
def lane(module):
    return module("edp_lane", USE_ROM=0).reset(4)


@pytest.fixture
def locked(lane):
    send(lane, (MINUS + PLUS) * 90 + NEUTRAL * 20)
    assert lane.read("status_o", "errors_o") == (0b101, 0)
    return lane


def errors_from(lane, bits):
    send(lane.pulse(clear_errors_i=1), bits + NEUTRAL * 20)
    return lane.errors_o


def test_it_decodes_what_was_sent_and_a_reset_clears_all(locked, pick):
    symbols = [pick.getrandbits(8) for _ in range(100)]
    assert bytes(symbols) in bytes(send(locked, wire_bits(symbols + [D10_2] * 12)))
    assert locked.errors_o == 0
    assert locked.reset().read("symbols_o", "status_o", "errors_o") == (0, 0, 0)


@pytest.mark.parametrize("word", [0x55555, 0xAAAAA])
@pytest.mark.parametrize("silence", [0, 0xFFFFF])
def test_tps1_at_either_phase_recovers_the_clock_and_silence_loses_it(lane, word, silence):
    assert lane.clock(500, word_i=word).status_o == 0
    assert lane.clock(30).status_o == 1
    assert lane.clock(8, word_i=silence).status_o == 0


@pytest.mark.parametrize("lead", ["", NEUTRAL])
@pytest.mark.parametrize("select, disparity, illegal", [(0, 1, 1), (1, 1, 0), (2, 0, 1)])
def test_it_counts_the_kinds_of_error_that_are_selected(locked, lead, select, disparity, illegal):
    locked.set(count_select_i=select)
    assert errors_from(locked, lead + PLUS + lead) == disparity
    assert errors_from(locked, lead + MINUS + MINUS + PLUS + lead) == disparity
    assert errors_from(locked, lead + PLUS + PLUS + PLUS + NEUTRAL + lead) == 3 * disparity
    assert errors_from(locked.set(count_select_i=2), lead + ILLEGAL + lead) == 1
    assert (errors_from(locked.set(count_select_i=select), lead + "0000111010" + lead) > 0) == illegal


def test_errors_before_symbol_lock_are_not_counted(lane):
    assert errors_from(lane, PLUS * 20) == 0


@pytest.mark.parametrize("lead", [[], [D10_2]])
@pytest.mark.parametrize("announced, other, pattern", [(2, 3, TPS2), (3, 2, TPS3)])
def test_it_tells_tps2_from_tps3(locked, lead, announced, other, pattern):
    assert locked.clock(4200).clock(4, announced_i=announced).status_o == 0b101
    send(locked, wire_bits(lead + pattern * 2 + [D10_2] * 20))
    assert locked.status_o == 0b111
    assert locked.clock(4, announced_i=other).status_o == 0b101


def test_a_comma_alone_is_neither_pattern(locked):
    send(locked.clock(4200, announced_i=2), wire_bits([D10_2, BS, D10_2, D10_2, BS, D10_2, 0xCB] + [D10_2] * 21))
    assert locked.status_o == locked.clock(4, announced_i=3).status_o == 0b101
