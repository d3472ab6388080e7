"""Other transmitters' LVDS, into the C monitor and into the RTL."""
import pytest
from PIL import Image

DUAL = [
    word
    for role, bit in zip("clk d0 d1 d2 d0_b d1_b d2_b".split(), (6, 3, 4, 5, 0, 1, 2))
    for word in ("--signal", f"{role}=o_q[{bit}]")
]
# options, mapping, channels, link MHz, total in link clocks and lines
CAPTURES = {
    "teske": ([], "jeida-18", 1, 64, 593, 213),
    "ulx3s": ([], "jeida-18", 1, 25, 624, 295),
    "yang": ([], "vesa-24", 1, 50, 443, 132),
    "hubmartin": (DUAL, "jeida-18", 2, 42.857, 1041, 1236),
}


@pytest.mark.parametrize("receiver", [[], ["--rtl"]], ids=["monitor", "rtl"])
@pytest.mark.parametrize("name", CAPTURES)
def test_capture(panelsim, data, name, receiver):
    options, mapping, channels, megahertz, h_total, v_total = CAPTURES[name]
    (picture,) = data.glob(f"lvds/{name}*.png")
    (capture,) = set(data.glob(f"lvds/{name}*")) - {picture}
    run = panelsim.check(capture, *options, *receiver)
    link, timing = run.report["link"], run.report["timing"]
    assert run.status == 0 and (link["mapping"], link["channels"]) == (mapping, channels)
    assert (timing["h_total"] / channels, timing["v_total"]) == (h_total, v_total)
    assert timing["pixel_clock_hz"] / channels == pytest.approx(megahertz * 1e6, rel=1e-4)
    assert len(run.report["frames"]) == 2
    assert run.picture().tobytes() == Image.open(picture).convert("RGB").tobytes()
