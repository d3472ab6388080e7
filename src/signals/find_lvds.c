// Finds LVDS in a survey: a clock that is high for four slots in seven, and a family of wires whose
// edges fall on its slots. Their numbers give their order; without numbers, DE marks the third.
#include "signals/survey.h"

#include "base/text.h"
#include "lvds/codec/mapping.h"
#include "signals/signal_names.h"

#include <math.h>
#include <string.h>

enum { MOST_MEMBERS = 32, MOST_GROUPS = 8, FEWEST_EDGES = 8 };
// Chunks to wait for a false clock to give itself away.
enum { PATIENCE = 20 };

struct clock {
    const struct ps_wire *wire;
    double period;
};

// Wires that could be one channel's data pairs, or both channels'.
struct group {
    const struct ps_wire *members[MOST_MEMBERS];
    size_t count;
    bool numbered;
};

// Of two wires that change at the same times, one is a copy of the other or its N leg.
static bool same_edges(const struct ps_wire *a, const struct ps_wire *b)
{
    const size_t count = PS_MIN(a->edges.count, b->edges.count), sample = PS_MIN(count, 256);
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

static bool is_n_leg_of(const struct ps_wire *wire, const struct ps_wire *other)
{
    return wire->bits != other->bits && same_edges(wire, other);
}

// 0 if the name says nothing of a channel; otherwise 1 or 2.
static int channel_named(const char *name)
{
    for (const char *at = ps_name_leaf(name); *at; at++) {
        if (ps_starts_with(at, "odd") || ps_starts_with(at, "even"))
            return ps_starts_with(at, "odd") ? 1 : 2;
    }
    return ps_name_has_word(name, "a rxo txo") ? 1 : ps_name_has_word(name, "b rxe txe") ? 2 : 0;
}

// Negative if `a` names the first channel and `b` the second, positive the other way round, and 0
// if they are not two channels' names: those are odd and even, or differ only in one digit or a and
// b.
static int compare_channels(const char *a, const char *b)
{
    if (channel_named(a) + channel_named(b) == 3 ||
        (channel_named(a) + channel_named(b) == 2 && channel_named(a) != 1))
        return channel_named(a) - channel_named(b);
    while (*a && *a == *b) {
        a++;
        b++;
    }
    const bool numbered =
        *a && *b && abs(*a - *b) == 1 && strchr("012abAB", *a) && strchr("012abAB", *b);
    return numbered && strcmp(a + 1, b + 1) == 0 ? *a - *b : 0;
}

static size_t find_clocks(const struct ps_survey *survey, const struct ps_bindings *bindings,
                          struct clock clocks[MOST_GROUPS])
{
    const struct ps_binding *given = &bindings->roles[PS_ROLE_CLK];
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_GROUPS; wire++) {
        double duty;
        const double period = ps_wire_period(wire, &duty);
        bool wanted =
            period > 0 && (given->how ? wire == ps_survey_wire(survey, given->slice)
                                      : fabs(fabs(duty - 0.5) - 1.0 / 14) < 0.03 && period < 1e6);
        for (size_t i = 0; i < count; i++)
            wanted &= !same_edges(wire, clocks[i].wire) ||
                      (wire->bits == clocks[i].wire->bits &&
                       compare_channels(wire->name.text, clocks[i].wire->name.text));
        if (wanted)
            clocks[count++] = (struct clock){wire, period};
    }
    // A data pair looks like a clock for as long as it repeats a word with one run of three or
    // four.
    size_t named = 0;
    for (size_t i = 0; i < count; i++) {
        if (ps_name_sounds_like_clock(clocks[i].wire->name.text))
            clocks[named++] = clocks[i];
    }
    return named ? named : count;
}

