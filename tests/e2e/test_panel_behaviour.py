"""What the panels do, and what a person would see."""
import pytest
from PIL import Image

AUX_BACKLIGHT = "panel.dpcd_700=01 87 06"


def test_the_same_settings_suit_one_panel_and_not_another(panelsim):
    panelsim.sim("B116XAN03", "power.T3=210ms").assert_clean()
    assert panelsim.sim("B156XW04", "power.T3=210ms").rules() == {"power.T3"}
    panelsim.slow_copy("B140RW02", "backlight.pwm_hz=5000").assert_clean()
    assert panelsim.slow_copy("B156XW04", "backlight.pwm_hz=5000").rules() == {"backlight.pwm_hz"}
    cycled = panelsim.sim("B116HAN05", "power.T12=100ms")
    assert cycled.rules() == {"power.T12"} and len(cycled.events("VDD on")) == 2


@pytest.mark.parametrize(
    "number, advised", [(13, 0.5), (14, 10), (15, 10), (16, 10), (17, 10), (18, 0.5), (19, 5), (20, 5)]
)
def test_the_notes_give_warnings(panelsim, number, advised):
    panelsim.slow_copy("B116HAN05", "backlight.pwm_hz=1k", f"power.T{number}={advised + 0.05}ms").assert_clean()
    run = panelsim.slow_copy("B116HAN05", "backlight.pwm_hz=1k", f"power.T{number}={advised - 0.05}ms")
    assert run.status == 0 and run.rules("warning") == {f"power.T{number}"}


def test_the_intervals_that_have_no_limit_are_measured(panelsim):
    run = panelsim.slow_copy("B116HAN05", "power.T4=20ms", "power.T5=6ms", "power.T6=3ms").assert_clean()
    assert [run.measured(f"power.T{n}")[0] for n in (4, 5, 6)] == pytest.approx([0.020, 0.006, 0.003], abs=0.0008)
    assert {"power.T4", "power.T5", "power.T6"} <= {entry["rule"] for entry in run.report["not_checked"]}


@pytest.mark.parametrize("panel, off_time", [("B116HAN05", "power.T12"), ("B140RW02", "power.T7")])
def test_several_power_cycles(panelsim, panel, off_time):
    run = panelsim.slow_copy(panel, "power.cycles=3").assert_clean()
    assert len(run.measured("power.T1")) == 3 and len(run.measured(off_time)) == 2
    assert run.seen() == ["dark", "picture"] * 3 + ["dark"]


def test_an_aux_only_cycle(panelsim):
    run = panelsim.slow_copy("B116HAN05", "power.aux_only_cycle=on").assert_clean()
    assert [len(run.measured(f"power.T{n}")) for n in (3, 10, 11, 12)] == [2, 1, 2, 1]
    assert panelsim.slow_copy("B116HAN05", "power.aux_only_cycle=on", "power.T12=499ms").rules() == {"power.T12"}


@pytest.mark.parametrize(
    "panel, settings, what",
    [
        ("B116XAN03", ["power.T2=-5ms"], "the link"),
        ("B116XAN03", ["power.T5=-5ms"], "the link"),
        ("B116HAN05", ["power.T16=30ms", "power.T9=0", "power.T10=5ms"], "PWM"),
    ],
)
def test_signals_driven_without_vdd(panelsim, panel, settings, what):
    assert panelsim.slow_copy(panel, *settings).finding("electrical.driven_while_off")["message"].startswith(what)


@pytest.mark.parametrize(
    "panel, settings, seen",
    [
        ("B116HAN05", ["power.T8=-2ms", "power.T9=-2ms"], ["black", "picture", "black"]),
        ("B116HAN05", ["power.T8=-2ms", "power.T9=-2ms", "panel.black_video=off"], ["garbage", "picture", "garbage"]),
        ("B116HAN05", ["pin.aging=on"], ["self-test"]),
        (
            "B116XAN03",
            ["power.T3=-20ms", "power.T4=-20ms"],
            ["black glass", "garbage", "picture", "garbage", "black glass"],
        ),
        ("B156XW04", ["power.T3=-20ms", "power.T4=-1ms"], ["white glass", "garbage", "picture", "garbage"]),
        ("B156XW04", ["video.mode=1 30 36 40 48 8 9 10 12"], ["garbage"]),
        ("B156XW04", ["backlight.duty=0"], []),
    ],
)
def test_what_is_seen(panelsim, panel, settings, seen):
    assert [what for what in panelsim.slow_copy(panel, *settings).seen() if what != "dark"] == seen


