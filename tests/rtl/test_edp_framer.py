import pytest

from support import symbols
from support.icarus import joined, split

# Each byte is written as what it must be taken for: p is payload, v follows BS, and . is neither.
STREAMS = [
    ". . BE p p p BS v v v BE p BS v",
    "BE p FS . . FE p FS FE p p FS . BS v",
    "BS v v SS SS p p p SE . . BS v",
    "BS v SS . . . SE . SS SS p SE .",
    "BS v SS . SS . SE .",
    "BS v SS BS SS . . SS BE p",
    "BS BF BF BS v v v FS v FE v SE v",
    "BE p SS SS p SE p FE p FS . SS SS . SE . FE p",
    "BS v SS SS p FS p FE p BE p BS v",
    "BE p FS . BE p FS . FS . BS v",
]


@pytest.mark.parametrize("lead", [[], ["."]])
def test_each_byte_is_sorted_wherever_the_clock_falls(module, lead):
    framer = module("edp_framer")
    for stream in STREAMS:
        assert not any(framer.reset().outputs.values())
        names = lead + stream.split()
        for at, pair in enumerate(symbols.in_pairs(names, "BF")):
            framer.clock(kinds_i=joined([symbols.kind(getattr(symbols, name, 0)) for name in pair], 3))
            assert split(framer.payload_o, 1, 2) == [name == "p" for name in pair], (stream, at)
            # A byte just before a BS is not of the blanking that this clock starts.
            assert split(framer.after_bs_o, 1, 2) == [name == "v" and pair[1] != "BS" for name in pair], (stream, at)
            assert framer.read("blanking_start_o", "line_start_o") == ("BS" in pair, "BE" in pair)
            starts_msa = "SS SS" in " ".join(names[max(2 * at - 1, 0) : 2 * at + 2]) and stream.startswith("BS")
            assert framer.msa_start_o == starts_msa, (stream, at)
