"""The supplies and the backlight's pins.

The limits are those of the AUO datasheets in src/panel/profiles, but for the two intervals during which video must
run. Those are half a frame here, since a fifth of a second of video would take gigabytes.
"""
from second_source.setups import MS, chance, weighted

VDD_VOLTS, VLED_VOLTS = 3.3, 12.0
PWM_HZ, LEAST_DUTY = (500, 25000), 0.05

# For each interval: its rule on LVDS and on eDP, and its limits in ms on each.
RULES = {
    "vdd_rise": (("T1", 0.5, 10), ("T1", 0.5, 10)),
    "vdd_to_link": (("T2", 0, 50), None),
    "vdd_to_hpd": (None, ("T3", 0, 200)),
    "link_to_vdd_off": (("T5", 0, 50), ("T10", 0, 500)),
    "vdd_fall": (("T6", 0, 10), ("T11", None, 10)),
    "vdd_off": (("T7", 500, None), ("T12", 500, None)),
    "vled_rise": (("T12", 0.5, 10), ("T13", 0.2, 10)),
    "vled_to_pwm": (("T8", 10, None), ("T14", 0, None)),
    "pwm_to_enable": (("T9", 10, 180), ("T15", 0, None)),
    "disable_to_pwm_end": (("T10", 10, 180), ("T16", 0, None)),
    "pwm_end_to_vled_off": (("T11", 10, None), ("T17", 0, None)),
}
VIDEO_RULES = {"lvds": ("T3", "T4"), "edp": ("T8", "T9")}


def power_habits(pick):
    """PWM starts after VDD and stops before it, so the link's intervals are longer than the backlight's."""
    ranges_ms = {
        "vdd_rise": (0.6, 9),
        "vdd_to_link": (24, 48),
        "vdd_to_hpd": (22, 190),
        "link_to_vdd_off": (26, 48),
        "vdd_fall": (0.5, 9),
        "vdd_off": (510, 900),
        "vled_rise": (0.6, 9),
        "vled_to_pwm": (11, 30),
        "pwm_to_enable": (12, 20),
        "disable_to_pwm_end": (13, 20),
        "pwm_end_to_vled_off": (13, 30),
    }
    return {
        "supplies": weighted(pick, {None: 5, "bits": 3, "volts": 2}),
        "backlight": chance(pick, 0.4),
        "reboots": chance(pick, 0.15),
        "pwm_hz": round(pick.uniform(1000, 20000)),
        "duty": pick.choice((1, 0.5, round(pick.uniform(0.07, 0.97), 2))),
        "intervals": {name: round(pick.uniform(*span), 2) * MS for name, span in ranges_ms.items()},
    }


def limits(setup):
    def milliseconds(value):
        return "-" if value is None else f"{value:.6f} ms"

    rules = [rules[setup.link == "edp"] for rules in RULES.values()]
    rules += [(name, setup.mode.frame_ps / 2 / MS, None) for name in VIDEO_RULES[setup.link]]
    return {
        **{f"power.{rule[0]}": f"{milliseconds(rule[1])} / - / {milliseconds(rule[2])}" for rule in rules if rule},
        "electrical.driven_while_off": "- / - / -",
        "electrical.vdd": "3 V / 3.3 V / 3.6 V",
        "electrical.vled": "5 V / 12 V / 21 V",
        "backlight.pwm_hz": f"{PWM_HZ[0]} Hz / - / {PWM_HZ[1]} Hz",
        "backlight.duty": f"{100 * LEAST_DUTY:.0f} / - / 100",
    }


def vdd_on_time(setup):
    """When VDD reaches 90 %. What comes before leaves room for VLED, a DDC read and an earlier power cycle."""
    return 90 * MS + (setup.intervals["vdd_off"] if setup.reboots else 0)


def earlier_vdd_off_time(setup):
    """When VDD fell through 90 % before a reboot. The off time runs between the 10 % points."""
    ramps = setup.intervals["vdd_rise"] + setup.intervals["vdd_fall"] if setup.supplies == "volts" else 0
    return vdd_on_time(setup) - setup.intervals["vdd_off"] - ramps


def first_time(setup):
    """The earliest that a capture begins: just before VDD goes for a reboot, or well before it first comes."""
    return earlier_vdd_off_time(setup) - 2 * MS if setup.reboots else 0


def switch(capture, setup, role, volts, at, rising, ramp_ps):
    """`at` is the 90 % point, and `ramp_ps` runs from 10 % to 90 %."""
    if setup.supplies != "volts":
        capture.set(role, at, b"1" if rising else b"0")
        return
    steps = [volts * (step if rising else 200 - step) / 200 for step in range(201)]
    capture.volts(role, steps, at - ramp_ps / 0.8 * (0.9 if rising else 0.1), ramp_ps / 0.8 / 200)


def declare_supply(capture, setup, role, volts):
    if setup.supplies == "volts":
        capture.declare_slow(role, is_real=True)
        capture.volts(role, [volts], -1e13, 1)
    else:
        capture.declare_slow(role, b"1" if volts else b"0")


def record_backlight(capture, setup, lit, dark):
    interval = setup.intervals
    capture.declare_slow("pwm")
    capture.declare_slow("led_en")
    if setup.supplies:
        declare_supply(capture, setup, "vled", 0)
    if lit is None:
        return
    pwm_start, pwm_end = lit - interval["pwm_to_enable"], dark + interval["disable_to_pwm_end"]
    period = 1e12 / setup.pwm_hz
    cycles = max(1, int((pwm_end - pwm_start) / period))
    high = round(200 * setup.duty)
    capture.drive("pwm", (b"1" * high + b"0" * (200 - high)) * cycles + b"0", pwm_start, period / 200)
    capture.set("led_en", lit, b"1")
    capture.set("led_en", dark, b"0")
    if setup.supplies:
        switch(capture, setup, "vled", VLED_VOLTS, pwm_start - interval["vled_to_pwm"], True, interval["vled_rise"])
        switch(capture, setup, "vled", VLED_VOLTS, pwm_end + interval["pwm_end_to_vled_off"], False, 3 * MS)


def record_power(capture, setup, lit, dark, link_end):
    """Records the pins around a backlight that is on from `lit` to `dark`. Returns when VDD goes off."""
    interval = setup.intervals
    vdd_off = link_end + interval["link_to_vdd_off"]
    if setup.supplies:
        declare_supply(capture, setup, "vdd", VDD_VOLTS if setup.reboots else 0)
        if setup.reboots:
            switch(capture, setup, "vdd", VDD_VOLTS, earlier_vdd_off_time(setup), False, interval["vdd_fall"])
        switch(capture, setup, "vdd", VDD_VOLTS, vdd_on_time(setup), True, interval["vdd_rise"])
        switch(capture, setup, "vdd", VDD_VOLTS, vdd_off, False, interval["vdd_fall"])
    if setup.backlight:
        record_backlight(capture, setup, lit, dark)
    return vdd_off


def backlight_times(pick, setup, earliest_video, sure_video, video_end):
    """When the backlight goes on and off. Receivers may place the start of video anywhere between the first two."""
    frame = setup.mode.frame_ps
    lit = sure_video + pick.uniform(0.55, 0.7) * frame
    dark = video_end - pick.uniform(0.6, 0.8) * frame
    if "lit_early" in setup.mistakes:
        lit = earliest_video + setup.mistakes["lit_early"] * frame
    if "dark_late" in setup.mistakes:
        dark = video_end - setup.mistakes["dark_late"] * frame
    return lit, dark
