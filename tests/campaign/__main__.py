"""Runs the random cases: `make campaign`.

ONLY takes any of the parts, links, uses and causes, with commas between. COUNT seeds from SEED are tried in each part.
KEEP=FOLDER writes the files of one case there, and prints its habits, its faults and its commands.
"""
import argparse
import functools
import os
import shlex
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from campaign import cases, figures, scoring, sim_cases, sim_scoring

SIZES = {"right": 5000, "single": 1000, "pairs": 1000, "sim-right": 1000, "sim-single": 1000}
CAUSES = {fault.cause for faults in cases.FAULTS.values() for fault in faults}


def try_seed(program, part, uses, seed):
    if part in sim_scoring.PARTS:
        return sim_scoring.try_seed(program, part, seed)
    return scoring.try_seed(program, part, seed, uses)


def is_chosen(part, seed, only):
    if part in sim_scoring.PARTS:
        link, _, cause = sim_cases.case(seed, part == "sim-single")
        causes = {cause}
    else:
        link, causes = cases.link_of(seed), {fault.cause for fault in cases.faults_of(part, seed)}
    return link in (only & set(cases.SOURCES) or {link}) and (not only & CAUSES or bool(only & causes))


def keep(program, part, seed, folder):
    if part in sim_scoring.PARTS:
        print(shlex.join([*sim_scoring.command(program, part, seed), "--out", str(folder)]))
        return
    folder.mkdir(parents=True, exist_ok=True)
    case = cases.write_case(part, seed, folder)
    habits = {name: value for name, value in vars(case.setup).items() if name not in ("mistakes", "damage")}
    print("Habits:", "; ".join(f"{name} = {value}" for name, value in habits.items()))
    for fault, causes in zip(case.faults, case.right_causes):
        print(f"Fault: {fault.name}, whose cause is {' or '.join(sorted(causes))}")
    for detail in (*case.setup.mistakes.items(), *case.setup.damage):
        print("   ", detail)
    print("Whole frames:", case.recording.whole_frames)
    for result in scoring.judge_case(program, part, seed, case, scoring.uses_of(part)):
        command = [program, *case.arguments(result.use), "--out", str(folder / "out" / result.use)]
        print(f"{result.use}: {result.outcome}. {result.kind}\n    {shlex.join(command)}")


def run(options, parts):
    uses = [use for use in cases.USES if use in options.only]
    by_part = {}
    with ProcessPoolExecutor(options.jobs) as pool:
        for part in parts:
            seeds = range(options.seed, options.seed + (options.count or SIZES[part]))
            seeds = [seed for seed in seeds if is_chosen(part, seed, options.only)]
            batches = pool.map(functools.partial(try_seed, options.program, part, uses), seeds, chunksize=4)
            by_part[part] = [result for batch in batches for result in batch]
            print(f"{part}: {len(seeds)} cases")
            figures.print_failures(by_part[part])
            sys.stdout.flush()
    print()
    met = [figures.print_figures(part, results) for part, results in by_part.items()]
    met.append(figures.print_guesses([result for results in by_part.values() for result in results]))
    if any(figures.is_failure(result) for results in by_part.values() for result in results):
        print("To look at one case: make campaign ONLY=PART SEED=N KEEP=FOLDER")
    return all(met)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--count", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", type=lambda words: set(words.replace(",", " ").split()), default=set())
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    if "sim" in options.only:
        options.only = options.only - {"sim"} | set(sim_scoring.PARTS)
    known = [*SIZES, *cases.SOURCES, *cases.USES, *sorted(CAUSES)]
    if options.only - set(known):
        parser.error(f"ONLY takes sim, {', '.join(known)}")
    parts = [part for part in SIZES if part in options.only] or list(SIZES)
    if not options.keep:
        return 0 if run(options, parts) else 1
    if len(parts) > 1:
        parser.error("KEEP needs one part in ONLY")
    keep(options.program, parts[0], options.seed, options.keep)
    return 0


if __name__ == "__main__":
    sys.exit(main())
