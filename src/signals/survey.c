#include "signals/survey.h"

#include "base/random.h"
#include "base/text.h"
#include "signals/signal_names.h"

#include <math.h>
#include <string.h>

enum {
    // At 16 bytes an edge, a chunk takes 2 MiB. It spans over 4,000 clocks of an LVDS channel,
    // which
    // makes at most 30 changes a clock, so it holds some whole lines.
    CHUNK_CHANGES = 1 << 17,
    // A vector up to this wide is also watched bit by bit. Sixteen bits hold both legs of eight
    // pairs, or a logic analyser's pod.
    WIDEST_SPLIT = 16,
    WIDEST_LANE = 40,
    // Passes share a quarter of their wires, so that neighbours are together in at least one.
    PASS_STEP = PS_MAX_TAPS * 3 / 4,
    // An odd number, so that a majority of the windows decides.
    MOST_WINDOWS = 7,
    // A clock is measured over this many cycles, which needs two edges for each, one to end the
    // last, and one more in case the window opens with a fall.
    CLOCK_CYCLES = 32,
    CLOCK_EDGES = 2 * CLOCK_CYCLES + 2,
    // A wire carries fast data if a chunk has this many edges, and a quarter of them are closer
    // than
    // FAST_RUN. With fewer edges, a clock could not be told from data.
    FAST_EDGES = CLOCK_EDGES,
};
// The slowest LVDS clock that is looked for, 1 MHz, has slots of 143 ns. The fastest of the slow
// wires is AUX, whose half-bit is 400 ns at the least.
#define FAST_RUN (150 * PS_NS)
// Spread spectrum moves a clock's period by up to 5 %, and an analyser that takes three samples a
// slot by 1/21 more.
#define PERIOD_TOLERANCE 0.1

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

