"""Captures of the supplies and the backlight, made here from the datasheets' figures. Times are in ms."""
import math

import pytest

from support.captures import aux_conversation, write_vcd

MS = 10**9
XW, EDP = "B156XW04", "B116HAN05"


def high(*times):
    """A pin that is low at first, and changes at each of the times."""
    return [(0, 0), *[(time, 1 - index % 2) for index, time in enumerate(times)]]


def pwm(start, stop, hz=1000, duty=50):
    period = 1000 / hz
    rises = [start + cycle * period for cycle in range(round((stop - start) / period))]
    return [edge for rise in rises for edge in ((rise, 1), (rise + period * duty / 100, 0))]


def ramp(start, length, first, last, steps=50):
    return [(start + length * step / steps, first + (last - first) * step / steps) for step in range(steps + 1)]


def cycle(**changes):
    """A right sequence for B156XW04, section 6.5."""
    signals = {
        "vdd": [(0, 0.0), *ramp(10, 5, 0, 3.3), *ramp(1000, 5, 3.3, 0)],
        "vled": [(0, 0.0), *ramp(100, 5, 0, 12), *ramp(720, 5, 12, 0)],
        "video_valid": high(30, 980),
        "pwm": [(0, 0), *pwm(320, 690)],
        "led_en": high(340, 670),
    }
    return {name: values for name, values in {**signals, **changes}.items() if values}


def cut(signals, start, end):
    def part(values):
        first = [value for time, value in values if time <= start][-1]
        return [(0, first), *[(time - start, value) for time, value in values if start < time <= end]]

    return {name: part(values) for name, values in signals.items()}


@pytest.fixture
def check(panelsim, tmp_path):
    def run(signals, *settings, panel=XW, end=1100):
        in_ps = {name: [(round(time * MS), value) for time, value in values] for name, values in signals.items()}
        tail = round(end * MS) - max(values[-1][0] for values in in_ps.values())
        capture = write_vcd(tmp_path / "a.vcd", in_ps, tail=max(tail, 0))
        return panelsim.check(capture, *(["--panel", panel] if panel else []), *settings)

    return run


def raised(run):
    return run.rules("error", "warning")


def leaders(run):
    return sorted((finding["rule"], finding["cause"]) for finding in run.leading())


def unchecked(run):
    return {entry["rule"]: entry["why"] for entry in run.report["not_checked"]}


def test_the_right_sequence(check):
    run = check(cycle())
    assert run.report["findings"] == [] and {f"power.T{n}" for n in range(1, 13) if n != 7} <= {*run.report["checked"]}


MOMENTS = [0, 10.5, 12, 14.2, 14.9, 20, 101, 104, 320.2, 320.7, 321.7, 340.6, 500.6, 500.9, 669.7, 689.7, 721, 724]
MOMENTS += [979, 999, 1000.2, 1002, 1004.3, 1004.7, 1100]


@pytest.mark.parametrize("start", MOMENTS[:-1])
def test_a_capture_may_begin_and_end_anywhere(check, start):
    later = [end for end in MOMENTS if end > start]
    for end in later if start == 0 else later[:3] + later[-1:]:
        run = check(cut(cycle(), start, end), end=end - start)
        assert not raised(run), (end, run.stdout)


def test_a_capture_that_begins_in_a_slow_decay_and_shows_the_next_cycle(check):
    decay = [(step / 2, 2 * math.exp(-step / 8)) for step in range(60)]
    run = check({"vdd": [*decay, *ramp(600, 5, 0, 3.3)]})
    assert not raised(run) and run.measured("electrical.vdd") == [3.3]
    assert check({"vdd": [*decay, *ramp(300, 5, 0, 3.3)]}).rules() == {"power.T7"}


