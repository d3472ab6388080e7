"""Real laptops' EDIDs, against what edid-decode made of them."""
import csv
import json
import os
import random
from pathlib import Path

import pytest

TABLE = Path(__file__).resolve().parents[2] / os.environ["DATA"] / "edid/laptop-panels.tsv"
ROWS = list(csv.DictReader(TABLE.open(), delimiter="\t"))
FIELDS = {
    "h_active": "width",
    "v_active": "height",
    **{f"{a}_{b}": f"{a}_{b}" for a in "hv" for b in ("front", "sync", "back")},
}


def sample():
    pick = random.Random(1)
    kinds = [
        (4, lambda row: row["width"] == "1366"),
        (3, lambda row: int(row["width"]) >= 3840),
        (3, lambda row: "negative" in row["oddities"]),
        (4, lambda row: "extension" in row["oddities"]),
        (2, lambda row: "first-descriptor" in row["oddities"]),
        (14, lambda row: True),
    ]
    return [row for count, wanted in kinds for row in pick.sample([row for row in ROWS if wanted(row)], count)]


@pytest.mark.parametrize("part", range(2))
def test_every_timing(panelsim, tmp_path, part):
    assert len(ROWS) > 1000
    for number, row in enumerate(ROWS[part::2]):
        (tmp_path / "edid").write_bytes(bytes.fromhex(row["hex"]) if number % 2 else row["hex"].encode())
        shown = panelsim("show", "edid", "--json")
        assert shown.status == 0, (row["id"], shown.stderr)
        timing = json.loads(shown.stdout)["timing"]
        assert timing["pixel_clock_hz"] == 1000 * int(row["pixel_clock_khz"]), row["id"]
        assert {key: timing[key] for key in FIELDS} == {key: int(row[FIELDS[key]]) for key in FIELDS}, row["id"]


@pytest.mark.parametrize("row", sample(), ids=lambda row: row["id"])
def test_it_simulates_or_is_too_fast_for_the_link(panelsim, tmp_path, row):
    (tmp_path / "edid").write_text(row["hex"])
    run = panelsim.sim("edid", "video.frames=1", "power.T8=1ms")
    if int(row["pixel_clock_khz"]) * 24 > 4 * 5.4e6 * 0.8:
        run.assert_refused("bandwidth")
    else:
        run.assert_clean(1)
