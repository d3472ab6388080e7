"""The user's receiver in the place of ours."""
import pytest

MAKE = (
    'make -C "$ROOT" BUILD="$BUILD" DUT_FOLDER="$PWD/dut" DUT_OPTIMISE=-O0 DUT="$PWD/{0}.sv" TOP={0} '
    '"$PWD/dut/panelsim"'
)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize("link, other, vectors", [("lvds", "B116HAN05", "0[147]"), ("edp", "B116XAN03", "2[03]")])
def test_the_templates_pass_the_vectors(example, shell, link, other, vectors):
    example("receiver")
    shell(MAKE.format(f"my_{link}_rx"))
    assert f"receiver my_{link}_rx" in shell(f'dut/panelsim sim "$ROOT/vectors/panels/{link}.ini"')
    output = shell(f'dut/panelsim regress "$ROOT"/vectors/field/{vectors}* "$ROOT/vectors/full-size/{other}.ini"')
    assert output.count("\nok ") >= 3 and "skip" in output
    assert "receiver, and" in shell(f"dut/panelsim sim {other}", 2)


def test_a_bug_in_the_receiver_is_found(example, shell, tmp_path):
    example("receiver")
    edit(tmp_path / "my_lvds_rx.sv", ".clk_i, .rst_i, .mapping_i,", ".clk_i, .rst_i, .mapping_i(2'd1),")
    shell(MAKE.format("my_lvds_rx"))
    assert "picture.bad_pixels" in shell('dut/panelsim sim "$ROOT/vectors/panels/lvds.ini"', 1)


@pytest.mark.parametrize(
    "old, new, complaint",
    [
        ("sof_o", "start_o", "lacks these ports: sof_o"),
        ("CHANNELS", "WAYS", "lacks the parameter CHANNELS"),
        ("[24*CHANNELS-1:0]", "[18*CHANNELS-1:0]", "wrong width: pixel_o"),
        ("mirror_i", "flip_i", "nothing drives the input flip_i"),
        ("endmodule", "", "does not compile"),
    ],
)
def test_a_wrong_port_list_is_named(example, shell, tmp_path, old, new, complaint):
    example("receiver")
    path = tmp_path / "my_lvds_rx.sv"
    if old != "endmodule":
        path.write_text(path.read_text().split("  // verilator lint_off")[0] + "endmodule\n")
    edit(path, old, new)
    assert complaint in shell(MAKE.format("my_lvds_rx"), 2)


@pytest.mark.parametrize(
    "old, new, status, words",
    [
        (".eol_o\n  );", ".eol_o()\n  );\n  assign eol_o = 0;", 1, "never raises eol_o"),
        (
            "endmodule",
            'always @(posedge clk_i) if (eol_o && !rst_i) $error("at %0t", $time);\nendmodule',
            2,
            "my_lvds_rx.sv:",
        ),
        (
            "endmodule",
            'wire ring = ~ring & eol_o & !rst_i;\nalways @(ring) if (rst_i) $write("%b", ring);\nendmodule',
            2,
            "the receiver cannot be simulated",
        ),
    ],
)
def test_a_receiver_that_gives_no_frame_is_explained(example, shell, tmp_path, old, new, status, words):
    example("receiver")
    edit(tmp_path / "my_lvds_rx.sv", old, new)
    shell(MAKE.format("my_lvds_rx"))
    assert words in shell('dut/panelsim sim "$ROOT/vectors/panels/lvds.ini"', status).split("panelsim: ")[-1]
