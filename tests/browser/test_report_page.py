"""report.html in headless Chromium: `make browser-test`."""
import html
import json
import re
import subprocess

from PIL import Image


def chromium(folder, *options):
    return subprocess.run(
        [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--hide-scrollbars",
            "--window-size=1200,1400",
            f"--user-data-dir={folder}/profile",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            *options,
        ],
        capture_output=True,
        text=True,
        timeout=120,
        check=True,
    ).stdout


def evaluate(run, script):
    """Runs a script after the page's own, and gives what it returns. An error in either fails the test."""
    page = (run.folder / "report.html").read_text()
    assert not re.search(r"(src|href)=['\"]?(?!['\"]|data:|#)|url\(|@import", page)
    (run.folder / "probe.html").write_text(
        page.replace("<body>", "<body><script>let errors = []; onerror = e => errors.push(e)</script>")
        + f"""
        <script>const all = q => [...document.querySelectorAll(q)];
        const type = (q, value) => {{ all(q)[0].value = value; all(q)[0].dispatchEvent(new Event('input')); }};
        document.title = JSON.stringify([errors, (() => {{ {script} }})()]);</script>"""
    )
    errors, value = json.loads(
        html.unescape(
            re.search("<title>(.*?)</title>", chromium(run.folder, "--dump-dom", run.folder / "probe.html"))[1]
        )
    )
    assert not errors
    return value


def test_it_leads_with_the_cause_and_zooms_all_three_pictures(panelsim):
    run = panelsim.small_lvds("link.mapping=jeida-24")
    header, views = evaluate(
        run,
        """type('#zoom', 2);
        return [all('header')[0].innerText, all('.pane').map(pane => pane.getAttribute('viewBox'))]""",
    )
    assert header.startswith("FAIL") and "Cause: mapping" in header and views == ["24 9 16 6"] * 3
    chromium(run.folder, f"--screenshot={run.folder}/page.png", run.folder / "report.html")
    assert Image.open(run.folder / "page.png").convert("RGB").tobytes().count(b"\xff\0\0") > 20000


def test_the_aux_log_filters_by_decoded_names(panelsim):
    run = panelsim.small_edp()
    shown = evaluate(
        run, "type('.filter', 'lane_status'); return all('#aux tr').filter(row => row.offsetHeight).length - 1"
    )
    assert 0 < shown == sum("LANE_STATUS" in entry["meaning"] for entry in run.report["aux"]) < len(run.report["aux"])
    assert evaluate(run, "return all('#training tr').length - 1") == len(run.report["training"])


def test_the_power_diagram_of_a_capture_marks_the_broken_interval(panelsim):
    live = panelsim.slow_copy("B116XAN03", "power.T3=210ms", "power.T4=310ms")
    run = panelsim.check(live.folder / "trace.vcd", "--panel", "B156XW04")
    broken, outside, overflow = evaluate(
        run,
        """const edge = all('#power svg')[0].getBoundingClientRect();
        return [all('.interval.error text').map(text => text.textContent),
                all('#power text').map(text => text.getBoundingClientRect())
                    .filter(box => box.right > edge.right + 1 || box.left < edge.left - 3).length,
                document.documentElement.scrollWidth > innerWidth]""",
    )
    assert (broken, outside, overflow) == (["T3 = 210 ms (at least 300 ms)"], 0, False)
