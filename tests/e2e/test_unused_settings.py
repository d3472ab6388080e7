"""A setting that would do nothing is refused, since the run would pass for the wrong reason."""
import pytest


@pytest.mark.parametrize(
    "link, setting, words",
    [
        ("lvds", "fault.reply=nack", "fault.reply is for eDP"),
        ("lvds", "fault.source=wrong-seed", "only the mistakes"),
        ("edp", "link.mapping=jeida-24", "link.mapping is for LVDS"),
        ("edp", "fault.latch_up=on", "limits.power.T12"),
        ("edp", "limits.aux.rate=600ns/-/700ns", "cannot change this rule"),
        ("lvds", "limits.timing.clock=110/120/130", "needs its unit"),
        ("edp", "panel.dpcd_000=11 10 82", "06, 0A or 14"),
    ],
)
def test_sim(panelsim, root, link, setting, words):
    panelsim.sim(root / f"vectors/panels/{link}.ini", setting).assert_refused(words)


def test_check(panelsim):
    panelsim.check("trace.vcd", "power.T3=200ms").assert_refused("limits.power.T3")
