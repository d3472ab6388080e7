// Alone in its file, so that build.sh can link another definition ahead of it.
#include "dut/dut.h"

const struct ps_dut ps_dut = {0};
