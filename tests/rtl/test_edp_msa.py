import pytest

from support.icarus import joined
from support.symbols import msa_on_lane

FIELDS = dict(mvid=0x01430A, nvid=0x028003, h_total=2108, v_total=1118, h_start=130, v_start=30)
FIELDS.update(h_sync=0x802A, v_sync=0x800E, width=1920, height=1080, misc0=0x20)


def send(msa, lanes, fields, words=None):
    payloads = [bytes(msa_on_lane(fields, lane, lanes)) for lane in range(lanes)]
    msa.pulse(start_i=1)
    for at in range(0, len(payloads[0]), 3)[:words]:
        row = [int.from_bytes(payload[at : at + 3], "big") for payload in payloads]
        msa.pulse(word_valid_i=1, words_i=joined(row, 24)).clock(at % 2)
    return {name: msa.clock().outputs[f"{name}_o"] for name in fields} if msa.clock().valid_o else None


@pytest.mark.parametrize("built, lanes", [(1, 1), (2, 1), (2, 2), (4, 1), (4, 2), (4, 4)])
def test_the_first_is_believed_and_a_change_of_shape_must_come_twice(module, built, lanes):
    msa = module("edp_msa", LANES=built).reset(active_i=(1 << lanes) - 1)
    assert not msa.pulse(3, word_valid_i=1).clock(2).valid_o
    assert send(msa, lanes, FIELDS, words=-1) is None
    assert send(msa, lanes, FIELDS) == FIELDS
    last = FIELDS
    for name, flip in [(name, 1) for name in FIELDS] + [("height", 0x100)]:
        changed = {**last, name: last[name] ^ flip}
        assert send(msa, lanes, changed) == (last if name in ("width", "height", "misc0") else changed)
        assert send(msa, lanes, changed) == changed
        last = changed
    assert not msa.reset().valid_o and send(msa, lanes, FIELDS) == FIELDS


def test_words_after_the_last_column_change_nothing(module):
    msa = module("edp_msa").reset(active_i=15)
    send(msa, 4, FIELDS)
    before = dict(msa.outputs)
    assert msa.pulse(6, word_valid_i=1).clock(2).outputs == before
