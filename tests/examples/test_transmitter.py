"""A Verilog transmitter gets its picture through the exported panel, under both simulators."""
import pytest
from PIL import Image

SIMULATORS = {
    "icarus": "iverilog -g2012 -s {top} {icarus} -o bench panel.sv {top}.sv && vvp -n bench",
    "verilator": "verilator --binary --top-module {top} {verilator} panel.sv {top}.sv && obj_dir/V{top}",
}


@pytest.mark.parametrize("simulator", SIMULATORS)
@pytest.mark.parametrize("link, bits", [("lvds", None), ("edp", 10), ("edp", 1)], ids=("lvds", "words", "serial"))
def test_transmitter(example, shell, panelsim, tmp_path, link, bits, simulator):
    example("transmitter")
    shell(f"panelsim export {link}.ini --format verilog > panel.sv")
    shell(
        SIMULATORS[simulator].format(
            top=f"{link}_tb",
            icarus=f"-Pedp_tb.LANE_BITS={bits}" if bits else "",
            verilator=f"-GLANE_BITS={bits}" if bits else "",
        )
    )
    expected = Image.new("RGB", (64, 24))
    expected.putdata([(4 * x, 8 * y, x + y) for y in range(24) for x in range(64)])
    expected.save(tmp_path / "expected.png")
    for frame in (0, 1):
        assert Image.open(tmp_path / f"frame{frame}.ppm").tobytes() == expected.tobytes()
    report = panelsim.check("panel.vcd", "--panel", f"{link}.ini", "--expect", "expected.png").assert_clean(2).report
    assert report["aux"] if link == "edp" else report["ddc"]


@pytest.mark.parametrize("panel", ("B116HAN05", "B116XAN03", "B140RW02", "B156XW04"))
def test_the_exported_file_is_silent_under_both_simulators(shell, panel):
    assert (
        shell(
            f"panelsim export {panel} --format verilog > panel.sv; verilator --lint-only -Wall --timing panel.sv; "
            "iverilog -g2012 -Wall -t null panel.sv"
        )
        == ""
    )
