#include "signals/lvds_wires.h"

#include "lvds/codec/mapping.h"
#include "signals/signal_names.h"

#include <math.h>

enum {
    // Four clocks of DE make this many edges. Fewer could fall on the slots by chance.
    FEWEST_EDGES = 8,
    // A wire is compared with the slots, or with another wire, at up to this many edges.
    SAMPLE_EDGES = 256,
    // The narrowest mode that counts. Shorter runs of one length are common in patterns.
    SHORTEST_LINE = 16,
};
// 1 MHz. Real panels need 20 MHz or more, but a simulation of a tiny mode may run this slowly.
#define LONGEST_PERIOD_PS 1e6
// An edge is on the grid if it is within this share of a slot from a slot's start. That holds for
// 80 % of edges at random times, and 90 % are required.
#define GRID_TOLERANCE 0.4

bool ps_same_edges(const struct ps_wire *a, const struct ps_wire *b)
{
    const size_t count = PS_MIN(a->edges.count, b->edges.count),
                 sample = PS_MIN(count, SAMPLE_EDGES);
    if (count < FEWEST_EDGES || PS_MAX(a->edges.count, b->edges.count) - count > 2)
        return false;
    size_t matches = 0;
    for (size_t i = 1; i + 1 < sample; i++) {
        const struct ps_edge *near = &b->edges.items[i];
        const ps_time time = a->edges.items[i].time;
        matches += near[-1].time == time || near->time == time || near[1].time == time;
    }
    return matches + 2 == sample;
}

bool ps_is_n_leg_of(const struct ps_wire *wire, const struct ps_wire *other)
{
    return wire->bits != other->bits && ps_same_edges(wire, other);
}

double ps_duty_error(double duty)
{
    return fabs(fabs(duty - 0.5) - PS_DUTY_OFFSET);
}

// Keeps the clocks whose names pass a test, unless none does.
static size_t prefer_clocks(struct ps_lvds_clock *clocks, size_t count,
                            bool (*test)(const char *name))
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (test(clocks[i].wire->name.text))
            clocks[kept++] = clocks[i];
    }
    return kept ? kept : count;
}

static size_t odd_cycles(const struct ps_lvds_clock *clock)
{
    const struct ps_edge *edges = clock->wire->edges.items;
    size_t odd = 0;
    for (size_t i = 2; i < clock->wire->edges.count; i += 2)
        odd += fabs((double)(edges[i].time - edges[i - 2].time) - clock->period) >
               clock->period * (1 - GRID_TOLERANCE) / PS_SLOTS;
    return odd;
}

// A data pair breaks its rhythm at each line's end, and a clock only when it starts and stops.
static size_t prefer_steadiest(struct ps_lvds_clock *clocks, size_t count)
{
    enum { STARTS_AND_STOPS = 4 };
    size_t fewest = SIZE_MAX, kept = 0;
    for (size_t i = 0; i < count; i++)
        fewest = PS_MIN(fewest, odd_cycles(&clocks[i]));
    for (size_t i = 0; i < count; i++) {
        if (odd_cycles(&clocks[i]) <= fewest + STARTS_AND_STOPS)
            clocks[kept++] = clocks[i];
    }
    return kept;
}

// Whether it is another name for a clock, or its N leg. The clock of the other channel is neither,
// even if its legs are crossed.
static bool repeats_clock(const struct ps_wire *wire, const struct ps_wire *clock)
{
    return ps_same_edges(wire, clock) &&
           !(ps_compare_channels(wire->name.text, clock->name.text) &&
             (wire->bits == clock->bits || ps_name_sounds_like_clock(wire->name.text)));
}

