"""Real DDC and AUX traffic, and other tools' VCD dialects."""
import json
import os
import subprocess
from pathlib import Path

import pytest

from support.captures import aux_edges, write_vcd

DATA = Path(os.environ["DATA"]).resolve()


def files(pattern):
    return pytest.mark.parametrize("path", sorted(DATA.glob(pattern)), ids=lambda path: path.name)


@files("ddc/*.edid")
@pytest.mark.parametrize("form", [".vcd", ".sr", ".csv"])
def test_ddc(panelsim, tmp_path, path, form):
    capture = path.with_suffix(form)
    if form == ".csv":
        capture = tmp_path / "export.csv"
        subprocess.run(["sigrok-cli", "-i", path.with_suffix(".sr"), "-O", "csv", "-o", capture], check=True)
    run = panelsim.check(capture)
    assert run.status == 0 and bytes.fromhex(run.report["edid"]) == path.read_bytes()


@files("vcd/*.vcd")
def test_dialect(panelsim, path):
    listed = panelsim("check", path, "--list-signals")
    assert listed.status == 0 and len(listed.stdout.splitlines()) == path.read_text(errors="replace").split().count(
        "$var"
    )
    run = panelsim.check(path)
    assert run.status == 0 or "no panel link" in run.stderr, run.stderr


@pytest.mark.parametrize("log, reply_rate", [("aux_viewsonic_saleae.txt", 1.038), ("aux_usbc_sniffer.txt", 1)])
def test_real_aux_log(panelsim, tmp_path, log, reply_rate):
    changes, expected = [(0, 0)], []
    for words in (line.split("#")[0].split() for line in (DATA / "aux" / log).read_text().splitlines()):
        message = bytes.fromhex("".join(words[2:]))
        if message:
            start = max(changes[-1][0] + 8e6, 0 if words[0] == "-" else float(words[0]) * 1e6)
            changes += aux_edges(message, start, 500_000 / (reply_rate if words[1] == "<" else 1), zeros=16)
            expected.append((words[1], message.hex()))
    run = panelsim.check(write_vcd(tmp_path / "log.vcd", {"la.probe": changes}, tail=10**7))
    assert [
        (mark, t[side]) for t in run.report["aux"] for mark, side in ((">", "request"), ("<", "reply")) if t[side]
    ] == expected
    assert run.status == 0, run.stdout


@files("../datasheets/*.edid.hex")
def test_the_profile_has_the_datasheets_edid(panelsim, path):
    shown = json.loads(panelsim("show", path.name.split(".")[0], "--json").stdout)
    assert shown["edid"] == "".join(path.read_text().split())
