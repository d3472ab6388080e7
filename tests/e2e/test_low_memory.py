"""When memory runs out, the library returns an error and the program exits with status 2."""
import pytest

BUILD = (
    'cc -O1 -pthread -I "$ROOT/src/include" "$ROOT/tests/api/low_memory.c" "$ROOT/$BUILD/libpanelsim.so.0" '
    '-Wl,-rpath,"$ROOT/$BUILD" -o low_memory; '
)
SMALL = {
    "edp": '"$ROOT/tests/data/small-edp.ini" panel.hpd_delay=0.2ms',
    "lvds": '"$ROOT/tests/data/small-lvds.ini"',
}
# A frame of 8192 by 8192 pixels takes 256 MiB.
LARGEST = "video.mode=100 8192 8200 8208 8300 8192 8194 8196 8200"


@pytest.mark.parametrize("link", SMALL)
def test_an_allocation_fails_at_each_place_in_turn(shell, link):
    """glibc fills freed and fresh memory with junk, so a session that is half built shows when it is closed."""
    shell(f"{BUILD} MALLOC_PERTURB_=165 ./low_memory sites {SMALL[link]}")


@pytest.mark.parametrize("settings", [SMALL["edp"], f'{SMALL["lvds"]} "{LARGEST}" trace.detail=off'])
def test_under_a_limit_of_the_address_space(shell, settings):
    shell(f"{BUILD} ./low_memory limit {settings}")


def test_the_program_says_so(shell):
    said = shell(f'ulimit -v 150000; panelsim sim {SMALL["lvds"]} --set "{LARGEST}" --set trace.detail=off', 2)
    assert said.endswith("panelsim: out of memory\n")
