"""The installed product, and programs built against it."""
import re
import tarfile

import pytest

INSTALL = 'make -C "$ROOT" BUILD="$BUILD" install PREFIX="$PWD/prefix"; export PKG_CONFIG_PATH=prefix/lib/pkgconfig; '
FLAGS = "-Wall -Wextra -Wconversion -pedantic -Werror $(pkg-config --cflags --libs panelsim)"


def test_the_training_routine_and_its_buggy_twin(example, shell):
    example("firmware")
    shell(INSTALL + f"cc -std=c99 train.c {FLAGS} -o train; cc -DBUGGY train.c {FLAGS} -o buggy")
    assert re.search(r"[3-9] whole, 0 bad pixels", shell("./train"))
    report = shell("./buggy", 1)
    assert "Cause: adjust-ignored" in report and "requested 0/1, written 0/0" in report


def test_a_power_sequence_from_cpp(example, shell):
    example("firmware")
    shell(INSTALL + f"c++ sequence.cpp {FLAGS} -o sequence")
    assert shell("./sequence B116XAN03") == ""
    assert shell("./sequence B156XW04", 1).startswith("error power.T3")


def test_the_library_exports_only_its_header(shell, root):
    exported = shell(INSTALL + "nm -D --defined-only prefix/lib/libpanelsim.so")
    declared = re.findall(r"(panelsim_\w+)\(", (root / "src/include/panelsim/panelsim.h").read_text())
    assert sorted(re.findall(r"^\w{16} \w (\S+)", exported, re.MULTILINE)) == sorted(declared)


def test_the_package_runs_without_the_checkout(shell, tmp_path, root):
    shell('make -C "$ROOT" BUILD="$BUILD" dist; cd "$ROOT/$BUILD/dist"; cp * "$OLDPWD"')
    shell("dpkg-deb -x *.deb unpacked; mkdir empty")
    assert "verilator" not in shell("dpkg-deb -f *.deb Depends")
    assert "PASS B116HAN05" in shell("cd empty; env -i ../unpacked/usr/bin/panelsim sim B116HAN05")
    shell("cd empty; ../unpacked/usr/bin/panelsim regress ../unpacked/usr/share/panelsim/vectors/field/04*")
    names = tarfile.open(next(tmp_path.glob("*.tar.gz"))).getnames()
    assert {str(path.relative_to(root)) for path in root.glob("rtl/*/*")} < {name.partition("/")[2] for name in names}


def test_the_man_page_has_every_command_and_option(panelsim, root):
    page = (root / "sim/install/panelsim.1").read_text().replace("\\-", "-")
    for command in re.findall(r"^  ([a-z]+) ", panelsim("--help").stdout, re.MULTILINE):
        for word in [command, *re.findall(r"^  (-\S+)", panelsim(command, "--help").stdout, re.MULTILINE)]:
            assert re.search(rf"^\.BI? {word}\b", page, re.MULTILINE), word


@pytest.mark.parametrize(
    "words, offered", [("ch", "check"), ("sim B14", "B140RW02"), ("sim x --dt", "--dtb"), ("explain edp.ms", "edp.msa")]
)
def test_completion(shell, words, offered):
    assert (
        shell(
            f'. "$ROOT/sim/install/completion.bash"; COMP_WORDS=(panelsim {words}); COMP_CWORD={len(words.split())}; '
            '_panelsim panelsim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
        ).strip()
        == offered
    )
