// Failures that no caller along the way can mend: memory has run out, or a Verilated model cannot
// go on. They unwind straight to the innermost guard of their thread. Each call of the public API
// is a guard, and returns an error. The command-line program has none, and exits with status 2.
//
// Unwinding skips the functions in between, so what they held only in local variables is lost.
// Whatever a session owns must be fit to be freed at every point where it allocates.
#pragma once

#include <setjmp.h>

struct ps_failure {
    int code; // an errno value, or 0 if nothing has failed
    char why[300];
};

struct ps_guard {
    sigjmp_buf jump;
    struct ps_failure *failure;
    struct ps_guard *outer;
};

_Noreturn void ps_give_up(int code, const char *why);
_Noreturn void ps_out_of_memory(void);

// Guards the rest of a function. If anything in it gives up, `failure` says why, and the function
// returns `result`, which may read only variables that have not changed since this line.
#define PS_GUARD(failure, result)                                                                  \
    struct ps_guard guard __attribute__((cleanup(ps_guard_leave)));                                \
    ps_guard_enter(&guard, failure);                                                               \
    if (sigsetjmp(guard.jump, 0))                                                                  \
    return result

void ps_guard_enter(struct ps_guard *guard, struct ps_failure *failure);
void ps_guard_leave(const struct ps_guard *guard);
