#include "base/clock.h"

#include "base/memory.h"

#include <math.h>

ps_time ps_from_seconds(double seconds)
{
    return llround(seconds * (double)PS_SECOND);
}

struct ps_clock ps_clock_steady(ps_time origin, double hz)
{
    return (struct ps_clock){.origin = origin, .period_ps = (double)PS_SECOND / hz};
}

void ps_clock_spread(struct ps_clock *clock, double low, double high, double modulation_hz)
{
    const double longest = clock->period_ps / low, shortest = clock->period_ps / high;
    clock->period_ps = (longest + shortest) / 2;
    clock->spread = (longest - shortest) / clock->period_ps;
    clock->spread_edges = (double)PS_SECOND / modulation_hz / clock->period_ps;
}

ps_time ps_clock_edge(const struct ps_clock *clock, double index)
{
    if (clock->spread > 0) {
        // The integral of a triangle that rises from -1/2 to 1/2 and falls again.
        const double cycles = index / clock->spread_edges, phase = cycles - floor(cycles);
        const double wander = phase < 0.5 ? phase * (phase - 0.5) : (phase - 0.5) * (1 - phase);
        index += clock->spread * clock->spread_edges * wander;
    }
    const double offset = index * clock->period_ps;
    return clock->origin + (ps_time)(offset < 0 ? offset - 0.5 : offset + 0.5);
}

int64_t ps_clock_index(const struct ps_clock *clock, ps_time time)
{
    if (time <= clock->origin)
        return 0;
    int64_t index = 0;
    for (int round = 0; round < 3; round++)
        index += (int64_t)((double)(time - ps_clock_edge(clock, (double)index)) / clock->period_ps);
    while (ps_clock_edge(clock, (double)index) >= time)
        index--;
    while (ps_clock_edge(clock, (double)index) < time)
        index++;
    return index;
}

ps_time ps_span_time(const struct ps_span *span, int64_t index)
{
    if (!span->times)
        return ps_clock_edge(&span->clock, (double)(span->first + index));
    const int64_t nearest = index < 0 ? 0 : PS_MIN(index, (int64_t)span->count - 1);
    return span->times[nearest] + (ps_time)((double)(index - nearest) * span->clock.period_ps);
}

size_t ps_span_before(const struct ps_span *span, ps_time time)
{
    size_t low = 0, high = span->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (ps_span_time(span, (int64_t)middle) < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct ps_span ps_span_slice(const struct ps_span *span, size_t from, size_t to)
{
    struct ps_span slice = *span;
    slice.count = to - from;
    slice.first += (int64_t)from;
    if (slice.times)
        slice.times += from;
    return slice;
}
