import subprocess

from support import known_answers


def test_the_known_answer_files_are_current_and_load_in_verilog(tmp_path):
    for name, text in known_answers.files().items():
        assert (known_answers.FOLDER / name).read_text() == text
        rows = text.splitlines()[1:]
        (tmp_path / "load.v").write_text(
            f"""module load; reg [79:0] rows[1:{len(rows)}]; initial begin
            $readmemh("{known_answers.FOLDER / name}", rows); $display("%0h", rows[{len(rows)}]); end endmodule"""
        )
        subprocess.run(["iverilog", "-o", tmp_path / "load", tmp_path / "load.v"], check=True)
        assert int(subprocess.check_output(["vvp", tmp_path / "load"]), 16) == int(rows[-1], 16)
