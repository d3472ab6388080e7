"""Every kind of link, on small modes of awkward widths."""
import itertools
import random

import pytest

LINKS = list(itertools.product((1, 2, 4), (1620, 2700, 5400), (6, 8), ("default", "enhanced"), ("off", "on")))
WIDTHS = (1, 2, 3, 5, 7, 13, 30, 61, 63, 65, 127, 171, 342)


@pytest.mark.parametrize("number", range(len(LINKS)), ids=["-".join(map(str, link)) for link in LINKS])
def test_link(panelsim, number):
    lanes, rate, bpc, framing, assr = LINKS[number]
    choose = random.Random(number)
    width, height = WIDTHS[number % len(WIDTHS)], choose.randint(1, 20)
    load = choose.choice((0.03, 0.3, 0.6, 0.9, 0.99))
    clock = min(round(load * lanes * rate * 0.8 / (3 * bpc), 2), 600)
    total = width + 8 + int(90 * clock / (rate / 10))
    # Each width of link has 24 cases, so each of its lanes meets all 20 bit offsets.
    delays = [f"cable.lane{lane}_delay={(number + 7 * lane) % 20}" for lane in range(lanes)]
    run = panelsim.small_edp(
        f"panel.mode={clock} {width} {width + 2} {width + 4} {total} {height} {height + 1} {height + 2} "
        f"{height + choose.randint(2, 5)}",
        f"link.lanes={lanes}",
        f"link.rate={rate}",
        f"video.bpc={bpc}",
        f"link.framing={framing}",
        f"link.assr={assr}",
        f"run.seed={number}",
        f"link.tu_size={choose.randint(32, 64)}",
        "link.clocking=" + choose.choice(("asynchronous", "synchronous")),
        "link.downspread=" + choose.choice(("on", "off")),
        "link.packets=" + choose.choice(("on", "off")),
        "video.pattern=" + choose.choice(("noise", "testcard")),
        *delays,
    ).assert_clean()
    assert run.report["link"] == {
        "type": "edp",
        "lanes": lanes,
        "rate_mbps": rate,
        "bpc": bpc,
        "framing": framing,
        "assr": assr == "on",
    }
    timing = run.report["timing"]
    assert (timing["h_active"], timing["h_total"], timing["v_active"]) == (width, total, height)
    assert timing["pixel_clock_hz"] == pytest.approx(clock * 1e6, rel=3e-3)


@pytest.mark.parametrize("delays", [(29, 0, 29, 0), (0, 29, 0, 29), (0, 0, 0, 29)])
@pytest.mark.parametrize("panel_rate", [2700, 5400], ids=["TPS2", "TPS3"])
def test_the_most_skew_that_a_channel_may_add(panelsim, delays, panel_rate):
    panelsim.small_edp(
        f"panel.rate={panel_rate}", *(f"cable.lane{n}_delay={d}" for n, d in enumerate(delays))
    ).assert_clean()
