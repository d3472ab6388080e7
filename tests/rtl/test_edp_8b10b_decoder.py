import pytest

from support import known_answers


@pytest.mark.parametrize("use_rom", [0, 1])
def test_every_code_in_both_places(module, use_rom):
    decoder = module("edp_8b10b_decoder", USE_ROM=use_rom)
    decoded = [decoder.clock(codes_i=code).first_o for code in range(1024)]
    assert decoded == [decoder.clock(codes_i=code << 10).second_o for code in range(1024)]
    legal = {code: value for code, value in enumerate(decoded) if not value & 0x200}
    needs_negative, needs_positive, leaves_negative, leaves_positive = 0x400, 0x800, 0x1000, 0x2000

    controls = {0x11C + 32 * y for y in range(8)} | {0x1F7, 0x1FB, 0x1FD, 0x1FE}
    for forbidden in (needs_negative, needs_positive):
        assert sorted(v & 0x1FF for v in legal.values() if not v & forbidden) == sorted({*range(256), *controls})
    for code, value in legal.items():
        flags = value & 0x3C00
        assert (
            flags
            in {
                4: [needs_positive | leaves_negative],
                6: [needs_negative | leaves_positive],
                5: [0, needs_negative | leaves_negative, needs_positive | leaves_positive],
            }[code.bit_count()]
        )
    for wire_order, symbol in [
        ("0011111010", 0x1BC),
        ("1100000101", 0x1BC),
        ("0101010101", 0x4A),
        ("1010101010", 0xB5),
        ("1101000110", 0xCB),
        ("0111100011", 0x7E),
        ("1000011100", 0x7E),
    ]:
        assert legal[int(wire_order[::-1], 2)] & 0x1FF == symbol
    for row in known_answers.code_rows():
        symbol, before, code, after = (int(field, 16) for field in row.split("_"))
        assert decoded[code] & 0x3FF == symbol
        assert not decoded[code] & (needs_negative if before else needs_positive)
        assert not decoded[code] & (leaves_negative if after else leaves_positive)
