"""Runs the random cases: `make campaign`. Prints a command for each that goes wrong."""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from campaign.cases import case

PANELS = Path(__file__).resolve().parents[2] / "vectors/panels"


def problems(program, seed, faulty):
    """Which of "false alarm", "undetected", "wrong cause", "disagreement" and "no recovery" a case has."""
    link, settings, cause = case(seed, faulty)
    command = [
        program,
        "sim",
        str(PANELS / f"{link}.ini"),
        *(f"--set={key}={value}" for key, value in settings.items()),
    ]
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run([*command, "--json", "--out", folder], capture_output=True, text=True, timeout=120)
    if run.returncode not in (0, 1):
        return {"no report"}, f"{run.stderr} {shlex.join(command)}"
    report = json.loads(run.stdout)
    findings = [finding for finding in report["findings"] if finding["severity"] != "note"]
    rules = {finding["rule"] for finding in findings}
    found = {
        "false alarm": not faulty and (findings or len(report["frames"]) < 3),
        "undetected": faulty and not findings,
        "wrong cause": faulty and findings and findings[0]["cause"] != cause,
        "disagreement": rules & {"picture.disagreement", "trace.mismatch"},
        "no recovery": "picture.recovery" in rules,
    }
    told = [(finding["rule"], finding["cause"]) for finding in findings[:3]]
    return {name for name in found if found[name]}, f"wanted {cause}, got {told}: {shlex.join(command)}"


def main(program, count, first):
    passed = True
    for faulty in (False, True):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(lambda seed: problems(program, seed, faulty), range(first, first + count)))
        for seed, (found, story) in enumerate(results, first):
            if found:
                print(f"seed {seed}: {', '.join(sorted(found))}: {story}")
        totals = {name: sum(name in found for found, _ in results) for name in set().union(*(r[0] for r in results))}
        print(f"{count} {'cases with one fault' if faulty else 'legal cases'}: {totals or 'no problem'}", flush=True)
        passed &= totals.pop("wrong cause", 0) <= 0.05 * count and not totals
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))