// Parallel signals change in one slot only, and a bit clock in every slot or between them.
static bool is_serial(const struct ps_wire *wire, const struct clock *clock)
{
    const struct ps_edge *rise = clock->wire->edges.items,
                         *end = rise + clock->wire->edges.count - 2;
    size_t on_grid = 0, seen = 0;
    unsigned slots = 0;
    double duty, drift = 0;
    const double own_period = ps_wire_period(wire, &duty);
    if (wire == clock->wire || wire->slice.width != 1 ||
        (own_period > 0 && own_period < 0.4 * clock->period) || same_edges(wire, clock->wire))
        return false;
    rise += !rise->bits;
    for (const struct ps_edge *edge = wire->edges.items;
         edge < wire->edges.items + wire->edges.count; edge++) {
        while (rise < end && rise[2].time <= edge->time)
            rise += 2;
        if (rise >= end || edge->time < rise->time)
            continue;
        // Skew moves all of a pair's edges alike, so the grid is taken from its first.
        const double place = (double)(edge->time - rise->time) * PS_SLOTS /
                             (double)PS_MAX(rise[2].time - rise->time, 1);
        drift = seen++ ? drift : place - round(place);
        on_grid += fabs(place - drift - round(place - drift)) < 0.4;
        slots |= 1U << (lround(place - drift) + PS_SLOTS) % PS_SLOTS;
    }
    return seen >= FEWEST_EDGES && on_grid > seen * 9 / 10 && __builtin_popcount(slots) > 1;
}

// Whether slot 0 is high for runs of one length, as DE is.
static bool carries_de(const struct ps_wire *wire, const struct clock *clock)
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
            *(run == last_run && run >= 16 ? &equal : &unequal) += 1;
            last_run = run;
        }
        run = level ? run + 1 : 0;
    }
    return equal >= 2 && unequal <= 2;
}

static bool is_clock(const struct ps_wire *wire, const struct clock *clocks, size_t clock_count)
{
    for (size_t i = 0; i < clock_count; i++) {
        if (wire == clocks[i].wire || same_edges(wire, clocks[i].wire))
            return true;
    }
    return false;
}

static bool is_whole(size_t pairs)
{
    return pairs == 3 || pairs == 4 || pairs == 6 || pairs == 8;
}

// An analyser's channels are one family, with unused ones and perhaps both legs among them.
static void prune(struct group *group, const struct clock *clocks, size_t clock_count)
{
    size_t kept = 0, clock_legs = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (is_clock(group->members[i], clocks, clock_count))
            clock_legs++;
        else
            group->members[kept++] = group->members[i];
    }
    group->count = kept;
    if (is_whole(kept) && clock_legs <= clock_count)
        return;
    kept = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (is_serial(group->members[i], clocks) &&
            !(kept && clock_legs > clock_count &&
              is_n_leg_of(group->members[i], group->members[kept - 1])))
            group->members[kept++] = group->members[i];
    }
    group->count = kept;
}

static size_t find_groups(const struct ps_survey *survey, const struct clock *clocks,
                          size_t clock_count, struct group groups[MOST_GROUPS])
{
    struct group loose = {0};
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_GROUPS; wire++) {
        if (is_clock(wire, clocks, clock_count) || !is_serial(wire, clocks))
            continue;
        if (loose.count < MOST_MEMBERS &&
            !(loose.count && is_n_leg_of(wire, loose.members[loose.count - 1])))
            loose.members[loose.count++] = wire;
        struct group *group = &groups[count];
        group->numbered = true;
        group->count = ps_survey_family(survey, wire, group->members, MOST_MEMBERS);
        if (wire->index < 0 || group->count > MOST_MEMBERS)
            continue;
        prune(group, clocks, clock_count);
        bool known = !is_whole(group->count);
        for (size_t i = 0; i < count && !known; i++) {
            const struct ps_wire *ours = group->members[2], *theirs = groups[i].members[2];
            known = ours == theirs || (same_edges(ours, theirs) &&
                                       !compare_channels(ours->stem.text, theirs->stem.text));
        }
        count += !known;
    }
    if (count == 0 && (loose.count == 3 || loose.count == 4))
        groups[count++] = loose;
    return count;
}

// Moves the one wire that carries DE to the third place.
static bool order_by_de(struct group *group, const struct clock *clock)
{
    // A colour bit of a plain picture can look like DE too.
    if (carries_de(group->members[2], clock))
        return true;
    size_t found = 0, place = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (carries_de(group->members[i], clock) && found++ == 0)
            place = i;
    }
    const struct ps_wire *de = group->members[place];
    for (; place < 2; place++)
        group->members[place] = group->members[place + 1];
    group->members[place] = group->members[2];
    group->members[2] = de;
    return found == 1;
}

