// Time, in picoseconds, and clocks whose edges derive from a count so that they never drift.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef int64_t ps_time;

#define PS_NS ((ps_time)1000)
#define PS_US (1000 * PS_NS)
#define PS_MS (1000 * PS_US)
#define PS_SECOND (1000 * PS_MS)
// Later than anything, with room to add to it.
#define PS_NEVER (INT64_MAX / 2)

ps_time ps_from_seconds(double seconds);

static inline double ps_seconds(ps_time time)
{
    return (double)time / (double)PS_SECOND;
}

// A stretch of time. An end that was not seen is -PS_NEVER or PS_NEVER.
struct ps_window {
    ps_time from, to;
};

struct ps_clock {
    ps_time origin;      // edge 0
    double period_ps;    // the mean, spread included
    double spread;       // peak-to-peak change of the period, as a fraction; a triangle
    double spread_edges; // edges in one cycle of the spread
};

struct ps_clock ps_clock_steady(ps_time origin, double hz);
// Sweeps the frequency between `low` and `high` times its present value.
void ps_clock_spread(struct ps_clock *clock, double low, double high, double modulation_hz);

// `index` may have a fraction, for a time between two edges.
ps_time ps_clock_edge(const struct ps_clock *clock, double index);
// The first edge at or after `time`, which is also the number of edges before it.
int64_t ps_clock_index(const struct ps_clock *clock, ps_time time);

// When each word of a block arrived: on a run of a clock's edges, or at listed times.
struct ps_span {
    size_t count;
    struct ps_clock clock;
    int64_t first;
    const ps_time *times; // overrides the clock; then only clock.period_ps need be set
};

// `index` may lie outside the span.
ps_time ps_span_time(const struct ps_span *span, int64_t index);
// The number of the span's words that arrived before `time`.
size_t ps_span_before(const struct ps_span *span, ps_time time);
struct ps_span ps_span_slice(const struct ps_span *span, size_t from, size_t to);
