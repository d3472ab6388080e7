"""Each limit of each datasheet, from just inside and just outside. The figures are typed from the datasheets."""
import pytest

EDP, XAN, RW, XW = PANELS = "B116HAN05", "B116XAN03", "B140RW02", "B156XW04"
LVDS = XAN, RW, XW


def limit(panels, rule, key, low, high, unit, step, *settings, related=()):
    for panel in panels:
        for bound, inward in ((low, step), (high, -step)):
            if bound is not None:
                yield pytest.param(
                    panel,
                    rule,
                    f"{key}={bound + inward:g}{unit}",
                    f"{key}={bound - inward:g}{unit}",
                    bound,
                    unit,
                    settings,
                    set(related),
                    id=f"{panel}-{rule}-{bound}",
                )


def interval(panels, number, low, high, *settings, step=0.05, **more):
    return limit(panels, f"power.T{number}", f"power.T{number}", low, high, "ms", step, *settings, **more)


def volts(panels, rule, key, low, high, *settings, **more):
    return limit(panels, f"electrical.{rule}", key, low, high, "V", 0.005, *settings, **more)


def logic(panels, pin, low_max, high_min, *settings):
    return [
        *volts(panels, f"{pin}_low", f"pin.{pin}_low", None, low_max),
        *volts(panels, f"{pin}_high", f"pin.{pin}_high", high_min, 5.5, *settings),
    ]


LIMITS = [
    *interval(PANELS, 1, 0.5, 10),
    *interval(LVDS, 2, 0, 50),
    *interval(LVDS, 5, 0, 50),
    *interval(LVDS, 6, None, 10),
    *interval(LVDS, 7, 500, None),
    *interval([XAN], 3, 200, None),
    *interval([RW], 3, 250, None),
    *interval([XW], 3, 300, None),
    *interval([XAN, RW], 4, 200, None),
    *interval([XW], 4, 300, None),
    *interval(LVDS, 8, 10, None),
    *interval(LVDS, 9, 10, 180),
    *interval(LVDS, 10, 10, 180),
    *interval(LVDS, 11, 10, None),
    *interval(LVDS, 12, 0.5, 10),
    # The panel's own delays come in steps of 0.1 ms.
    *interval([EDP], 2, 0, 200, "power.T1=9ms", "power.T4=150ms", step=0.2),
    *interval([EDP], 3, 0, 200, "power.T1=9ms", step=0.2),
    *interval([EDP], 7, None, 50, step=0.2),
    *interval([EDP], 8, 0, None),
    *interval([EDP], 9, 0, None),
    *interval([EDP], 10, 0, 500),
    *interval([EDP], 11, None, 10),
    *interval([EDP], 12, 500, None),
    *interval([EDP], 13, 0.2, 10),
    *interval([EDP], 18, 0.2, 10),
    *[case for number in (14, 15, 16, 17) for case in interval([EDP], number, 0, None)],
    *interval([EDP], 19, 1, None),
    *interval([EDP], 20, 1, None),
    *volts(PANELS, "vdd", "power.vdd", 3.0, 3.6),
    *volts(PANELS, "vdd_absolute", "power.vdd", None, 4.0, "limits.electrical.vdd=none"),
    *volts(PANELS, "vdd_absolute", "power.undershoot", None, 0.3),
    *volts(PANELS, "vdd_ripple", "power.ripple", None, 0.1),
    *volts([EDP], "vled", "power.vled", 5, 21),
    *volts([XAN], "vled", "power.vled", 5, 20),
    *volts([RW], "vled", "power.vled", 6, 21),
    *volts([XW], "vled", "power.vled", 7, 21),
    *volts([EDP], "vled", "power.adapter", None, 21),
    *logic([EDP], "pwm", 0.5, 2.2),
    *logic([EDP], "led_en", 0.5, 2.2),
    *logic(LVDS, "pwm", 0.8, 2.5),
    *logic(LVDS, "led_en", 0.8, 2.5),
    *logic([XW], "img_en", 0.8, 3.0, "pin.img_en=on"),
    *logic([XW], "dcr_en", 0.8, 3.0, "pin.dcr_en=on"),
    *volts([XAN, XW], "link_swing", "link.voltage", 0.1, 0.6),
    *volts([RW], "link_swing", "link.voltage", 0.1, None),
    *volts(LVDS, "link_common_mode", "link.common_mode", 1.125, 1.375),
    *volts([EDP], "link_swing", "link.voltage", 0.1, 1.32),
    *volts([EDP], "aux_swing", "link.aux_swing", 0.4, 0.8),
    *volts([EDP], "hpd", "pin.hpd_high", 2.25, 3.6),
    *[
        case
        for panel, low, high in [(EDP, 200, 10000), (XAN, 200, 15000), (RW, 200, 20000), (XW, 700, 2000)]
        for case in limit([panel], "backlight.pwm_hz", "backlight.pwm_hz", low, high, "Hz", 1)
    ],
    *limit(PANELS, "backlight.duty", "backlight.duty", 5, None, "%", 0.05),
]


