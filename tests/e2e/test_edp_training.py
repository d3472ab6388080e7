"""Training, fallback, HPD and a slow AUX, from end to end."""
import pytest


def rounds(run):
    return [
        (r["rate_mbps"], r["pattern"], r["lanes"][0]["swing"], r["lanes"][0]["pre_emphasis"], r["passed"])
        for r in run.report["training"]
    ]


def test_a_short_cable_needs_no_adjustment(panelsim):
    run = panelsim.small_edp("cable.loss=2dB").assert_clean()
    assert rounds(run) == [(5400, "TPS1", 0, 0, True), (5400, "TPS3", 0, 0, True)]


def test_a_deaf_receiver_gets_more_swing(panelsim):
    run = panelsim.small_edp("cable.loss=0", "panel.sensitivity=700mV", "panel.rate=2700").assert_clean()
    assert rounds(run) == [
        (2700, "TPS1", 0, 0, False),
        (2700, "TPS1", 1, 0, False),
        (2700, "TPS1", 2, 0, True),
        (2700, "TPS2", 2, 0, True),
    ]


def test_a_lossy_cable_falls_back_to_a_lower_rate(panelsim):
    run = panelsim.small_edp("cable.loss=13dB")
    assert run.status == 0 and run.rules("warning") == {"training.failed"}
    assert run.report["link"]["rate_mbps"] == 1620
    assert [r[0] for r in rounds(run)] == sorted((r[0] for r in rounds(run)), reverse=True)


def test_a_broken_lane_falls_back_to_fewer_lanes(panelsim):
    run = panelsim.small_edp("fault.open=lane2")
    assert run.status == 0 and "lane 2 had no clock recovery" in run.finding("training.failed")["message"]
    assert (run.report["link"]["lanes"], run.report["link"]["rate_mbps"]) == (2, 5400)


def test_it_does_not_fall_back_to_a_link_too_slow_for_the_mode(panelsim):
    run = panelsim.sim("B116HAN05", "fault.open=lane1")
    assert run.rules() == {"edp.wiring", "training.failed", "picture.missing"}
    assert {r["attempt"] for r in run.report["training"]} == {1}


@pytest.mark.parametrize("setting", ["link.rate=2160", "panel.rate=1620", "panel.lanes=2"])
def test_a_link_that_the_panel_lacks_does_not_train(panelsim, setting):
    assert "training.failed" in panelsim.small_edp("link.rate=2700", "link.lanes=4", setting).rules()


def test_training_without_the_handshake(panelsim):
    run = panelsim.small_edp("link.handshake=off").assert_clean()
    assert not [t for t in run.report["aux"] if t["request"].startswith("800102")]


def test_training_blind_fails_if_the_panel_cannot_or_the_drive_is_too_low(panelsim):
    assert "picture.missing" in panelsim.small_edp("link.handshake=off", "panel.dpcd_000=12 14 C4 01").rules()
    assert "picture.missing" in panelsim.small_edp("link.handshake=off", "link.pre_emphasis=0").rules()


def test_the_sinks_training_wait_is_kept(panelsim):
    run = panelsim.small_edp("cable.loss=0", "panel.dpcd_000=12 14 C4 41 00 00 01 00 02 00 00 00 0F 01 01")
    first, second = (r["time_ps"] for r in run.assert_clean().report["training"])
    assert second - first > 4e9


def assert_recovers(run, event):
    assert len(run.events(event)) >= 1 and len(run.events("trained")) == 2
    retrained = run.events("trained")[1]["time_ps"]
    later = [frame for frame in run.report["frames"] if frame["time_ps"] > retrained]
    assert later and all(frame["bad_pixels"] == 0 for frame in later)
    assert not run.rules() & {"picture.disagreement", "trace.mismatch", "hpd.irq"}


def test_an_interrupt_brings_retraining_with_more_drive(panelsim):
    run = panelsim.small_edp("link.rate=2700", "fault.loss=3.5dB", "fault.start=0.3ms")
    assert_recovers(run, "IRQ")
    assert "edp.symbol_errors" in run.rules()
    assert [r[3] for r in rounds(run) if r[1] == "TPS3" and r[4]] == [1, 2]


def test_a_replug_brings_a_new_edid_read_and_retraining(panelsim):
    run = panelsim.small_edp("fault.open=all", "fault.start=0.3ms", "fault.duration=4ms")
    assert_recovers(run, "HPD high")
    assert run.finding("hpd.unplug")["measured"] == pytest.approx(4e-3, rel=0.3)
    assert sum(t["request"] == "5000500f" for t in run.report["aux"]) == 16


def test_an_interrupt_with_a_good_link_changes_nothing(panelsim):
    run = panelsim.small_edp("fault.open=hpd", "fault.start=0.3ms", "fault.duration=0.6ms").assert_clean()
    assert len(run.events("IRQ")) == 1 and len(run.events("trained")) == 1
    assert any(t["request"] == "90020005" for t in run.report["aux"])


@pytest.mark.parametrize("setting, reply", [("panel.aux_defers=7", "20"), ("panel.i2c_defers=7", "80")])
def test_a_sink_that_defers(panelsim, setting, reply):
    run = panelsim.small_edp("link.rate=1620", setting).assert_clean()
    assert sum(t["reply"] == reply for t in run.report["aux"]) >= 7 * 8
    assert sum(bytes.fromhex(run.report["edid"])) % 256 == 0


def test_requests_that_go_unanswered(panelsim):
    run = panelsim.small_edp("link.aux_half_bit=850ns")
    assert {"aux.rate", "aux.no_reply"} <= run.rules()
    assert len(run.report["aux"]) >= 4 and all(t["reply"] is None for t in run.report["aux"])


def test_no_hpd(panelsim):
    assert panelsim.small_edp("fault.open=hpd").rules() == {"hpd.missing"}


def test_assr_on_a_panel_that_lacks_it(panelsim):
    run = panelsim.small_edp("link.assr=on", "panel.dpcd_000=12 14 C4 41 00 00 01 00 02 00 00 00 0F 00")
    assert run.finding("edp.scrambler")["cause"] == "scrambler-seed" and "picture.missing" in run.rules()


def test_eight_bits_to_a_six_bit_panel(panelsim):
    assert panelsim.small_edp("panel.bpc=6", "video.bpc=8").rules() == {"edp.format"}


def test_default_framing_to_a_panel_that_wants_enhanced(panelsim):
    run = panelsim.small_edp("link.framing=default", "panel.dpcd_000=12 14 C4 41 00 00 01 00 02 00 00 00 0F 03")
    assert run.status == 0 and run.rules("warning") == {"edp.framing"}


def test_a_dump_starts_afresh_when_the_source_falls_back_to_fewer_lanes(panelsim, tmp_path):
    run = panelsim.small_edp("fault.open=lane1", "--dump-link", tmp_path / "link.u16")
    report = panelsim.check(tmp_path / "link.u16").report
    assert report["link"]["lanes"] == run.report["link"]["lanes"] == 1
    assert report["frames"][0]["crc"] == run.report["frames"][0]["crc"]
