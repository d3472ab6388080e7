// No exception may pass from a shim into C, and no longjmp over C++ frames. So each call into a
// model is wrapped, and gives up only when the C++ has been unwound.
#pragma once

#include "rtl/give_up.h"

#include <new>

// What vl_fatal throws.
struct Model_failure {
    char why[240];
};

template <class Work> auto guarded(Work work)
{
    Model_failure failure;
    const char *why = nullptr;
    try {
        return work();
    } catch (const std::bad_alloc &) {
        why = nullptr;
    } catch (const Model_failure &thrown) {
        failure = thrown;
        why = failure.why;
    }
    ps_rtl_give_up(why);
}