@pytest.mark.parametrize("panel, rule, inside, outside, bound, unit, settings, related", LIMITS)
def test_limit(panelsim, panel, rule, inside, outside, bound, unit, settings, related):
    passing = panelsim.slow_copy(panel, *settings, inside)
    assert passing.status == 0 and passing.rules("warning") <= {rule}, passing.stdout + passing.stderr
    failing = panelsim.slow_copy(panel, *settings, outside)
    assert failing.rules("error", "warning") - related == {rule} and failing.status == 1, failing.stdout
    finding = failing.finding(rule)
    scale = (1e3 if unit == "ms" else 1) * (-1 if "undershoot" in outside else 1)
    assert pytest.approx(bound) in [end * scale for end in finding["limit"].values() if end is not None]
    assert finding["measured"] * scale == pytest.approx(float(outside.split("=")[1].removesuffix(unit)), abs=0.15)
    assert f"{panel} datasheet, section" in finding["source"]


# MHz, clocks in a line and lines in a frame: just inside, and which of them goes just outside
TIMING = [
    (EDP, (149.05, 2080, 1111), "clock", 149.15),
    (EDP, (138.5, 2050, 1111), "h_total", 2049),
    (EDP, (138.5, 2080, 1084), "v_total", 1083),
    (XAN, (67.70, 1600, 794), "clock", 67.68),
    (XAN, (87.40, 1600, 794), "clock", 87.42),
    (XAN, (76.3, 1450, 794), "h_total", 1449),
    (XAN, (76.3, 1792, 794), "h_total", 1793),
    (XAN, (76.3, 1600, 778), "v_total", 777),
    (XAN, (76.3, 1600, 813), "v_total", 814),
    (RW, (107.8, 1680, 912), "h_total", 1678),
    (RW, (190, 4094, 912), "h_total", 4096),
    (RW, (107.8, 2012, 908), "v_total", 907),
    (RW, (175, 1680, 2047), "v_total", 2048),
    (RW, (91.76, 2012, 912), "frame_rate", 91.73),
    (XW, (65.01, 1440, 808), "clock", 64.99),
    (XW, (79.99, 1440, 808), "clock", 80.01),
    (XW, (69.3, 1400, 808), "h_total", 1399),
    (XW, (69.3, 1440, 780), "v_total", 779),
]
SIZES = {EDP: (1920, 1080), XAN: (1366, 768), RW: (1600, 900), XW: (1366, 768)}


def run_mode(panelsim, panel, timing, size=None, *settings):
    clock, h_total, v_total = timing
    width, height = size or SIZES[panel]
    brief = (
        ["power.T8=1ms"] if panel == EDP else ["limits.power.T3=none", "limits.power.T4=none", "run.serial_frames=0"]
    )
    return panelsim.sim(
        panel,
        "video.frames=2",
        "trace.detail=off",
        *brief,
        *settings,
        "video.mode=" f"{clock} {width} {width + 2} {width + 4} {h_total} {height} {height + 1} {height + 2} {v_total}",
    )


@pytest.mark.parametrize("panel, inside, rule, outside", TIMING)
def test_timing_limit(panelsim, panel, inside, rule, outside):
    run_mode(panelsim, panel, inside).assert_clean(frames=2)
    timing = [*inside]
    timing[{"h_total": 1, "v_total": 2}.get(rule, 0)] = outside
    assert run_mode(panelsim, panel, timing).rules("error", "warning") == {f"timing.{rule}"}


@pytest.mark.parametrize(
    "panel, timing",
    [(EDP, (138.5, 2080, 1111)), (XAN, (76.3, 1600, 794)), (RW, (107.8, 2012, 912)), (XW, (69.3, 1440, 808))],
)
def test_the_active_size_and_steady_lines(panelsim, panel, timing):
    width, height = SIZES[panel]
    for size in ((width - 2, height), (width, height + 1)):
        assert run_mode(panelsim, panel, timing, size).rules() == {"timing.active"}
    assert run_mode(panelsim, panel, timing, None, "fault.line_wobble=16").rules() == {"timing.unstable"}
