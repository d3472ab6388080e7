#include "rtl/halt_shim.h"

#include "rtl/shim_guard.h"
#include "verilated.h"

#include <atomic>

namespace
{

std::atomic<const char *> first_halt;

void halt(const char *what, const char *file, int line)
{
    static const std::string text = std::string(what) + " at " + file + ":" + std::to_string(line);
    first_halt = text.c_str();
}

} // namespace

void vl_finish(const char *filename, int linenum, const char * /*hier*/)
{
    halt("$finish", filename, linenum);
}

void vl_stop(const char *filename, int linenum, const char * /*hier*/)
{
    halt("$error, $fatal or $stop", filename, linenum);
}

// The model cannot go on after this, as when a combinational loop never settles.
void vl_fatal(const char * /*filename*/, int /*linenum*/, const char * /*hier*/, const char *msg)
{
    Model_failure failure;
    snprintf(failure.why, sizeof failure.why, "%s", msg);
    throw Model_failure(failure);
}

const char *ps_rtl_halt(void)
{
    return first_halt;
}
