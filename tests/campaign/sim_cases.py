"""Seeded cases for `sim`: a legal configuration, and one fault in it with the cause that should be named."""
import random

MAPPINGS = ("jeida-18", "jeida-24", "vesa-24")


def modeline(clock, width, h_blank, height, v_blank):
    return (
        f"{clock:.2f} {width} {width + 2} {width + 4} {width + h_blank} "
        f"{height} {height + 1} {height + 2} {height + v_blank}"
    )


def legal_lvds(pick):
    channels, clock = pick.choice((1, 2)), pick.uniform(40, 85)
    margin = (1e6 / clock / 1.02 / 7 - 700) / 2
    settings = {
        "panel.channels": channels,
        "panel.mapping": pick.choice(MAPPINGS),
        "panel.mirror": pick.choice(("on", "off")),
        "panel.mode": modeline(
            clock * channels,
            2 * pick.randint(100, 300),
            2 * pick.randint(12, 60),
            pick.randint(24, 60),
            pick.randint(4, 12),
        ),
        "link.syncs": pick.choice(("on", "off")),
        "link.clock_shape": pick.choice(("4:3", "3:4")),
        "link.spread": pick.choice((0, 0.5, 2)),
        "cable.jitter": f"{pick.uniform(0, 0.4 * margin):.0f}ps",
        "cable.channel_skew": f"{pick.uniform(-2, 2) * 1e3 / clock:.1f}ns" if channels == 2 else 0,
    }
    for pair in data_pairs(settings):
        settings[f"cable.{pair}_skew"] = f"{pick.uniform(-0.5, 0.5) * margin:.0f}ps"
    return settings


def legal_edp(pick):
    lanes, rate, bpc = pick.choice((1, 2, 4)), pick.choice((1620, 2700, 5400)), pick.choice((6, 8))
    clock = min(pick.uniform(0.2, 0.85) * lanes * rate * 0.8 / (3 * bpc), 600)
    return {
        "panel.lanes": lanes,
        "panel.rate": rate,
        "video.bpc": bpc,
        "panel.mode": modeline(
            clock,
            pick.randint(600, 1000),
            8 + int(pick.uniform(900, 1600) * clock / rate),
            pick.randint(8, 24),
            pick.randint(3, 8),
        ),
        "panel.dpcd_000": "11 0A 82 41 00 00 01 00 02 00 00 00 0F 01 00",
        "panel.aux_defers": pick.choice((0, 0, 0, 1)),
        "panel.i2c_defers": pick.choice((0, 0, 2)),
        "panel.i2c_burst": pick.choice((16, 16, 7)),
        "cable.loss": f"{pick.uniform(0, 7):.1f}",
        "link.tu_size": pick.randint(32, 64),
        "link.aux_half_bit": f"{pick.randint(420, 580)}ns",
        "link.aux_preamble": pick.randint(26, 32),
        "link.framing": pick.choice(("default", "enhanced")),
        "link.clocking": pick.choice(("asynchronous", "synchronous")),
        **{f"link.{switch}": pick.choice(("on", "off")) for switch in ("assr", "downspread", "packets")},
    }


def data_pairs(settings):
    return [
        f"d{pair}{suffix}"
        for suffix in ("", "_b")[: settings["panel.channels"]]
        for pair in range(3 if settings["panel.mapping"] == "jeida-18" else 4)
    ]


def passing(pick, fault):
    """One in three cable faults comes and goes while the video runs."""
    return {**fault, "fault.start": "0.6ms", "fault.duration": "1.5ms"} if pick.random() < 1 / 3 else fault


