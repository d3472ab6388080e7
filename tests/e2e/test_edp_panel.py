"""B116HAN05 at full size."""
import random

import pytest
from PIL import Image


def test_default_run(panelsim):
    run = panelsim.sim("B116HAN05").assert_clean()
    report = run.report
    assert report["link"] == {
        "type": "edp",
        "lanes": 2,
        "rate_mbps": 2700,
        "bpc": 8,
        "framing": "enhanced",
        "assr": True,
    }
    timing = report["timing"]
    assert [timing[key] for key in ("pixel_clock_hz", "h_active", "h_total", "v_active", "v_total")] == [
        141410000,
        1920,
        2108,
        1080,
        1118,
    ]
    edid = bytes.fromhex(report["edid"])
    assert len(edid) == 128 and sum(edid) % 256 == 0 and b"B116HAN05.0" in edid
    assert [(r["pattern"], r["passed"]) for r in report["training"]] == [
        ("TPS1", True),
        ("TPS2", False),
        ("TPS2", True),
    ]
    crcs = [tuple(frame["crc"]) for frame in report["frames"]]
    assert len(set(crcs)) == len(crcs) and tuple(report["sink_crc"]) in crcs

    steps = [
        "VDD on",
        "HPD high",
        "EDID read",
        "TPS1",
        "trained",
        "idle",
        "video",
        "backlight on",
        "sink CRC",
        "backlight off",
        "lanes off",
        "VDD off",
    ]
    times = [run.events(step)[0]["time_ps"] for step in steps]
    assert times == sorted(times)
    assert (run.folder / "trace.vcd").stat().st_size < 50e6


def test_a_users_png_comes_out_as_it_went_in(panelsim, tmp_path):
    image = Image.frombytes("RGB", (1920, 1080), random.Random(1).randbytes(1920 * 1080 * 3))
    image.save(tmp_path / "in.png", compress_level=1)
    run = panelsim.sim("B116HAN05", "video.image=in.png", "power.T8=1ms").assert_clean()
    assert run.picture().tobytes() == image.tobytes()


@pytest.mark.parametrize(
    "settings, crc",
    [
        ([], "831febfccf47"),
        (["video.bpc=6", "link.rate=1620"], "432ccae77c3e"),
    ],
)
def test_the_ramps_crc_is_read_over_aux(panelsim, settings, crc):
    run = panelsim.sim("B116HAN05", "video.pattern=ramp", "power.T8=1ms", *settings).assert_clean()
    assert [t["reply"] for t in run.report["aux"] if t["request"] == "90024005"] == ["00" + crc]


def test_eight_bits_do_not_fit_the_lowest_rate(panelsim):
    run = panelsim.sim("B116HAN05", "link.rate=1620", "power.T8=1ms", "video.frames=1")
    finding = run.report["findings"][0]
    assert run.status == 1 and finding["rule"] == "edp.bandwidth"
    assert finding["measured"] == pytest.approx(141.41e6 * 24, rel=1e-3)
    assert finding["limit"]["max"] == pytest.approx(2 * 1.62e9 * 0.8, rel=1e-3)
    assert (run.folder / "diff.png").exists()
