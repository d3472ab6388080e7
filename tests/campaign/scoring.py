"""Runs `check` on a case of the second source, and holds each report against what is known to be true."""
import json
import subprocess
import tempfile
from dataclasses import dataclass, field

from campaign.cases import USES, write_case

GOOD = {"clean", "named", "both named"}


@dataclass
class Result:
    """One run. `kind` groups it with others that went wrong in the same way."""

    part: str
    seed: int
    link: str
    use: str
    outcome: str
    kind: str = ""
    guesses: list = field(default_factory=list)
    """The rule, cause and severity of each finding that is only `likely`, and whether it was right."""


def run(command):
    """The report, or else why there is none."""
    try:
        done = subprocess.run([*command, "--json"], capture_output=True, text=True, timeout=120)
    except subprocess.TimeoutExpired:
        return None, "no end in 120 s"
    if done.returncode in (0, 1):
        return json.loads(done.stdout), None
    first_line = (done.stderr.strip().splitlines() or [""])[0]
    return None, f"status {done.returncode}: " + " ".join(word for word in first_line.split() if "/" not in word)[:70]


def alarms(report):
    return [finding for finding in report["findings"] if finding["severity"] != "note"]


def describe(finding):
    return finding["rule"] + (f" ({finding['cause']})" if finding["cause"] else "")


def judge_right(case, report):
    frames = report["frames"]
    if alarms(report):
        return "false alarm", describe(alarms(report)[0])
    if any(frame["bad_pixels"] for frame in frames):
        return "false alarm", "bad pixels"
    if len(frames) < case.recording.whole_frames:
        return "false alarm", "missing frames" if frames else "no frames"
    return "clean", ""


def judge_single(right_causes, report):
    findings = alarms(report)
    wrong = [finding for finding in findings if finding["cause"] and finding["cause"] not in right_causes]
    if wrong:
        return "wrong", describe(wrong[0])
    if not findings:
        return "unnamed", "PASS"
    return ("named", "") if findings[0]["cause"] else ("unnamed", f"{findings[0]['rule']} leads, with no cause")


def judge_pair(case, report):
    findings = alarms(report)
    own = [[finding for finding in findings if finding["cause"] in causes] for causes in case.right_causes]
    for fault, other, mine, theirs in zip(case.faults, case.faults[::-1], own, own[::-1]):
        if not mine:
            return "lost", f"{fault.cause} ({fault.name}) is lost beside {other.cause}"
        # `consequence_of` names only a rule. If this fault leads with that rule itself, it may mean its own finding.
        leaders = {finding["rule"] for finding in theirs}
        leaders -= {finding["rule"] for finding in mine if not finding["consequence_of"]}
        if any(finding["consequence_of"] in leaders for finding in mine):
            return "put under", f"{fault.cause} ({fault.name}) is put under {other.cause}"
    if len(own[0]) == 1 and own[0][0] is own[1][0] and len(own[1]) == 1:
        return "lost", f"one finding for {case.faults[0].cause} and {case.faults[1].cause}"
    return "both named", ""


def guesses(case, report):
    """A guess with no cause is right if anything was wrong. A note that names no cause claims no fault."""
    right = {None}.union(*case.right_causes) if case.faults else set()
    return [
        (finding["rule"], finding["cause"], finding["severity"], finding["cause"] in right)
        for finding in report["findings"]
        if finding.get("confidence") == "likely" and (finding["cause"] or finding["severity"] != "note")
    ]


def judge(part, case, report, refusal):
    if part == "right":
        return judge_right(case, report) if report else ("false alarm", refusal)
    if part == "pairs":
        return judge_pair(case, report) if report else ("lost", refusal)
    outcome, kind = judge_single(case.right_causes[0], report) if report else ("unnamed", refusal)
    return outcome, f"{case.faults[0].cause} ({case.faults[0].name}): {kind}"


def judge_case(program, part, seed, case, uses):
    results = []
    for use in uses:
        report, refusal = run([program, *case.arguments(use), "--out", str(case.folder / "out" / use)])
        verdict = judge(part, case, report, refusal)
        results.append(Result(part, seed, case.setup.link, use, *verdict, guesses(case, report) if report else []))
    return results


def uses_of(part):
    return list(USES)[:1] if part == "pairs" else list(USES)


def try_seed(program, part, seed, uses=None):
    with tempfile.TemporaryDirectory() as folder:
        return judge_case(program, part, seed, write_case(part, seed, folder), uses or uses_of(part))
