#include "signals/survey.h"

#include "base/random.h"
#include "base/text.h"
#include "signals/signal_names.h"

#include <math.h>
#include <string.h>

enum { CHUNK_CHANGES = 1 << 17, WIDEST_SPLIT = 16, WIDEST_LANE = 40, FEWEST_CYCLES = 32 };

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool has_p_leg(const char *name, const char **sorted_names, size_t count)
{
    char twin[512];
    const char *key = twin;
    for (int attempt = 0; attempt < 32 && ps_name_of_p_leg(name, attempt, twin, sizeof twin);
         attempt++) {
        if (bsearch(&key, sorted_names, count, sizeof *sorted_names, compare_names))
            return true;
    }
    return false;
}

static void add_wire(struct ps_survey *survey, struct ps_slice slice)
{
    if (survey->wires.count == PS_MAX_TAPS) {
        survey->left_out++;
        return;
    }
    struct ps_wire *wire = PS_PUSH(survey->wires);
    *wire = (struct ps_wire){slice, .name = ps_slice_name(survey->trace, slice)};
    const struct ps_signal *signal = &survey->trace->signals.items[slice.signal];
    wire->index = ps_name_stem(slice.width == 1 ? wire->name.text : signal->name, wire->stem.text,
                               sizeof wire->stem.text);
    wire->negative = ps_name_has_word(signal->name, "n neg");
    ps_trace_tap(survey->trace, signal, slice.lowest, slice.width);
}

static void add_signal(struct ps_survey *survey, size_t place)
{
    const int width = survey->trace->signals.items[place].width;
    for (int bit = 0; width <= WIDEST_SPLIT && bit < width; bit++)
        add_wire(survey, (struct ps_slice){place, bit, 1});
    const bool holds_words =
        width == 10 || width == 20 || width == 40 || width == 80 || width == 160;
    for (int bit = 0; holds_words && bit < width; bit += WIDEST_LANE)
        add_wire(survey, (struct ps_slice){place, bit, PS_MIN(width, WIDEST_LANE)});
}

void ps_survey_start(struct ps_survey *survey, struct ps_trace *trace)
{
    const size_t count = trace->signals.count;
    const char **names = ps_allocate(count + 1, sizeof *names);
    bool *taken = ps_allocate(trace->first_tap.count + 1, sizeof *taken);
    survey->trace = trace;
    for (size_t i = 0; i < count; i++)
        names[i] = trace->signals.items[i].name;
    qsort(names, count, sizeof *names, compare_names);
    // An N leg may have other names too, so all of them are ruled out first. Then the promising
    // names go before the rest, for there is room for only so many.
    for (size_t i = 0; i < count; i++)
        taken[trace->signals.items[i].net] |= has_p_leg(trace->signals.items[i].name, names, count);
    for (size_t step = 0; step < 2 * count; step++) {
        const struct ps_signal *signal = &trace->signals.items[step % count];
        if (signal->kind != PS_SIGNAL_BITS || taken[signal->net] ||
            (step < count && !ps_name_is_promising(signal->name)))
            continue;
        taken[signal->net] = true;
        add_signal(survey, step % count);
    }
    free(names);
    free(taken);
}

bool ps_survey_next_chunk(struct ps_survey *survey, struct ps_error *error)
{
    for (size_t i = 0; i < survey->wires.count; i++) {
        free(survey->wires.items[i].edges.items);
        memset(&survey->wires.items[i].edges, 0, sizeof survey->wires.items[i].edges);
    }
    struct ps_change changes[PS_TRACE_BATCH];
    for (size_t kept = 0, count; kept < CHUNK_CHANGES && !survey->ended;
         survey->ended = count == 0) {
        if (!ps_trace_read(survey->trace, changes, &count, error))
            return false;
        for (const struct ps_change *change = changes; change < changes + count; change++) {
            struct ps_wire *wire = &survey->wires.items[change->tap];
            const uint64_t bits =
                change->value.unknown
                    ? 0
                    : change->value.bits ^ (wire->negative ? ps_low_bits(wire->slice.width) : 0);
            if (bits == wire->bits)
                continue;
            wire->bits = bits;
            wire->fingerprint = ps_hash(wire->fingerprint + (uint64_t)change->time) ^ bits;
            *PS_PUSH(wire->edges) = (struct ps_edge){change->time, bits};
            kept++;
        }
    }
    return true;
}

void ps_survey_free(struct ps_survey *survey)
{
    for (size_t i = 0; i < survey->wires.count; i++)
        free(survey->wires.items[i].edges.items);
    free(survey->wires.items);
}

const struct ps_wire *ps_survey_wire(const struct ps_survey *survey, struct ps_slice slice)
{
    const struct ps_signal *signals = survey->trace->signals.items;
    for (size_t i = 0; i < survey->wires.count; i++) {
        const struct ps_slice *other = &survey->wires.items[i].slice;
        if (signals[other->signal].net == signals[slice.signal].net &&
            other->lowest == slice.lowest && other->width == slice.width)
            return &survey->wires.items[i];
    }
    return NULL;
}

size_t ps_survey_family(const struct ps_survey *survey, const struct ps_wire *member,
                        const struct ps_wire **family, size_t most)
{
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        if (wire->slice.width != member->slice.width ||
            strcmp(wire->stem.text, member->stem.text) != 0 || count++ >= most)
            continue;
        size_t place = count - 1;
        for (; place > 0 && family[place - 1]->index > wire->index; place--)
            family[place] = family[place - 1];
        family[place] = wire;
    }
    return count;
}

// It looks at the chunk's last cycles, since a clock may be unsteady as it starts.
double ps_wire_period(const struct ps_wire *wire, double *duty)
{
    if (wire->slice.width != 1 || wire->edges.count < 2 * FEWEST_CYCLES + 4)
        return 0;
    const struct ps_edge *edges = wire->edges.items + wire->edges.count - 2 * FEWEST_CYCLES - 4;
    edges += !edges->bits;
    const double period = (double)(edges[2 * FEWEST_CYCLES].time - edges->time) / FEWEST_CYCLES;
    *duty = 0;
    for (int cycle = 0; cycle < FEWEST_CYCLES; cycle++, edges += 2) {
        if (period == 0 || fabs((double)(edges[2].time - edges->time) / period - 1) > 0.1)
            return 0;
        *duty += (double)(edges[1].time - edges->time) / period / FEWEST_CYCLES;
    }
    return period;
}

void ps_bind_wire(struct ps_bindings *bindings, const struct ps_survey *survey, enum ps_role role,
                  const struct ps_wire *wire, const char *how)
{
    ps_bind(bindings, survey->trace, role, wire->slice, wire->negative, how);
}
