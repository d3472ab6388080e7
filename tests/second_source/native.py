"""Calls the inner loops of second_source.h, in the library that SECOND_SOURCE names."""
import ctypes
import functools
import os
from array import array
from ctypes import POINTER, c_char_p, c_double, c_int32, c_int64, c_void_p
from pathlib import Path

CONTROL, PLAIN, RESEED, NEGATIVE = 0x100, 0x200, 0x400, 0x800


def fields(kind, names):
    return [(name, kind) for name in names.split()]


class Variable(ctypes.Structure):
    _fields_ = fields(c_int32, "width is_real")


class Track(ctypes.Structure):
    _fields_ = [
        ("levels", c_char_p),
        ("count", c_int64),
        *fields(c_int32, "variable position width reversed"),
        *fields(c_double, "start_ps step_ps jitter_ps fall_delay_ps spread spread_period_ps"),
    ]


class Dump(ctypes.Structure):
    _fields_ = [
        *fields(c_char_p, "path header"),
        *fields(c_double, "begin_ps end_ps origin_ps unit_ps"),
        *fields(c_int32, "trim variable_count track_count"),
        ("variables", POINTER(Variable)),
        ("tracks", POINTER(Track)),
    ]


@functools.cache
def library():
    usual = Path(__file__).resolve().parents[2] / "build/tests/second_source.so"
    return ctypes.CDLL(os.environ.get("SECOND_SOURCE", str(usual)))


def code_lane(symbols, seed=0xFFFF, first_state=0xFFFF):
    """The levels on the wire for an array of symbols."""
    levels = bytearray(10 * len(symbols))
    out = (ctypes.c_char * len(levels)).from_buffer(levels)
    library().ss_code_lane(c_void_p(symbols.buffer_info()[0]), c_int64(len(symbols)), seed, first_state, out)
    del out
    return levels


def interleave_words(wires):
    """A symbol dump of these wires."""
    count = min(map(len, wires)) // 10
    words = array("H", bytes(2 * count * len(wires)))
    for lane, wire in enumerate(wires):
        library().ss_pack_words(bytes(wire), c_int64(count), len(wires), c_void_p(words.buffer_info()[0] + 2 * lane))
    return words.tobytes()


def write_vcd(path, header, variables, tracks, **span):
    dump = Dump(os.fsencode(path), header.encode(), variable_count=len(variables), track_count=len(tracks), **span)
    dump.variables = (Variable * len(variables))(*variables)
    dump.tracks = (Track * len(tracks))(*tracks)
    if library().ss_write_vcd(ctypes.byref(dump)):
        raise OSError(f"cannot write {path}")