static void suggest(struct ps_survey *survey, const struct clock *clock,
                    const struct ps_wire *const *first, const struct ps_wire *const *second,
                    size_t pairs)
{
    char *text = survey->doubt.message;
    const size_t size = sizeof survey->doubt.message;
    ps_append(text, size, "\n  --signal 'clk=%s'", clock->wire->name.text);
    for (int channel = 0; channel < (second ? 2 : 1); channel++) {
        for (size_t pair = 0; pair < pairs; pair++)
            ps_append(text, size, " --signal '%s=%s'",
                      ps_role_name(ps_pair_role(channel, (int)pair)),
                      (channel ? second : first)[pair]->name.text);
    }
}

static void bind_channel(struct ps_bindings *bindings, const struct ps_survey *survey, int channel,
                         const struct clock *clock, const struct group *group)
{
    ps_bind_wire(bindings, survey, ps_pair_role(channel, PS_CLOCK_PAIR), clock->wire,
                 "by its 4:3 shape");
    for (size_t pair = 0; pair < group->count; pair++)
        ps_bind_wire(bindings, survey, ps_pair_role(channel, (int)pair), group->members[pair],
                     group->numbered ? "by its edges and its number"
                     : pair == 2     ? "by the DE that it carries"
                                     : "by its edges, in the order of the file");
}

// Of many families, one with a telling name beats the transmitter's insides.
static size_t keep_promising(struct group *groups, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (ps_name_is_promising(groups[i].members[0]->name.text))
            groups[kept++] = groups[i];
    }
    return kept ? kept : count;
}

void ps_find_lvds(struct ps_survey *survey, struct ps_bindings *bindings)
{
    struct clock clocks[MOST_GROUPS];
    struct group groups[MOST_GROUPS];
    const size_t clock_count = find_clocks(survey, bindings, clocks);
    const size_t count =
        clock_count ? keep_promising(groups, find_groups(survey, clocks, clock_count, groups)) : 0;
    if (count == 0 || (!groups[0].numbered && !order_by_de(&groups[0], clocks))) {
        if (clock_count && ps_name_sounds_like_clock(clocks[0].wire->name.text))
            ps_error_set(&survey->doubt,
                         "%s looks like an LVDS clock, but its data pairs are not clear. Name "
                         "them, with d3 too for 24 bits:\n  "
                         "--signal 'clk=%s' --signal d0=NAME --signal d1=NAME --signal d2=NAME",
                         clocks[0].wire->name.text, clocks[0].wire->name.text);
        return;
    }
    const int order = count == 2 ? compare_channels(groups[0].members[0]->stem.text,
                                                    groups[1].members[0]->stem.text)
                                 : 0;
    const int clock_order =
        clock_count == 2 ? compare_channels(clocks[0].wire->name.text, clocks[1].wire->name.text)
                         : 0;
    if ((count == 1 || order) && groups[0].count <= PS_DATA_PAIRS &&
        groups[count - 1].count <= PS_DATA_PAIRS && (clock_count == 1 || clock_order)) {
        for (size_t channel = 0; channel < count; channel++)
            bind_channel(bindings, survey, (int)channel,
                         &clocks[clock_order ? channel ^ (clock_order > 0) : 0],
                         &groups[channel ^ (order > 0)]);
        return;
    }
    ps_error_set(&survey->doubt,
                 "it holds LVDS, but the names do not say which %s. Add one of "
                 "these lines to the command:",
                 groups[0].count > PS_DATA_PAIRS ? "pairs belong to which channel"
                                                 : "signals are meant");
    for (const struct group *group = groups; group < groups + count; group++) {
        const size_t half = group->count / 2;
        for (const struct clock *clock = clocks;
             clock < clocks + clock_count && group->count <= PS_DATA_PAIRS; clock++)
            suggest(survey, clock, group->members, NULL, group->count);
        for (size_t swap = 0; swap < 2 && group->count > PS_DATA_PAIRS; swap++)
            suggest(survey, clocks, group->members + swap * half, group->members + !swap * half,
                    half);
    }
    survey->ended |= clock_count == 1 || ++survey->doubtful_chunks > PATIENCE;
}
