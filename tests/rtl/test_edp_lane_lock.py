import pytest

NONE, TPS1, TPS2, TPS3 = range(4)


def status(lock):
    return lock.read("clock_recovered_o", "equalised_o", "symbol_lock_o")


@pytest.fixture
def lock(module):
    return module("edp_lane_lock").reset()


def equalised(lock):
    assert status(lock.pulse(comma_i=1).clock(4100)) == (1, 1, 1)
    return lock


def test_nothing_locks_without_a_comma(lock):
    assert status(lock) == status(lock.clock(5000)) == (0, 0, 0)


def test_clock_recovery_takes_512_words_in_a_row(lock):
    assert status(lock.set(alternating_i=1).reset().clock(511)) == (0, 0, 0)
    assert status(lock.pulse(alternating_i=0).clock(511)) == (0, 0, 0)
    assert status(lock.clock(2)) == status(lock.clock(2000)) == status(lock.clock(9, alternating_i=0)) == (1, 0, 0)
    assert status(lock.pulse(silent_i=1)) == (0, 0, 0)


def test_symbol_lock_takes_64_clean_words_and_equalisation_4096(lock):
    assert status(lock.pulse(comma_i=1).clock(63).pulse(error_i=1).clock(63)) == (0, 0, 0)
    assert status(lock.clock(3)) == status(lock.clock(4095 - 66)) == (1, 0, 1)
    assert status(lock.clock(2)) == status(lock.clock(5000)) == (1, 1, 1)


def test_symbol_lock_does_not_stand_in_for_tps1(lock):
    assert status(lock.clock(announced_i=TPS1).pulse(comma_i=1).clock(100)) == (0, 0, 1)


@pytest.mark.parametrize("announced, sent", [(TPS2, "tps2_i"), (TPS3, "tps3_i"), (TPS2, "tps3_i"), (TPS3, "tps2_i")])
def test_in_training_it_needs_the_announced_pattern_and_no_error(lock, announced, sent):
    assert not lock.clock(announced_i=announced).pulse(comma_i=1).clock(4100).equalised_o
    assert lock.pulse(**{sent: 1}).clock(2).equalised_o == (sent == f"tps{announced}_i")
    assert status(lock.pulse(error_i=1).clock(2)) == (1, 0, 1)


@pytest.mark.parametrize("spacing, survives", [(17, True), (15, False)])
def test_lock_is_lost_past_one_bad_word_in_17(lock, spacing, survives):
    equalised(lock)
    for _ in range(150):
        lock.pulse(error_i=1).clock(spacing - 1)
    assert status(lock.clock(100)) == (1, survives, survives)


def test_after_a_burst_of_errors_lock_is_earned_afresh(lock):
    assert status(equalised(lock).pulse(15, error_i=1).clock(300)) == (1, 1, 1)
    assert status(lock.pulse(16, error_i=1).clock()) == (1, 0, 0)
    assert status(lock.pulse(comma_i=1).clock(66)) == (1, 0, 1)


def test_tps1_takes_the_locks_away(lock):
    assert status(equalised(lock).pulse(513, alternating_i=1)) == status(lock.clock(100)) == (1, 0, 0)
    assert status(equalised(lock).clock(announced_i=TPS1)) == (0, 0, 0)