@pytest.mark.parametrize(
    "changes",
    [
        {"pwm": high(320, 690)},
        {"pwm": [(0, 0), *pwm(320, 400), (400, 1), (500, 0), *pwm(500.5, 690.5, duty=5)]},
        {"pwm": [(0, 0), *pwm(320, 400, 2000), *pwm(399.93, 690, 2000, 20)]},
        {"pwm": [(0, 0), *pwm(320, 400), *pwm(400, 401, duty=1), *pwm(401, 690, duty=90)]},
        {"pwm": [(0, 0), *pwm(320, 335, 200, 2), (335, 1), (690, 0)], "led_en": high(345, 670)},
        {"pwm": [(0, 0), *pwm(320, 690, 2000.02)]},
        {"pwm": [(0, 0), *pwm(320, 680, duty=5)]},
        {"led_en": high(340, 400, 620, 670)},
        {"led_en": high(340, 400, 620, 670), "pwm": [(0, 0), *pwm(320, 420), *pwm(600, 690)]},
    ],
    ids="full dimming phase runt before-full ppm whole-last-cycle toggled both-toggled".split(),
)
def test_habits_of_a_right_backlight(check, changes):
    assert raised(check(cycle(**changes), "limits.backlight.pwm_hz=200Hz/-/2kHz")) == set()


@pytest.mark.parametrize(
    "changes, leader",
    [
        ({"pwm": [(0, 0), *pwm(320, 400), *pwm(500, 690)]}, ("backlight.duty", "pwm")),
        ({"pwm": [(0, 0), *pwm(320, 400), *pwm(400, 410, duty=3), *pwm(410, 690)]}, ("backlight.duty", "pwm")),
        ({"pwm": [(0, 0), *pwm(320, 600), *pwm(600, 610, 2100), *pwm(610, 690)]}, ("backlight.pwm_hz", "pwm")),
        ({"pwm": [(0, 0), *pwm(320, 679)]}, ("power.T10", "power-sequence")),
        ({"pwm": [(0, 0.0), *[(time, 1.2 * bit) for time, bit in pwm(320, 690)]]}, ("electrical.pwm_high", None)),
        ({"video_valid": high(30, 400, 450, 980)}, ("power.T4", "power-sequence")),
        ({"led_en": high(340), "pwm": None, "vdd": None}, ("power.T4", "power-sequence")),
        ({"vdd": [(0, 0.0), *ramp(10, 0.2, 0, 3.3), *ramp(1000, 5, 3.3, 0)]}, ("power.T1", "supply-ramp")),
        ({"vdd": [(0, 0.0), *ramp(10, 5, 0, 3.3), *ramp(1000, 100, 3.3, 1)]}, ("power.T6", "supply-ramp")),
        ({"vdd": [(0, 0.0), *ramp(10, 5, 0, 3.3), (15.1, 3.8), (15.2, 3.3)]}, ("electrical.vdd", None)),
        ({"vdd": [(0, 0.0), *ramp(10, 5, 0, 3.3), (340, 2.95), *ramp(1000, 5, 2.95, 0)]}, ("electrical.vdd", None)),
        ({"vdd": [(0, 0.0), *ramp(10, 5, 0, 3.3), (340, 2.8), (342, 3.3)]}, ("electrical.vdd", None)),
        ({"vdd": [(0, 0.0), *ramp(10, 5, 0, 5), *ramp(1000, 5, 5, 0)]}, ("electrical.vdd", None)),
        ({"vdd": high(400, 1000)}, ("power.T2", "power-sequence")),
        ({"vdd": high(10, 500)}, ("power.T5", "power-sequence")),
    ],
    ids="pause dim fast early-stop low-pwm gap left-lit steep slow-fall overshoot sag dip 5V late early".split(),
)
def test_one_mistake_leads_once(check, changes, leader):
    settings = [] if "vdd" not in changes else ["limits.power.T5=0/-/-"]
    assert leaders(check(cycle(**changes), *settings)) == [leader]


def test_each_power_cycle_is_judged(check):
    signals = {"vdd": high(10, 1000, 1600, 2600), "video_valid": high(30, 980), "led_en": high(340, 670, 1940, 2270)}
    assert "video was off" in check(signals, end=2700).finding("power.T3")["message"]


