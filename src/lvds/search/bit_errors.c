#include "lvds/search/bit_errors.h"

enum {
    // Two wrong bits show no pattern, and so no lack of one.
    FEWEST_ERRORS = 3,
    // With this many on a pair, the chance that one of its seven slots has none is 7 (6/7)^60: 0.07
    // %.
    ERRORS_IN_EVERY_SLOT = 60,
    MOST_PLACES = 256,
};

struct scatter {
    size_t errors, in_slots[PS_DATA_WIRES][PS_SLOTS];
    size_t pixels, pixels_with_more; // with a wrong bit; and with more than one
    size_t sparse_lines, dense_lines;
    size_t place_count, repeats;
    struct place {
        int x, y;
        ps_lvds_word slots;
    } places[MOST_PLACES];
    unsigned wires;
    struct ps_window seen;
};

// A fault that starts or stops in mid-line leaves that line partly wrong.
static unsigned wires_in_transition(const struct ps_hypothesis *hypothesis, size_t line)
{
    unsigned wires = 0;
    for (size_t i = 0; i < hypothesis->count; i++) {
        const struct ps_supposed_fault *supposed = &hypothesis->faults[i];
        if ((line + 1 >= supposed->after && line < supposed->from) ||
            (line >= supposed->to && line <= supposed->until))
            wires |= supposed->fault.wires;
    }
    return wires;
}

static void note_pixel(struct scatter *scatter, struct place place)
{
    scatter->pixels++;
    scatter->pixels_with_more += __builtin_popcount(place.slots) > 1;
    for (size_t i = 0; i < scatter->place_count; i++) {
        const struct place *known = &scatter->places[i];
        scatter->repeats +=
            known->x == place.x && known->y == place.y && known->slots == place.slots;
    }
    if (scatter->place_count < MOST_PLACES)
        scatter->places[scatter->place_count++] = place;
}

static void note_line(struct scatter *scatter, const struct ps_comparison *comparison,
                      const struct ps_compared_line *line, const struct ps_routing *routing,
                      unsigned wires)
{
    for (int x = 0; x < line->sample.clocks * comparison->channels; x++) {
        struct place place = {x, line->place.y, 0};
        for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
            const int wire = ps_data_wire(x % comparison->channels, pair);
            if (!(wires >> wire & 1))
                continue;
            const struct ps_route *route = &routing->routes[wire];
            const unsigned slots =
                ps_wrong_slots(comparison, line, wire, route, x / comparison->channels);
            for (int slot = 0; slot < PS_SLOTS; slot++)
                scatter->in_slots[wire][slot] += slots >> slot & 1;
            scatter->errors += (size_t)__builtin_popcount(slots);
            scatter->wires |= slots ? 1U << route->wire : 0;
            place.slots |= slots << 8 * pair;
        }
        if (place.slots)
            note_pixel(scatter, place);
    }
    scatter->seen.from = scatter->sparse_lines++ ? scatter->seen.from : line->sample.time;
    scatter->seen.to = line->sample.end;
}

// A fault in the design's logic keeps to certain bits of the colour. Noise strikes any slot.
static bool is_spread_over_slots(const struct scatter *scatter,
                                 const struct ps_comparison *comparison)
{
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        const unsigned colours = ps_slots_of(comparison->colour_slots, wire % PS_DATA_PAIRS);
        size_t errors = 0;
        unsigned struck = 0;
        for (int slot = 0; slot < PS_SLOTS; slot++) {
            errors += scatter->in_slots[wire][slot];
            struck |= scatter->in_slots[wire][slot] ? 1U << slot : 0;
        }
        if ((errors >= ERRORS_IN_EVERY_SLOT && colours & ~struck) ||
            (errors > FEWEST_ERRORS && __builtin_popcount(struck) == 1))
            return false;
    }
    return true;
}

bool ps_find_bit_errors(const struct ps_comparison *comparison,
                        const struct ps_hypothesis *hypothesis, struct ps_found_fault *found)
{
    struct scatter scatter = {0};
    for (size_t i = 0; i < comparison->lines.count; i++) {
        const struct ps_compared_line *line = &comparison->lines.items[i];
        const struct ps_routing routing = ps_routing_in_line(hypothesis, i, NULL);
        const unsigned ignored = wires_in_transition(hypothesis, i);
        unsigned wires = 0;
        bool is_dense = false;
        for (int wire = 0; wire < PS_DATA_WIRES && line->place.has_de; wire++) {
            const struct ps_route *route = &routing.routes[wire];
            const size_t wrong =
                ignored >> route->wire & 1 ? 0 : ps_count_wrong_bits(comparison, line, wire, route);
            wires |= wrong ? 1U << wire : 0;
            is_dense |= !ps_is_sparse(line, wrong);
        }
        if (is_dense)
            scatter.dense_lines++;
        else if (wires)
            note_line(&scatter, comparison, line, &routing, wires);
    }
    *found = (struct ps_found_fault){{PS_FAULT_BIT_ERRORS, scatter.wires, 0},
                                     PS_BY_SCATTER,
                                     scatter.errors,
                                     scatter.seen,
                                     scatter.seen};
    // A picture that differs does so by whole colours, in the same places, and often by a lot.
    return scatter.pixels >= FEWEST_ERRORS && 2 * scatter.pixels_with_more < scatter.pixels &&
           4 * scatter.repeats < scatter.pixels && 2 * scatter.dense_lines < scatter.sparse_lines &&
           is_spread_over_slots(&scatter, comparison);
}
