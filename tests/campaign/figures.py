"""Prints a campaign's failures and figures, and holds them against the targets."""
from collections import Counter, defaultdict

from campaign.scoring import GOOD

LEAST_NAMED, MOST_WRONG, LEAST_RIGHT_GUESSES = 0.99, 0.01, 0.99
SEEDS_SHOWN = 8


def is_failure(result):
    """Without both the panel and the picture, many faults cannot be told from a right design."""
    if result.outcome == "unnamed":
        return result.use in ("panel+picture", "sim")
    return result.outcome not in GOOD


def print_failures(results):
    groups = defaultdict(list)
    for result in filter(is_failure, results):
        groups[result.link, result.outcome, result.kind].append(result)
    for (link, outcome, kind), members in sorted(groups.items(), key=lambda item: (item[0][0], -len(item[1]))):
        seeds = sorted({result.seed for result in members})
        uses = ", ".join(f"{use} {count}" for use, count in Counter(result.use for result in members).items())
        listed = " ".join(map(str, seeds[:SEEDS_SHOWN])) + " ..." * (len(seeds) > SEEDS_SHOWN)
        print(f"  {link} {outcome}: {kind} [{uses}] seeds {listed}")


def shortfall(part, use, counts):
    """The target that these outcomes miss, if any."""
    total = sum(counts.values())
    if part not in ("single", "sim-single"):
        return "every case" if set(counts) - GOOD else None
    if counts["broken"] or counts["undetected"]:
        return "every fault detected, and no disagreement"
    if use in ("panel+picture", "sim") and counts["named"] < LEAST_NAMED * total:
        return f"{LEAST_NAMED:.0%} named"
    if use == "neither" and counts["wrong"] >= MOST_WRONG * total:
        return f"under {MOST_WRONG:.0%} wrong"
    return None


def print_figures(part, results):
    """Returns whether every target is met."""
    passed = True
    for use in dict.fromkeys(result.use for result in results):
        own = [result for result in results if result.use == use]
        counts = Counter(result.outcome for result in own)
        figures = ", ".join(f"{name} {count} ({count / len(own):.1%})" for name, count in counts.most_common())
        by_link = ", ".join(
            f"{link} {sum(result.outcome in GOOD for result in own if result.link == link)}/{count}"
            for link, count in sorted(Counter(result.link for result in own).items())
        )
        missed = shortfall(part, use, counts)
        print(f"{part:<11}{use:<14}{len(own):>5}: {figures} [{by_link}]" + (f"  MISSED: {missed}" if missed else ""))
        passed &= not missed
    return passed


def print_guesses(results):
    """Returns whether every kind of guess that is an error is right often enough."""
    kinds = defaultdict(list)
    for result in results:
        for rule, cause, severity, is_right in result.guesses:
            kinds[rule, cause or "no cause", severity].append((is_right, result))
    passed = True
    for (rule, cause, severity), tries in sorted(kinds.items()):
        wrong = [f"{result.part} {result.seed}" for is_right, result in tries if not is_right]
        share = 1 - len(wrong) / len(tries)
        missed = severity == "error" and share < LEAST_RIGHT_GUESSES
        print(
            f"likely     {rule}, {cause}, {severity}: right in {len(tries) - len(wrong)} of {len(tries)} ({share:.1%})"
            + (f"; wrong for {', '.join(list(dict.fromkeys(wrong))[:SEEDS_SHOWN])}" if wrong else "")
            + (f"  MISSED: {LEAST_RIGHT_GUESSES:.0%} for an error" if missed else "")
        )
        passed &= not missed
    return passed