@pytest.mark.parametrize(
    "panel, pin, breaks",
    [(XW, "img_en", True), (XW, "dcr_en", True), ("B116XAN03", "aging", True), (EDP, "aging", True)]
    + [(None, "aging", True), ("B140RW02", "aging", False), (XW, "scl", False), (XW, "sda", False)],
)
def test_each_input_is_low_without_vdd(check, panel, pin, breaks):
    run = check({"vdd": high(100, 700), pin: high(100, 900)}, "--signal", f"{pin}={pin}", panel=panel)
    assert run.rules() == ({"electrical.driven_while_off"} if breaks else set())
    assert not breaks or run.finding("electrical.driven_while_off")["measured"] == 0.2
    assert not check({"vdd": high(100, 700), pin: high(100, 700)}, panel=panel).rules()


@pytest.mark.parametrize("idle", [[(0, 1)], [(0, 0), (0.001, 1), (1, 0)], [(0, "z"), (1, 1), (2, "z")]])
def test_aux_that_idles_at_either_level_is_not_driven(check, idle):
    run = check({"vdd": high(100, 700), "aux": idle}, "--signal", "aux=aux", panel=EDP)
    assert "electrical.driven_while_off" not in raised(run) and "link.silent" not in run.report["checked"]


@pytest.mark.parametrize(
    "signals, reason",
    [({"vdd": [(0, 1)], "led_en": high(5)}, "never off"), ({"vdd": high(5)}, "none of the panel's inputs")],
)
def test_what_cannot_fail_is_not_checked(check, signals, reason):
    assert reason in unchecked(check(signals))["electrical.driven_while_off"]


BITS = {"vdd": high(10, 1000), "vled": high(100, 720)}
PINS = {"vdd": "electrical.vdd", "vled": "electrical.vled", "led_en": "backlight.enable", "pwm": "backlight.duty"}


@pytest.mark.parametrize("level", "xz")
@pytest.mark.parametrize("pin", PINS)
def test_no_level_before_reset_is_only_noted(check, pin, level):
    signals = cycle(**BITS)
    signals[pin] = [(0, level), (2, 0), *signals[pin][1:]]
    run = check(signals)
    assert not raised(run) and f"is {level} for 2 ms" in run.finding(PINS[pin])["message"]


@pytest.mark.parametrize("pin", PINS)
def test_x_on_a_pin_that_was_driven(check, pin):
    signals = cycle(**BITS)
    signals[pin] = sorted([*[edge for edge in signals[pin] if not 500 <= edge[0] <= 510], (500, "x"), (510, 1)])
    assert leaders(check(signals)) == [(PINS[pin], "unknown-bits")]


def test_an_edge_is_not_taken_from_x(check):
    run = check(cycle(**BITS, led_en=[(0, "x"), (340, 1), (670, 0)]))
    assert raised(run) == {"backlight.enable"} and {"power.T3", "power.T9"} <= set(unchecked(run))


def test_a_pause_of_the_dump(check):
    def paused(values):
        kept = [edge for edge in values if not 300 <= edge[0] <= 400]
        return sorted([*kept, (300, "x"), (400, [value for time, value in values if time <= 400][-1])])

    run = check({name: paused(values) for name, values in cycle(**BITS).items()})
    assert not raised(run) and "power.T3" in unchecked(run)


def test_an_open_drain_is_not_read_as_low(check):
    run = check(cycle(pwm=[(0, 0), *[(time, "z" if bit else 0) for time, bit in pwm(320, 690)]]))
    assert not raised(run) and "backlight.duty" in unchecked(run)


def test_a_ramp_between_two_samples_is_not_judged(panelsim, tmp_path):
    (tmp_path / "a.csv").write_text("Time [ms],vdd\n" + "".join(f"{ms},{3.3 * (ms > 9)}\n" for ms in range(60)))
    run = panelsim.check("a.csv", "--panel", XW)
    assert not raised(run) and "coarse" in unchecked(run)["power.T1"]


def test_a_pwm_on_its_limits_at_a_coarse_sampling_rate(panelsim, tmp_path):
    """700 Hz and 5 %, sampled at 10 kHz: a pulse lasts 0.71 samples."""
    rows = [f"{n / 10},1,{int(n * 0.07 % 1 < 0.0501)}\n" for n in range(3000)]
    (tmp_path / "a.csv").write_text("Time [ms],led_en,pwm\n" + "".join(rows))
    assert not raised(panelsim.check("a.csv", "--panel", XW))


