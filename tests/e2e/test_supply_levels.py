"""Power is good, and a pin is high, by the panel's own range."""
import pytest

from support.captures import aux_conversation, write_vcd

MS = 10**9
RANGES = {1.8: "1.7V/1.8V/1.9V", 2.5: "2.3V/2.5V/2.7V", 3.3: "3V/3.3V/3.6V", 5: "4.5V/5V/5.5V", 12: "10.8V/-/13.2V"}
READ = aux_conversation(["90000002", "00110a82"], start=30 * MS)


def small(panelsim, link, *settings):
    return (panelsim.small_edp if link == "edp" else panelsim.small_lvds)(*settings)


@pytest.mark.parametrize("link", ["edp", "lvds"])
@pytest.mark.parametrize("volts", RANGES)
def test_the_source_supplies_what_the_panel_takes(panelsim, link, volts):
    run = small(panelsim, link, f"limits.electrical.vdd={RANGES[volts]}").assert_clean()
    assert run.measured("electrical.vdd")[0] == pytest.approx(volts)


@pytest.mark.parametrize("volts", [1.8, 12])
def test_a_panel_with_no_range_takes_any_supply(panelsim, volts):
    run = panelsim.small_edp(f"power.vdd={volts}V").assert_clean()
    assert panelsim.check(run.folder / "trace.vcd").status == 0


def check_aux(panelsim, tmp_path, vdd, *options):
    return panelsim.check(write_vcd(tmp_path / "a.vcd", {"vdd": vdd, "aux": READ}, tail=20 * MS), *options)


@pytest.mark.parametrize("volts", [1.8, 2.5, 5.0, 12.0])
def test_with_no_panel_a_supply_is_on_at_its_own_level(panelsim, tmp_path, volts):
    overshoot = [(MS, 1.3 * volts), (MS + 10**7, volts)]
    run = check_aux(panelsim, tmp_path, [(0, 0.0), *overshoot, (40 * MS, 0.9 * volts), (45 * MS, 0.7 * volts)])
    assert [(event["text"], event["time_ps"]) for event in run.events("VDD")] == [("VDD on", MS), ("VDD off", 45 * MS)]


@pytest.mark.parametrize("nominal, volts", [(3.3, 2.9), (3.3, 2.5), (5, 3.3), (1.8, 1.5)])
def test_a_low_supply_is_not_off(panelsim, tmp_path, nominal, volts):
    limits = [f"limits.electrical.vdd={RANGES[nominal]}", "limits.power.T1=none"]
    run = check_aux(panelsim, tmp_path, [(0, 0.0), (MS, volts)], "--panel", "B116HAN05", *limits)
    assert run.rules() == {"electrical.vdd"} and run.events("VDD on")


@pytest.mark.parametrize(
    "low, high, limits",
    [
        (0.0, 1.3, ["electrical.vdd=1.7V/1.8V/1.9V", "electrical.led_en_high=none", "electrical.led_en_low=none"]),
        (0.1, 1.0, ["electrical.led_en_high=0.9V/-/2V", "electrical.led_en_low=-/-/0.3V"]),
        (1.4, 4.0, ["electrical.led_en_high=3.5V/-/5.5V", "electrical.led_en_low=-/-/1.5V"]),
    ],
)
def test_logic_in_volts_is_read_by_the_panels_levels(panelsim, tmp_path, low, high, limits):
    signals = {
        "video_valid": [(0, 0), (10 * MS, 1), (900 * MS, 0)],
        "led_en": [(0, low), (320 * MS, high), (580 * MS, low)],
    }
    settings = [f"limits.{limit}" for limit in limits]
    run = panelsim.check(write_vcd(tmp_path / "a.vcd", signals), "--panel", "B156XW04", *settings)
    assert run.measured("power.T3") + run.measured("power.T4") == [0.31, 0.32]
    assert not run.rules("error", "warning")
