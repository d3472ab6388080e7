import itertools

import pytest

from support.icarus import joined


def read(dpcd, address, count=1):
    return [dpcd.clock(2, address_i=address + n).pulse(read_i=1).read_data_o for n in range(count)]


def write(dpcd, address, *data):
    for n, byte in enumerate(data):
        dpcd.pulse(address_i=address + n, write_i=1, write_data_i=byte)
    return dpcd


@pytest.fixture
def dpcd(module):
    return module("edp_dpcd").reset(max_rate_i=0x0A, max_lanes_i=2, fixed_data_i=0xEE)


def test_every_register_after_reset(dpcd):
    assert {port for port, value in dpcd.outputs.items() if value != 0} == {
        "rate_o",
        "lanes_o",
        "fixed_address_o",
        "read_data_o",
    }
    fixed = {page + n: 0xEE for page in (0x000, 0x400, 0x700) for n in range(16)}
    registers = {address: value for address, value in enumerate(read(dpcd, 0, 0x740)) if value != 0}
    assert registers == {**fixed, 0x100: 0x0A, 0x101: 2, 0x108: 1, 0x200: 1, 0x246: 0x20, 0x600: 1}
    assert [dpcd.set(address_i=address).fixed_address_o for address in (0x003, 0x405, 0x70F)] == [0x403, 0x415, 0x42F]


@pytest.mark.parametrize("light, brightness", [(0, 0), (1, 0), (0, 1)])
def test_what_is_writable(dpcd, light, brightness):
    dpcd.set(aux_enables_light_i=light, aux_sets_brightness_i=brightness)
    writable = {address for address in [*range(0x740), 0x10100] if dpcd.set(address_i=address).writable_o}
    expected = {*range(0x100, 0x10B), 0x201, 0x260, 0x261, 0x270, 0x300, 0x301, 0x302, 0x600}
    assert writable == expected | {*[0x720] * light, *[0x721, 0x722, 0x723] * brightness}


def test_writes_read_back_and_reach_the_outputs(dpcd):
    link = [0x14, 0x84, 0xA2, 1, 2, 3, 4, 0x10, 0x55, 8, 0x81]
    for address, data in {
        0x100: link,
        0x270: [1, 0],
        0x300: [7, 8, 9],
        0x600: [2, 0],
        0x720: [1, 2, 0x12, 0x34],
    }.items():
        assert read(write(dpcd, address, *data), address, len(data)) == data
    assert dpcd.read("rate_o", "lanes_o", "enhanced_o", "alternate_seed_o", "self_test_o") == (0x14, 4, 1, 1, 1)
    assert dpcd.read("pattern_o", "unscrambled_o", "count_select_o", "crc_enable_o", "asleep_o") == (2, 1, 2, 1, 1)
    assert dpcd.read("display_control_o", "brightness_mode_o", "brightness_o") == (1, 2, 0x1234)
    assert read(write(dpcd, 0x600, 1), 0x600) == [1]


def test_link_status_updated_is_set_by_a_change_and_cleared_by_its_own_read(dpcd):
    dpcd.clock(lane_status_i=0o1357, aligned_i=1, displaying_i=1)
    assert read(dpcd, 0x202, 2) == [0x57, 0x13] and dpcd.clock(address_i=0x204).read_data_o == 0x81
    assert read(dpcd, 0x204, 2) + read(dpcd, 0x204) == [0x81, 0x01, 0x01]
    assert read(dpcd.pulse(link_lost_i=1), 0x204) == [0x81]


def test_counters_and_crcs_are_read_whole(dpcd):
    dpcd.clock(lane_status_i=0o4040, errors_i=joined([0x0102, 0x0304, 0x0506, 0x7FFF], 15))
    for lane, expected in enumerate([[2, 1], [4, 0x83], [6, 5], [0xFF, 0xFF]]):
        assert read(dpcd, 0x210 + 2 * lane) == expected[:1] and dpcd.error_reads_o == (1 << lane) - 1
        assert read(dpcd, 0x211 + 2 * lane) == expected[1:] and dpcd.error_reads_o == (2 << lane) - 1
    assert read(dpcd, 0x218, 2) + read(dpcd, 0x201) == [0, 0, 0] and dpcd.error_reads_o == 15
    assert read(dpcd, 0x210) + read(dpcd.set(errors_i=0), 0x211) == [2, 1] and dpcd.error_reads_o == 14
    assert read(dpcd, 0x210, 2) == [0, 0]

    dpcd.clock(crc_i=0x1122_3344_5566, crc_count_i=5)
    assert read(dpcd, 0x241) == [0x11]
    assert read(dpcd, 0x240) + read(dpcd.set(crc_i=0), 0x241, 6) == [0x22, 0x11, 0x44, 0x33, 0x66, 0x55, 0x25]
    assert read(dpcd, 0x240) == [0]


def test_a_failing_lane_asks_for_the_next_legal_drive(dpcd):
    # By (swing, pre-emphasis). The two levels never sum to more than 3.
    levels = [pair for pair in itertools.product(range(4), repeat=2) if sum(pair) <= 3]
    more_swing = {(0, 3): (1, 2), (1, 2): (2, 1), (2, 1): (3, 0), (3, 0): (3, 0)}
    more_emphasis = {(0, 2): (1, 2), **{pair: pair for pair in levels if sum(pair) == 3}}
    for pattern, status, (swing, emphasis) in itertools.product(range(4), (0, 1, 7), levels):
        wanted = (swing, emphasis)
        if pattern == 1 and status == 0:
            wanted = more_swing.get(wanted, (swing + 1, emphasis))
        if pattern > 1 and status < 7:
            wanted = more_emphasis.get(wanted, (swing, emphasis + 1))
        write(dpcd.set(lane_status_i=0o7777 & ~0o70 | status << 3), 0x102, pattern, 1, swing | emphasis << 3, 1, 1)
        assert read(dpcd, 0x206, 2) == [wanted[1] << 6 | wanted[0] << 4 | 1, 0]
