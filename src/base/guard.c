#include "base/guard.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local struct ps_guard *innermost;

void ps_guard_enter(struct ps_guard *guard, struct ps_failure *failure)
{
    guard->failure = failure;
    guard->outer = innermost;
    innermost = guard;
}

void ps_guard_leave(const struct ps_guard *guard)
{
    innermost = guard->outer;
}

void ps_give_up(int code, const char *why)
{
    if (!innermost) {
        fflush(stdout);
        fprintf(stderr, "panelsim: %s\n", why);
        _Exit(2);
    }
    struct ps_failure failure = {.code = code};
    snprintf(failure.why, sizeof failure.why, "%s", why);
    *innermost->failure = failure;
    siglongjmp(innermost->jump, 1);
}

void ps_out_of_memory(void)
{
    ps_give_up(ENOMEM, "out of memory");
}