def test_lost_video_turns_black_and_comes_back(panelsim):
    run = panelsim.slow_copy("B116HAN05", "fault.open=lane0", "fault.start=2ms", "fault.duration=1ms")
    appearances = [appearance for appearance in run.report["seen"] if appearance["what"] != "wrong picture"]
    assert [appearance["what"] for appearance in appearances] == ["dark", "picture", "black", "picture", "dark"]
    assert 0 <= appearances[2]["time_ps"] - run.events("video")[0]["time_ps"] - 2e9 < 64e9


def test_polling_aux_before_hpd_does_no_harm(panelsim):
    run = panelsim.slow_copy("B116HAN05", "link.hpd_wait=0").assert_clean()
    assert sum(t["reply"] is None for t in run.report["aux"]) > 100


def test_sleep_and_wake(panelsim):
    run = panelsim.slow_copy("B116HAN05", "link.sleep=5ms", "panel.wake_delay=1ms").assert_clean()
    assert [t["request"][-2:] for t in run.report["aux"] if t["request"].startswith("800600") and t["reply"]] == [
        "01",
        "02",
        "01",
        "02",
    ]
    assert run.seen() == ["dark", "picture", "black", "picture", "dark"] and len(run.events("trained")) == 2


def test_backlight_through_the_dpcd(panelsim):
    run = panelsim.slow_copy("B116HAN05", AUX_BACKLIGHT, "backlight.control=aux", "backlight.duty=40").assert_clean()
    assert run.seen() == ["dark", "picture", "dark"] and run.report["backlight"]["duty"] == 40
    refused = panelsim.slow_copy("B116HAN05", "backlight.control=aux")
    assert refused.rules() == {"backlight.control"} and refused.seen() == ["dark"]


def test_the_self_test_starts_white(panelsim):
    run = panelsim.slow_copy("B116XAN03", "pin.aging=on", "video.pattern=black")
    assert run.picture("glass.png").getcolors() == [(32 * 8, (255, 255, 255))]
    panelsim.slow_copy("B140RW02", "pin.aging=on").assert_refused("pin.aging", "no such pin")


@pytest.mark.parametrize("level, duty", [(0, 55), (128, 70), (255, 85)])
def test_dynamic_contrast(panelsim, tmp_path, level, duty):
    Image.new("RGB", (32, 8), (level,) * 3).save(tmp_path / "flat.png")
    run = panelsim.slow_copy("B156XW04", "video.image=flat.png", "pin.dcr_en=on", "pin.img_en=on").assert_clean()
    assert run.report["backlight"]["dcr_duty"] == duty and run.report["straps"]["img_en"]
    assert run.picture("glass.png") == run.picture()


@pytest.mark.parametrize(
    "panel, duty, nits",
    [
        ("B116XAN03", 38 / 2.55, 60),
        ("B116XAN03", 229 / 2.55, 400),
        ("B140RW02", 72 / 2.55, 60),
        ("B140RW02", 100, 208),
        ("B156XW04", 50, None),
    ],
)
def test_brightness_from_the_edid(panelsim, panel, duty, nits):
    light = panelsim.slow_copy(panel, f"backlight.duty={duty}").report["backlight"]
    assert (light["duty"], light["nits"]) == (pytest.approx(duty, abs=0.01), nits)


def test_explain(panelsim):
    text = panelsim("explain", "POWER.t3").stdout
    assert all(part in text for part in ("Meaning:", "Source:", "Usual fix:", "at least 300 ms"))
    assert "edp.bandwidth" in panelsim("explain").stdout
    panelsim("explain", "power.T33").assert_refused("nearest is power.T3")
