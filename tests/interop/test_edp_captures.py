"""Other transmitters' main links, into the C monitor and into the RTL."""
import json
import os
from pathlib import Path

import pytest
from PIL import Image

EXPECTED = json.loads((Path(os.environ["DATA"]) / "edp/expected.json").read_text())


@pytest.mark.parametrize("receiver", [[], ["--rtl"]], ids=["monitor", "rtl"])
@pytest.mark.parametrize("name", EXPECTED)
def test_capture(panelsim, data, name, receiver):
    expected = EXPECTED[name]
    picture = data / f"edp/{name}.png"
    is_rgb = expected["format"] == "RGB"
    run = panelsim.check(
        data / f"edp/{name}.u16.xz",
        f"link.rate={expected['link_rate_mbps']}",
        *receiver,
        *(["--expect", picture] if is_rgb else []),
    )
    link, msa = run.report["link"], run.report["msa"]
    assert (link["lanes"], link["assr"]) == (expected["lanes"], expected["scrambler_seed"] == "0xFFFE")
    assert link["framing"] == ("enhanced" if expected["enhanced_framing"] else "default")
    fields = (
        "mvid",
        "nvid",
        "h_total",
        "v_total",
        "h_start",
        "v_start",
        "h_sync_low",
        "h_sync",
        "v_sync_low",
        "v_sync",
        "width",
        "height",
        "misc0",
        "misc1",
    )
    assert [msa[field] for field in fields] == list(expected["msa"].values())
    timing = run.report["timing"]
    assert (timing["h_total"], timing["v_total"], timing["v_active"]) == (
        expected["msa"]["Htotal"],
        expected["msa"]["Vtotal"],
        expected["height"],
    )
    if not is_rgb:
        assert run.rules() == {"edp.format"} and "YCbCr 4:2:2" in run.finding("edp.format")["message"]
        assert not run.report["frames"]
        return
    assert run.status == 0
    # The first MSA follows the first frame. The monitor goes back for that frame, and --rtl must not lose it.
    assert [frame["bad_pixels"] for frame in run.report["frames"]] == [0, 0]
    assert ("picture.disagreement" in run.report["checked"]) == bool(receiver)
    assert run.picture().tobytes() == Image.open(picture).convert("RGB").tobytes()


def test_aux_capture(panelsim, data):
    lines = [line.split("#")[0].split() for line in (data / "aux/hamsternz_aux.txt").read_text().splitlines()]
    expected = ["".join(words[2:]).lower() for words in lines if words]
    run = panelsim.check(data / "aux/hamsternz_aux.vcd")
    assert run.status == 0
    assert [t[side] for t in run.report["aux"] for side in ("request", "reply")] == expected