def lvds_faults(pick, settings):
    pairs, mapping = data_pairs(settings), settings["panel.mapping"]
    slot = 1e6 * settings["panel.channels"] / float(settings["panel.mode"].split()[0]) / 7
    # jeida-18 and jeida-24 differ only in the lowest bits, and each shows the other's picture.
    other = pick.choice(MAPPINGS[:2]) if mapping == "vesa-24" else "vesa-24"
    faults = [
        ("mapping", {"link.mapping": other}),
        ("mirror", {"link.mirror": "off" if settings["panel.mirror"] == "on" else "on"}),
        ("pair-inverted", passing(pick, {"fault.invert": pick.choice(pairs)})),
        ("pair-inverted", {"fault.invert": "clk"}),
        ("lanes-swapped", passing(pick, {"fault.swap": ",".join(pick.sample(pairs, 2))})),
        ("lanes-swapped", {"fault.reverse": "on"}),
        ("lane-stuck", passing(pick, {pick.choice(("fault.open", "fault.stuck")): pick.choice(pairs)})),
        ("skew", passing(pick, {"fault.wires": pick.choice(pairs), "fault.slip": 1})),
        (
            "skew",
            {"fault.wires": pairs[1], "cable.d1_skew": 0, "fault.skew": f"{pick.choice((-0.5, 0.5)) * slot:.0f}ps"},
        ),
        ("bit-errors", {"fault.wires": pick.choice(pairs[:2]), "fault.error_rate": 1e-3}),
        ("channels", {"link.channels": 3 - settings["panel.channels"], "cable.jitter": 0}),
        ("corrupt-edid", {"fault.edid_byte": pick.randint(8, 120)}),
        ("supply-off", {"fault.source": "early-edid"}),
    ]
    return faults + [("channels-swapped", passing(pick, {"fault.cross_channels": "on"}))] * (len(pairs) > 4)


def edp_faults(pick, settings):
    lanes = [f"lane{lane}" for lane in range(settings["panel.lanes"])]
    during_video = {"fault.wires": pick.choice(lanes), "fault.start": "0.3ms", "fault.duration": "1.2ms"}
    faults = [
        ("pair-inverted", passing(pick, {"fault.invert": pick.choice(lanes)})),
        ("lane-stuck", passing(pick, {pick.choice(("fault.open", "fault.stuck")): pick.choice(lanes)})),
        ("bit-errors", {**during_video, "fault.error_rate": 2e-5}),
        ("unplugged", {"fault.open": "all", "fault.start": "0.3ms", "fault.duration": "4ms"}),
        ("aux-noise", {"fault.aux_noise": 30}),
        ("aux-timing", {"fault.aux_asymmetry": f"{pick.randint(25, 40)}ns"}),
        ("deaf-aux", {"fault.reply": "silent"}),
        ("defer", {"fault.reply": "defer"}),
        ("nack", {"fault.reply": "nack"}),
        ("short-reply", {"fault.reply": "empty", "fault.reply_to": "dpcd"}),
        ("corrupt-edid", {"fault.edid_byte": pick.randint(8, 120)}),
        ("aux-before-hpd", {"link.hpd_wait": "2ms", "panel.hpd_delay": "60ms"}),
        ("unsupported-rate", {"link.rate": pick.choice((2160, 2430, 3240, 4320))}),
        ("adjust-ignored", {"fault.source": "ignores-adjust", "cable.loss": 13}),
        ("format", {"panel.bpc": 6, "video.bpc": 8} if settings["video.bpc"] == 8 else None),
        *(
            (cause, {"fault.source": mistake})
            for cause, mistake in (
                ("scrambler-seed", "wrong-seed"),
                ("framing", "wrong-framing"),
                ("mvid", "wrong-mvid"),
                ("msa", "wrong-msa"),
                ("msa", "no-msa"),
                ("vbid", "bad-vbid"),
                ("asleep", "never-wakes"),
                ("supply-off", "early-edid"),
                ("training-order", "stays-in-training"),
            )
        ),
    ]
    if len(lanes) > 1:
        faults += [
            ("lanes-swapped", {"fault.swap": ",".join(pick.sample(lanes, 2))}),
            ("lanes-swapped", {"fault.reverse": "on"}),
        ]
    return [fault for fault in faults if fault[1]]


def case(seed, faulty):
    """The link, the settings, and the cause that should lead."""
    pick = random.Random(2 * seed + faulty)
    link = pick.choice(("edp", "lvds"))
    settings = (legal_edp if link == "edp" else legal_lvds)(pick)
    settings.update({"run.seed": seed, "video.pattern": pick.choice(("testcard", "noise"))})
    cause, fault = pick.choice((edp_faults if link == "edp" else lvds_faults)(pick, settings)) if faulty else (None, {})
    return link, {**settings, **fault}, cause
