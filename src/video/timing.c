#include "video/timing.h"

void ps_judge_steady(struct ps_journal *journal, ps_time time, const char *what, int64_t before,
                     int64_t now, int64_t slack)
{
    if (before)
        ps_journal_judged(journal, PS_RULE_TIMING_UNSTABLE);
    if (before && llabs(now - before) > slack)
        PS_RAISE_VALUE(journal, TIMING_UNSTABLE, PS_ERROR, time, (double)now,
                       (double)(before - slack), (double)(before + slack),
                       "the %s changes from %lld to %lld", what, (long long)before, (long long)now);
}
