#include "power/interval_meter.h"

static const struct ps_window unseen = {-PS_NEVER, PS_NEVER};

struct ps_window ps_power_cycle_at(const struct ps_recording *recording, ps_time time)
{
    const struct ps_spans *vdd = &recording->stages[PS_STAGE_VDD_10];
    struct ps_window cycle = unseen;
    for (size_t i = 0; i < vdd->list.count && cycle.to == PS_NEVER; i++) {
        const ps_time on = vdd->list.items[i].from;
        if (on <= time)
            cycle.from = on;
        else
            cycle.to = on;
    }
    return cycle;
}

size_t ps_count_starts(const struct ps_spans *spans, struct ps_window window)
{
    size_t count = 0;
    for (size_t i = 0; i < spans->list.count; i++)
        count += spans->list.items[i].from >= window.from && spans->list.items[i].from < window.to;
    return count;
}

// A change out of x may have happened at any time during the x.
static bool is_seen(const struct ps_recording *recording, enum ps_stage stage, ps_time edge)
{
    const enum ps_role pin = recording->pin_of[stage];
    return edge > -PS_NEVER && edge < PS_NEVER &&
           (pin == PS_ROLE_COUNT || !ps_spans_at(&recording->pins[pin].unknown, edge - 1));
}

// The first or the last of the spans that touch a window, or NULL.
static const struct ps_window *touching(const struct ps_spans *spans,
                                        const struct ps_window *window, bool last)
{
    const struct ps_window *found = NULL;
    for (size_t i = 0; i < spans->list.count && (last || !found); i++) {
        const struct ps_window both = ps_overlap(spans->list.items[i], *window);
        if (both.from <= both.to)
            found = &spans->list.items[i];
    }
    return found;
}

// The outer span that comes after an inner one is over, within the same power cycle; or NULL.
static const struct ps_window *late_partner(const struct ps_recording *recording,
                                            const struct ps_spans *outers,
                                            const struct ps_window *inner)
{
    const ps_time limit = ps_power_cycle_at(recording, inner->from).to;
    for (size_t i = 0; i < outers->list.count; i++) {
        if (outers->list.items[i].from > inner->to && outers->list.items[i].from < limit)
            return &outers->list.items[i];
    }
    return NULL;
}

static struct ps_window find_between(const struct ps_spans *outers, const struct ps_spans *inners,
                                     size_t index)
{
    const struct ps_window *inner = &inners->list.items[index];
    struct ps_window between = {-PS_NEVER, inner->from};
    for (size_t i = 0; i < outers->list.count && outers->list.items[i].to <= inner->from; i++)
        between.from = outers->list.items[i].to;
    return index && inner[-1].from > between.from ? unseen : between;
}

// Of several inner spans in one outer span, only the first opens it and only the last closes it.
static bool has_rival(const struct ps_spans *inners, size_t index, const struct ps_window *outer,
                      bool closing)
{
    if (closing)
        return index + 1 < inners->list.count && inners->list.items[index + 1].from <= outer->to;
    return index > 0 && inners->list.items[index - 1].to >= outer->from;
}

static void classify(const struct ps_recording *recording, const struct ps_interval *interval,
                     struct ps_occurrence *found)
{
    const bool closing = interval->shape == PS_CLOSING;
    const bool from_seen = is_seen(recording, closing ? interval->inner : interval->outer,
                                   found->edges.from),
               to_seen =
                   is_seen(recording, closing ? interval->outer : interval->inner, found->edges.to);
    if (from_seen && to_seen) {
        found->kind = PS_WHOLE;
    } else if (closing && ((from_seen && found->edges.to == PS_NEVER) ||
                           (to_seen && found->edges.from == PS_NEVER))) {
        found->kind = PS_UNFINISHED;
        found->edges.from = PS_MIN(found->edges.from, recording->capture.to);
        found->edges.to = PS_MIN(found->edges.to, recording->capture.to);
    }
}

struct ps_occurrence ps_find_occurrence(const struct ps_recording *recording,
                                        const struct ps_interval *interval, size_t index)
{
    const struct ps_spans *outers = &recording->stages[interval->outer],
                          *inners = &recording->stages[interval->inner];
    const struct ps_window *inner = &inners->list.items[index], *outer = NULL;
    struct ps_occurrence found = {PS_NOT_SEEN, unseen, inner, NULL};
    switch (interval->shape) {
    case PS_LENGTH:
        found.edges = *inner;
        break;
    case PS_BETWEEN:
        found.edges = find_between(outers, inners, index);
        break;
    case PS_OPENING:
        outer = touching(outers, inner, false);
        outer = outer ? outer : late_partner(recording, outers, inner);
        if (!outer)
            return (struct ps_occurrence){PS_ALONE, *inner, inner, NULL};
        if (!has_rival(inners, index, outer, false))
            found.edges = (struct ps_window){outer->from, inner->from};
        break;
    case PS_CLOSING:
        outer = touching(outers, inner, true);
        if (outer && !has_rival(inners, index, outer, true))
            found.edges = (struct ps_window){inner->to, outer->to};
        break;
    }
    if (interval->outer == PS_STAGE_VIDEO)
        found.video = outer;
    else if (interval->inner == PS_STAGE_VIDEO)
        found.video = inner;
    classify(recording, interval, &found);
    return found;
}