// `skip` counts down the wires that belong to earlier passes.
static void add_wire(struct ps_survey *survey, struct ps_slice slice, size_t *skip)
{
    if (*skip) {
        --*skip;
        return;
    }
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

static void add_signal(struct ps_survey *survey, size_t place, size_t *skip)
{
    const int width = survey->trace->signals.items[place].width;
    for (int bit = 0; width <= WIDEST_SPLIT && bit < width; bit++)
        add_wire(survey, (struct ps_slice){place, bit, 1}, skip);
    const bool holds_words =
        width == 10 || width == 20 || width == 40 || width == 80 || width == 160;
    for (int bit = 0; holds_words && bit < width; bit += WIDEST_LANE)
        add_wire(survey, (struct ps_slice){place, bit, PS_MIN(width, WIDEST_LANE)}, skip);
}

void ps_survey_start(struct ps_survey *survey, struct ps_trace *trace, size_t pass)
{
    const size_t count = trace->signals.count;
    size_t skip = pass * PASS_STEP;
    const char **names = ps_allocate(count + 1, sizeof *names);
    bool *taken = ps_allocate(trace->first_tap.count + 1, sizeof *taken);
    survey->trace = trace;
    for (size_t i = 0; i < count; i++)
        names[i] = trace->signals.items[i].name;
    qsort(names, count, sizeof *names, compare_names);
    // An N leg may have other names too, so all the N legs are ruled out first. Then the signals
    // with promising names are taken before the rest, so that the first pass has them.
    for (size_t i = 0; i < count; i++)
        taken[trace->signals.items[i].net] |= has_p_leg(trace->signals.items[i].name, names, count);
    for (size_t step = 0; step < 2 * count; step++) {
        const struct ps_signal *signal = &trace->signals.items[step % count];
        if (signal->kind != PS_SIGNAL_BITS || taken[signal->net] ||
            (step < count && !ps_name_is_promising(signal->name)))
            continue;
        taken[signal->net] = true;
        add_signal(survey, step % count, &skip);
    }
    free(names);
    free(taken);
}

// Several changes at one time count as one, or as none if they cancel. Returns the number by which
// the chunk has grown.
static size_t take_change(struct ps_wire *wire, const struct ps_change *change)
{
    const uint64_t inverse = wire->negative ? ps_low_bits(wire->slice.width) : 0,
                   bits = (change->value.bits ^ inverse) & ~change->value.unknown;
    if (bits == wire->bits)
        return 0;
    wire->bits = bits;
    wire->fingerprint = ps_hash(wire->fingerprint + (uint64_t)change->time) ^ bits;
    if (wire->edges.count && wire->edges.items[wire->edges.count - 1].time == change->time) {
        const size_t count = --wire->edges.count;
        if (bits == (count ? wire->edges.items[count - 1].bits : wire->bits_at_start))
            return 0;
    }
    *PS_PUSH(wire->edges) = (struct ps_edge){change->time, bits};
    return 1;
}

static void sum_up_chunk(struct ps_wire *wire)
{
    double duty;
    size_t fast = 0;
    for (size_t i = 1; i < wire->edges.count; i++)
        fast += wire->edges.items[i].time - wire->edges.items[i - 1].time < FAST_RUN;
    const bool clock = ps_wire_period(wire, &duty) > 0;
    wire->changes += wire->edges.count;
    wire->was_clock |= clock;
    wire->was_fast_data |=
        !clock && wire->edges.count >= FAST_EDGES && fast > wire->edges.count / 4;
}

bool ps_survey_next_chunk(struct ps_survey *survey, struct ps_error *error)
{
    for (struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        free(wire->edges.items);
        memset(&wire->edges, 0, sizeof wire->edges);
        wire->bits_at_start = wire->bits;
    }
    struct ps_change changes[PS_TRACE_BATCH];
    for (size_t kept = 0, count; kept < CHUNK_CHANGES && !survey->ended;
         survey->ended = count == 0) {
        if (!ps_trace_read(survey->trace, changes, &count, error))
            return false;
        for (const struct ps_change *change = changes; change < changes + count; change++)
            kept += take_change(&survey->wires.items[change->tap], change);
    }
    for (size_t i = 0; i < survey->wires.count; i++)
        sum_up_chunk(&survey->wires.items[i]);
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

size_t ps_wire_windows(const struct ps_wire *wire, size_t size)
{
    return wire->edges.count < size ? 0 : PS_MIN(wire->edges.count / size + 1, MOST_WINDOWS);
}

const struct ps_edge *ps_wire_window(const struct ps_wire *wire, size_t size, size_t window)
{
    const size_t last = ps_wire_windows(wire, size) - 1;
    return wire->edges.items + (wire->edges.count - size) * (last - window) / PS_MAX(last, 1);
}

static double period_in_window(const struct ps_edge *edges, double *duty)
{
    edges += !edges->bits;
    const double period = (double)(edges[2 * CLOCK_CYCLES].time - edges->time) / CLOCK_CYCLES;
    *duty = 0;
    for (int cycle = 0; cycle < CLOCK_CYCLES; cycle++, edges += 2) {
        if (period == 0 ||
            fabs((double)(edges[2].time - edges->time) / period - 1) > PERIOD_TOLERANCE)
            return 0;
        *duty += (double)(edges[1].time - edges->time) / period / CLOCK_CYCLES;
    }
    return period;
}

// A clock is steady in at least half of the windows. The latest of those gives the result, since a
// clock may still be settling in the earlier ones.
double ps_wire_period(const struct ps_wire *wire, double *duty)
{
    const size_t windows = wire->slice.width == 1 ? ps_wire_windows(wire, CLOCK_EDGES) : 0;
    size_t steady = 0;
    double period = 0;
    *duty = 0;
    for (size_t window = 0; window < windows; window++) {
        double its_duty;
        const double its_period =
            period_in_window(ps_wire_window(wire, CLOCK_EDGES, window), &its_duty);
        if (its_period > 0 && steady++ == 0) {
            period = its_period;
            *duty = its_duty;
        }
    }
    return 2 * steady >= windows ? period : 0;
}

bool ps_wire_is_idle(const struct ps_wire *wire)
{
    return wire->changes <= PS_IDLE_CHANGES;
}

void ps_bind_wire(struct ps_bindings *bindings, const struct ps_survey *survey, enum ps_role role,
                  const struct ps_wire *wire, const char *how)
{
    ps_bind(bindings, survey->trace, role, wire->slice, wire->negative, how);
}
