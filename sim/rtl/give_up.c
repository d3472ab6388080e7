#include "rtl/give_up.h"

#include "base/guard.h"
#include "base/text.h"

#include <errno.h>

void ps_rtl_give_up(const char *why)
{
    struct ps_failure failure;
    if (!why)
        ps_out_of_memory();
    PS_FORMAT(failure.why, "the receiver cannot be simulated. Verilator says: %s", why);
    ps_give_up(EIO, failure.why);
}
