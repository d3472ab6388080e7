#include "power/histogram.h"

#include "base/memory.h"

#include <math.h>

int ps_millivolts(double volts)
{
    return (int)lround(fmin(fmax(volts * 1e3, 0), PS_MILLIVOLTS - 2));
}

void ps_histogram_add(struct ps_histogram *histogram, int millivolts, ps_time held)
{
    if (held <= 0)
        return;
    histogram->lowest = histogram->end ? PS_MIN(histogram->lowest, millivolts) : millivolts;
    histogram->end = PS_MAX(histogram->end, millivolts + 1);
    histogram->held[millivolts] += held;
}

double ps_histogram_quantile(const struct ps_histogram *histogram, int from, int end, double share)
{
    ps_time total = 0, below = 0;
    from = PS_MAX(from, histogram->lowest);
    end = PS_MIN(end, histogram->end);
    for (int step = from; step < end; step++)
        total += histogram->held[step];
    for (int step = from; step < end && total; step++) {
        below += histogram->held[step];
        if ((double)below >= share * (double)total)
            return step / 1e3;
    }
    return NAN;
}

void ps_histogram_clear(struct ps_histogram *histogram)
{
    while (histogram->end > histogram->lowest)
        histogram->held[--histogram->end] = 0;
    histogram->end = histogram->lowest = 0;
}