size_t ps_find_lvds_clocks(const struct ps_survey *survey, const struct ps_bindings *bindings,
                           struct ps_lvds_clock clocks[PS_MOST_CLOCKS])
{
    const struct ps_binding *given = &bindings->roles[PS_ROLE_CLK];
    const struct ps_wire *given_wire = given->used ? ps_survey_wire(survey, given->slice) : NULL;
    size_t count = 0, kept = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < PS_MOST_CLOCKS; wire++) {
        struct ps_lvds_clock clock = {.wire = wire};
        clock.period = ps_wire_period(wire, &clock.duty);
        if (clock.period > 0 && (given->how ? wire == given_wire
                                            : ps_duty_error(clock.duty) < PS_DUTY_TOLERANCE &&
                                                  clock.period < LONGEST_PERIOD_PS))
            clocks[count++] = clock;
    }
    // A data pair looks like a clock for as long as it repeats a word with one run of three or four
    // slots, and a transmitter's own pixel clock may be 4:3 too. The names tell them apart.
    count = prefer_clocks(clocks, count, ps_name_sounds_like_clock);
    if (count && ps_name_sounds_like_clock(clocks[0].wire->name.text))
        count = prefer_clocks(clocks, count, ps_name_says_lvds);
    else
        count = prefer_steadiest(clocks, count);
    for (size_t i = 0; i < count; i++) {
        bool repeated = false;
        for (size_t earlier = 0; earlier < kept; earlier++)
            repeated |= repeats_clock(clocks[i].wire, clocks[earlier].wire);
        if (!repeated)
            clocks[kept++] = clocks[i];
    }
    return kept;
}

// Gives the places of some of a wire's edges, in slots after a rise of the clock, and returns their
// number. The stride is odd, so that both rises and falls are among them.
static size_t place_edges(const struct ps_wire *wire, const struct ps_wire *clock,
                          double places[SAMPLE_EDGES])
{
    const struct ps_edge *rise = clock->edges.items, *end = rise + clock->edges.count - 2;
    const size_t stride = (wire->edges.count / SAMPLE_EDGES + 1) | 1;
    size_t count = 0;
    rise += !rise->bits;
    for (size_t i = 0; i < wire->edges.count; i += stride) {
        const ps_time time = wire->edges.items[i].time;
        while (rise < end && rise[2].time <= time)
            rise += 2;
        if (rise < end && time >= rise->time)
            places[count++] = (double)(time - rise->time) * PS_SLOTS /
                              (double)PS_MAX(rise[2].time - rise->time, 1);
    }
    return count;
}

bool ps_is_lvds_pair(const struct ps_wire *wire, const struct ps_lvds_clock *clock)
{
    double duty, places[SAMPLE_EDGES], sine = 0, cosine = 0;
    if (wire == clock->wire || wire->slice.width != 1 || wire->edges.count < FEWEST_EDGES ||
        clock->period == 0)
        return false;
    const double own_period = ps_wire_period(wire, &duty);
    if ((own_period > 0 && own_period < 0.4 * clock->period) || ps_same_edges(wire, clock->wire))
        return false;
    const size_t count = place_edges(wire, clock->wire, places);
    // Skew moves all the edges of a pair alike, so the grid is put at their mean phase.
    for (size_t i = 0; i < count; i++) {
        sine += sin(2 * M_PI * places[i]);
        cosine += cos(2 * M_PI * places[i]);
    }
    const double skew = atan2(sine, cosine) / (2 * M_PI);
    size_t on_grid = 0, in_slot[PS_SLOTS] = {0}, most_in_one = 0;
    for (size_t i = 0; i < count; i++) {
        const long slot = lround(places[i] - skew);
        const size_t in_this = ++in_slot[(slot + PS_SLOTS) % PS_SLOTS];
        on_grid += fabs(places[i] - skew - (double)slot) < GRID_TOLERANCE;
        most_in_one = PS_MAX(most_in_one, in_this);
    }
    return count >= FEWEST_EDGES && on_grid > count * 9 / 10 && most_in_one < count;
}

bool ps_carries_de(const struct ps_wire *wire, const struct ps_lvds_clock *clock)
{
    size_t next = 0, run = 0, last_run = 0, equal = 0, unequal = 0;
    bool level = wire->edges.count && !wire->edges.items[0].bits;
    for (size_t i = 0; i < clock->wire->edges.count; i++) {
        const struct ps_edge *rise = &clock->wire->edges.items[i];
        if (!rise->bits)
            continue;
        for (; next < wire->edges.count &&
               (double)(wire->edges.items[next].time - rise->time) <
                   clock->period * (PS_SLOTS - PS_SLOT_AT_RISE + 0.5) / PS_SLOTS;
             next++)
            level = wire->edges.items[next].bits;
        if (run && !level) {
            *(run == last_run && run >= SHORTEST_LINE ? &equal : &unequal) += 1;
            last_run = run;
        }
        run = level ? run + 1 : 0;
    }
    return equal >= 2 && unequal <= 2;
}
