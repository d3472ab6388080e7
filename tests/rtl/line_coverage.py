"""Sums the counts that a coverage build leaves, and lists the RTL's lines that never ran: `make coverage`."""
import collections
import re
import sys
from pathlib import Path

TARGET_PERCENT = 95
counts = collections.Counter()
for path in Path(sys.argv[1]).iterdir():
    for key, count in re.findall(r"^C '(.*)' (\d+)$", path.read_text(), re.MULTILINE):
        fields = dict(field.split("\2", 1) for field in key.split("\1")[1:])
        counts[fields["f"], int(fields["l"]), fields["n"], fields["o"], fields.get("S", "")] += int(count)

lines = collections.defaultdict(list)
for (name, line, _, _, spans), count in counts.items():
    for span in spans.split(",") if spans else [str(line)]:
        ends = [int(end) for end in span.split("-")]
        for number in range(ends[0], ends[-1] + 1):
            lines[name, number].append(count)
missed = sorted(place for place in lines if not any(lines[place]))
for name, number in missed:
    print(f"{name}:{number}: {Path(name).read_text().splitlines()[number - 1].strip()}")
percent = 100 * (1 - len(missed) / len(lines))
print(
    f"{len(lines) - len(missed)} of {len(lines)} RTL lines ran: {percent:.1f} %. "
    f"Blocks and branches: {sum(map(bool, counts.values()))} of {len(counts)}"
)
sys.exit(percent < TARGET_PERCENT)
