"""Runs the cases of sim_cases.py through `sim`, which has our own source, the picture and the receiver RTL."""
import tempfile
from pathlib import Path

from campaign.scoring import Result, alarms, describe, judge_single, run
from campaign.sim_cases import case

PANELS = Path(__file__).resolve().parents[2] / "vectors/panels"
PARTS = ("sim-right", "sim-single")
# These mean that the product disagrees with itself, or never recovers, whatever cause it gives.
NEVER = {"picture.disagreement", "trace.mismatch", "picture.recovery"}


def command(program, part, seed):
    link, settings, _ = case(seed, part == "sim-single")
    return [program, "sim", str(PANELS / f"{link}.ini"), *(f"--set={key}={value}" for key, value in settings.items())]


def judge(cause, report):
    findings = alarms(report)
    broken = NEVER & {finding["rule"] for finding in findings}
    if broken:
        return "broken", min(broken)
    if not cause:
        if findings or len(report["frames"]) < 3:
            return "false alarm", describe(findings[0]) if findings else "missing frames"
        return "clean", ""
    outcome, kind = judge_single({cause}, report)
    return outcome if findings else "undetected", f"{cause}: {kind}"


def try_seed(program, part, seed):
    link, _, cause = case(seed, part == "sim-single")
    with tempfile.TemporaryDirectory() as folder:
        report, refusal = run([*command(program, part, seed), "--out", folder])
    return [Result(part, seed, link, "sim", *(judge(cause, report) if report else ("broken", refusal)))]
