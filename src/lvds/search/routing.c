#include "lvds/search/routing.h"

// Three slots either way reach every other slot of a word.
enum { MOST_SLOTS_LATE = 3, FIRST_CHANNEL = (1 << PS_DATA_PAIRS) - 1 };

struct ps_routing ps_sound_routing(void)
{
    struct ps_routing routing;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++)
        routing.routes[wire] = (struct ps_route){.wire = wire};
    return routing;
}

static void strike(struct ps_route *route, const struct ps_pair_fault *fault)
{
    const enum ps_forced_level level = fault->amount ? PS_FORCED_HIGH : PS_FORCED_LOW;
    const int pair = route->wire % PS_DATA_PAIRS;
    switch (fault->kind) {
    case PS_FAULT_DE_STUCK:
        route->de_stuck = level;
        break;
    case PS_FAULT_DE_INVERTED:
        route->de_inverted = !route->de_inverted;
        break;
    case PS_FAULT_STUCK:
        route->stuck = level;
        break;
    case PS_FAULT_INVERTED:
    case PS_FAULT_ALL_INVERTED:
        route->inverted = !route->inverted;
        route->late -= fault->amount;
        break;
    case PS_FAULT_LATE:
        route->late += fault->amount;
        break;
    case PS_FAULT_CLOCK_LATE:
        route->late -= fault->amount;
        break;
    case PS_FAULT_SWAPPED:
        route->wire = __builtin_ctz(fault->wires & ~(1U << route->wire));
        break;
    case PS_FAULT_REVERSED:
        route->wire += __builtin_popcount(fault->wires & FIRST_CHANNEL) - 1 - 2 * pair;
        break;
    case PS_FAULT_CROSSED:
        route->wire ^= PS_DATA_PAIRS;
        break;
    default:
        break;
    }
}

void ps_routing_add(struct ps_routing *routing, const struct ps_pair_fault *fault)
{
    if (fault->kind == PS_FAULT_CROSSED && fault->amount) {
        const struct ps_routing before = *routing;
        for (int wire = 0; wire < PS_DATA_WIRES; wire++)
            routing->routes[wire] = before.routes[wire ^ PS_DATA_PAIRS];
        return;
    }
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        if (fault->wires >> routing->routes[wire].wire & 1)
            strike(&routing->routes[wire], fault);
    }
}

bool ps_same_route(const struct ps_route *a, const struct ps_route *b)
{
    return a->wire == b->wire && a->late == b->late && a->inverted == b->inverted &&
           a->de_inverted == b->de_inverted && a->stuck == b->stuck && a->de_stuck == b->de_stuck;
}

// Adds the fault early and late by each number of slots, the smallest first.
static struct ps_pair_fault *list_shifts(struct ps_pair_fault *next, enum ps_pair_fault_kind kind,
                                         unsigned wires, int most)
{
    for (int slots = 1; slots <= most; slots++) {
        *next++ = (struct ps_pair_fault){kind, wires, slots};
        *next++ = (struct ps_pair_fault){kind, wires, -slots};
    }
    return next;
}

size_t ps_list_pair_faults(unsigned wires, struct ps_pair_fault faults[PS_MOST_PAIR_FAULTS])
{
    struct ps_pair_fault *next = faults;
    const unsigned de_wires = wires & (0x11U << PS_DE_PAIR), first = wires & FIRST_CHANNEL;
    *next++ = (struct ps_pair_fault){PS_FAULT_DE_STUCK, de_wires, 0};
    *next++ = (struct ps_pair_fault){PS_FAULT_DE_STUCK, de_wires, 1};
    *next++ = (struct ps_pair_fault){PS_FAULT_DE_INVERTED, de_wires, 0};
    for (unsigned wire = 1; wire <= wires; wire <<= 1) {
        if (!(wires & wire))
            continue;
        *next++ = (struct ps_pair_fault){PS_FAULT_STUCK, wire, 0};
        *next++ = (struct ps_pair_fault){PS_FAULT_STUCK, wire, 1};
        *next++ = (struct ps_pair_fault){PS_FAULT_INVERTED, wire, 0};
        next = list_shifts(next, PS_FAULT_LATE, wire, MOST_SLOTS_LATE);
    }
    for (int at_source = 0; at_source < 2 && wires != first; at_source++)
        *next++ = (struct ps_pair_fault){PS_FAULT_CROSSED, wires, at_source};
    for (unsigned wire = 1; wire <= wires; wire <<= 1) {
        for (unsigned other = wire << 1; other <= wires && wires & wire; other <<= 1) {
            if (wires & other)
                *next++ = (struct ps_pair_fault){PS_FAULT_SWAPPED, wire | other, 0};
        }
    }
    *next++ = (struct ps_pair_fault){PS_FAULT_REVERSED, wires, 0};
    // Each channel alone, and then both.
    const unsigned channel_sets[] = {first, wires & ~first, wires};
    for (size_t i = 0; i < (wires == first ? 1 : PS_COUNT(channel_sets)); i++) {
        *next++ = (struct ps_pair_fault){PS_FAULT_INVERTED, channel_sets[i], 0};
        next = list_shifts(next, PS_FAULT_CLOCK_LATE, channel_sets[i], PS_SLOTS - 1);
    }
    for (int late = 1 - PS_SLOTS; late < PS_SLOTS; late++) {
        if (ps_is_clock_inversion(late))
            *next++ = (struct ps_pair_fault){PS_FAULT_ALL_INVERTED, wires, late};
    }
    return (size_t)(next - faults);
}