def test_a_late_hpd_is_the_panels_fault(check):
    assert leaders(check({"vdd": high(10), "hpd": high(260)}, panel=EDP)) == [("power.T3", "panel-timing")]


@pytest.mark.parametrize("asked_at, leader", [(350, "power.T12"), (1700, None), (50, None)])
def test_a_short_off_time_explains_only_the_next_time_with_power(check, asked_at, leader):
    """B116HAN05 needs 500 ms off. It gets 100 ms, and then 600."""
    asked = aux_conversation(["90000002", "wait"] * 5, start=asked_at * MS)
    signals = {
        "vdd": high(10, 200, 300, 1000, 1600),
        "hpd": high(20, 200, 310, 1000, 1610),
        "aux": [(time / MS, bit) for time, bit in asked],
    }
    run = check(signals, panel=EDP, end=1900)
    assert run.finding("power.T12")["cause"] == "short-power-cycle"
    assert run.finding("aux.no_reply")["consequence_of"] == leader


@pytest.mark.parametrize("end, rules", [(55, set()), (65, {"link.silent"})])
def test_a_source_has_its_time_to_start(check, end, rules):
    """T2 is at most 50 ms."""
    assert raised(check({"vdd": high(10), "video_valid": [(0, 0)]}, end=end)) == rules


@pytest.mark.parametrize("failed_first, leader", [(True, "training.failed"), (False, None)])
def test_video_that_is_late_because_training_failed(check, failed_first, leader):
    """The backlight comes on by a timer, 20 ms before the video. B116HAN05's T8 is at least 0."""
    tps1 = ["800102012100", "00", "wait", "90020202"]
    failed = [*tps1, "00000000", "8001020000", "00"]
    passed = [*tps1, "00010000", "800102012200", "00", "wait", "90020202", "00070001", "8001020000", "00"]
    asked = aux_conversation(["800100010a81", "00", *failed * failed_first, *passed], start=100 * MS)
    signals = {"vdd": high(10), "video_valid": high(130), "led_en": high(110)}
    run = check({**signals, "aux": [(time / MS, bit) for time, bit in asked]}, panel=EDP, end=200)
    assert run.finding("power.T8")["consequence_of"] == leader


def test_a_supply_too_low_for_the_logic_leads(panelsim):
    assert leaders(panelsim.slow_copy(EDP, "power.vdd=2.5V")) == [("electrical.vdd", None)]


def test_a_wrong_interval_stays_a_fault_beside_one_of_the_link(panelsim):
    run = panelsim.slow_copy(EDP, "fault.error_rate=1e-5", "power.T9=-1ms")
    assert ("power.T9", "power-sequence") in leaders(run) and len(run.leading()) == 2


def test_video_that_is_cut_off_is_no_fault_of_the_sequence(panelsim):
    run = panelsim.slow_copy(EDP, "fault.open=all", "fault.start=0.5ms", "power.T8=3ms")
    assert leaders(run) == [("hpd.unplug", "unplugged")]


@pytest.mark.parametrize("video_end, follower", [(200, "power.T3"), (500, "power.T4")])
def test_video_that_ends_early_leads_once(check, video_end, follower):
    assert check(cycle(video_valid=high(30, video_end))).finding(follower)["consequence_of"] == "power.T5"


@pytest.mark.parametrize("pin", ["led_en", "img_en", "pwm"])
def test_an_input_that_is_recorded_only_in_volts_is_still_an_input(panelsim, pin):
    rows = [f"time,vdd,{pin}_volts", "0,0,0", "0.01,0,3.3", "0.05,0,0", "0.06,3.3,0", "0.07,3.3,0"]
    (panelsim.folder / "pins.csv").write_text("\n".join(rows) + "\n")
    run = panelsim.check("pins.csv", "--panel", "B156XW04")
    assert run.finding("electrical.driven_while_off")["measured"] == pytest.approx(0.04)
