#include "lvds/search/hypothesis.h"

#include <string.h>

enum {
    DE_WIRE = PS_DE_PAIR,
    // Enough to meet each part of a test card.
    LINES_FOR_OFFSETS = 12,
};

struct builder {
    struct ps_comparison *comparison;
    struct ps_hypothesis hypothesis;
    size_t candidate_count;
    struct ps_pair_fault candidates[PS_MOST_PAIR_FAULTS];
    struct line_state {
        struct ps_routing routing;
        unsigned wrong;
        int cost, gain; // pairs that count as wrong; and how many fewer with the last candidate
    } * lines;
};

struct ps_routing ps_routing_in_line(const struct ps_hypothesis *hypothesis, size_t line,
                                     const struct ps_supposed_fault *left_out)
{
    struct ps_routing routing = ps_sound_routing();
    for (size_t i = 0; i < hypothesis->count; i++) {
        const struct ps_supposed_fault *supposed = &hypothesis->faults[i];
        if (supposed != left_out && line >= supposed->from && line < supposed->to)
            ps_routing_add(&routing, &supposed->fault);
    }
    return routing;
}

static ps_lvds_word colours_expected(const struct ps_comparison *comparison,
                                     const struct ps_compared_line *line)
{
    ps_lvds_word ever = 0;
    for (int clock = 1; clock <= line->sample.clocks; clock++)
        ever |= line->expected[0][clock];
    return ever & comparison->colour_slots;
}

// Where DE has been gone for long, the video may simply have stopped, with or without its colours.
static bool may_have_stopped(const struct ps_comparison *comparison,
                             const struct ps_compared_line *line, const struct ps_routing *routing,
                             unsigned wrong)
{
    const struct ps_route without_de = {.wire = DE_WIRE, .de_stuck = PS_FORCED_LOW};
    if (ps_is_wire_right(comparison, line, DE_WIRE, &without_de))
        return true;
    if (routing->routes[DE_WIRE].stuck != PS_FORCED_LOW)
        return false;
    const ps_lvds_word expected = colours_expected(comparison, line);
    for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
        if ((comparison->wires & ~wrong) >> pair & 1 && !routing->routes[pair].stuck &&
            ps_slots_of(expected, pair))
            return false;
    }
    return true;
}

// A line without DE may not be there at all, so nothing in it is right until its DE is explained.
static int cost_of(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                   const struct ps_routing *routing, unsigned wrong)
{
    const bool is_absent =
        !line->place.has_de &&
        (wrong >> DE_WIRE & 1 || comparison->known_bad >> routing->routes[DE_WIRE].wire & 1 ||
         routing->routes[DE_WIRE].de_stuck ||
         (line->place.is_adrift && may_have_stopped(comparison, line, routing, wrong)));
    return __builtin_popcount(is_absent ? comparison->wires : wrong);
}

int ps_count_wrong_pairs(const struct ps_comparison *comparison, size_t line,
                         const struct ps_routing *routing)
{
    const struct ps_compared_line *compared = &comparison->lines.items[line];
    return cost_of(comparison, compared, routing, ps_wrong_wires(comparison, compared, routing));
}

// Of the wires that arrive on one channel, how many are right in a few lines.
static int count_right(const struct ps_comparison *comparison, const struct ps_routing *routing,
                       int channel, unsigned wires)
{
    const size_t count = comparison->lines.count, step = count / LINES_FOR_OFFSETS + 1;
    int right = 0;
    for (size_t i = 0; i < count; i += step) {
        for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
            const struct ps_route *route = &routing->routes[wire];
            right += wires >> wire & 1 && route->wire / PS_DATA_PAIRS == channel &&
                     ps_is_wire_right(comparison, &comparison->lines.items[i], wire, route);
        }
    }
    return right;
}

// Leaves the channel's offset at the best, and of equals the nearest to 0.
static int find_best_offset(struct ps_comparison *comparison, const struct ps_routing *routing,
                            int channel, unsigned wires)
{
    // The track that gave the lines is at most a clock from its own channel's words.
    const int reach = channel == comparison->grid.track.channel ? 1 : PS_CHANNEL_SEARCH + 1;
    int best = 0, most = 0;
    for (int step = 0; step <= 2 * reach; step++) {
        const int offset = comparison->offsets[channel] = (step % 2 ? step + 1 : -step) / 2;
        const int right = count_right(comparison, routing, channel, wires);
        best = right > most ? offset : best;
        most = PS_MAX(most, right);
    }
    comparison->offsets[channel] = best;
    return most;
}

// The channels may be skewed against each other, which is no fault. Their DE tells by how much. If
// a fault has garbled that, the offsets are those at which some one fault explains the most.
static void find_offsets(struct builder *builder)
{
    struct ps_comparison *comparison = builder->comparison;
    const struct ps_routing sound = ps_sound_routing();
    const int lines = (int)PS_MIN(comparison->lines.count, LINES_FOR_OFFSETS);
    bool has_de = true;
    for (int channel = 0; channel < comparison->channels; channel++) {
        const unsigned wire = 1U << ps_data_wire(channel, PS_DE_PAIR);
        has_de &= 2 * find_best_offset(comparison, &sound, channel, wire & ~comparison->known_bad) >
                  lines;
    }
    memcpy(builder->hypothesis.offsets, comparison->offsets, sizeof comparison->offsets);
    int most = 0;
    for (size_t i = 0; i <= builder->candidate_count && !has_de; i++) {
        struct ps_routing routing = sound;
        if (i > 0)
            ps_routing_add(&routing, &builder->candidates[i - 1]);
        int right = 0;
        for (int channel = 0; channel < comparison->channels; channel++)
            right += find_best_offset(comparison, &routing, channel, comparison->wires);
        if (right > most)
            memcpy(builder->hypothesis.offsets, comparison->offsets, sizeof comparison->offsets);
        most = PS_MAX(most, right);
    }
    memcpy(comparison->offsets, builder->hypothesis.offsets, sizeof comparison->offsets);
}

// Gives the wires that are the place of something wrong.
static unsigned assess_lines(struct builder *builder)
{
    const struct ps_comparison *comparison = builder->comparison;
    unsigned places = 0;
    builder->hypothesis.wrong = 0;
    for (size_t i = 0; i < comparison->lines.count; i++) {
        const struct ps_compared_line *line = &comparison->lines.items[i];
        struct line_state *state = &builder->lines[i];
        state->routing = ps_routing_in_line(&builder->hypothesis, i, NULL);
        state->wrong = ps_wrong_wires(comparison, line, &state->routing);
        state->cost = cost_of(comparison, line, &state->routing, state->wrong);
        builder->hypothesis.wrong += line->place.has_de ? (size_t)state->cost : 0;
        for (int wire = 0; wire < PS_DATA_WIRES; wire++)
            places |= (state->wrong >> wire & 1) << state->routing.routes[wire].wire;
    }
    return places;
}

static int gain_in_line(const struct builder *builder, size_t index,
                        const struct ps_pair_fault *fault)
{
    const struct ps_comparison *comparison = builder->comparison;
    const struct ps_compared_line *line = &comparison->lines.items[index];
    const struct line_state *state = &builder->lines[index];
    struct ps_routing routing = state->routing;
    unsigned wrong = state->wrong;
    ps_routing_add(&routing, fault);
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        const struct ps_route *route = &routing.routes[wire];
        if (!(comparison->wires >> wire & 1) || ps_same_route(route, &state->routing.routes[wire]))
            continue;
        wrong &= ~(1U << wire);
        wrong |= ps_is_wire_right(comparison, line, wire, route) ? 0 : 1U << wire;
    }
    return state->cost - cost_of(comparison, line, &routing, wrong);
}

// Finds the stretch of lines in which a fault gains the most, and gives that gain.
static int try_fault(struct builder *builder, struct ps_supposed_fault *supposed)
{
    const size_t count = builder->comparison->lines.count;
    struct line_state *lines = builder->lines;
    int total = 0, best = 0, running = 0;
    bool is_contradicted = false;
    for (size_t i = 0, from = 0; i < count; i++) {
        lines[i].gain = gain_in_line(builder, i, &supposed->fault);
        total += lines[i].gain;
        is_contradicted |= lines[i].gain < 0;
        from = running > 0 ? from : i;
        running = PS_MAX(running, 0) + lines[i].gain;
        if (running > best) {
            best = running;
            supposed->from = from;
            supposed->to = i + 1;
        }
    }
    // A design's DE is stuck or inverted for good. A pause in it is for the rules of timing.
    const bool is_built_in =
        supposed->fault.kind == PS_FAULT_DE_STUCK || supposed->fault.kind == PS_FAULT_DE_INVERTED;
    if (is_built_in && is_contradicted)
        return 0;
    if (total == best) {
        *supposed = (struct ps_supposed_fault){supposed->fault, 0, count, 0, count};
        return total;
    }
    for (supposed->after = supposed->from;
         supposed->after > 0 && lines[supposed->after - 1].gain >= 0;)
        supposed->after--;
    for (supposed->until = supposed->to;
         supposed->until < count && lines[supposed->until].gain >= 0;)
        supposed->until++;
    return best;
}

static bool add_best_fault(struct builder *builder, unsigned wrong_places)
{
    struct ps_supposed_fault best = {0};
    int best_gain = 0;
    for (size_t i = 0; i < builder->candidate_count; i++) {
        struct ps_supposed_fault supposed = {.fault = builder->candidates[i]};
        // A wire that always passes would prove any exchange with it.
        const bool is_unprovable = supposed.fault.kind == PS_FAULT_SWAPPED &&
                                   supposed.fault.wires & builder->comparison->known_bad;
        if (!(supposed.fault.wires & wrong_places) || is_unprovable)
            continue;
        const int gain = try_fault(builder, &supposed);
        // Of equals, the one that fewer lines contradict is the simpler.
        if (gain > best_gain ||
            (gain == best_gain && supposed.until - supposed.after > best.until - best.after)) {
            best = supposed;
            best_gain = gain;
        }
    }
    if (best_gain > 0)
        builder->hypothesis.faults[builder->hypothesis.count++] = best;
    return best_gain > 0;
}

struct ps_hypothesis ps_build_hypothesis(struct ps_comparison *comparison,
                                         struct ps_lvds_format sent)
{
    struct builder builder = {comparison,
                              {.sent = sent},
                              .lines = ps_allocate(comparison->lines.count, sizeof *builder.lines)};
    builder.candidate_count = ps_list_pair_faults(comparison->wires, builder.candidates);
    ps_comparison_expect(comparison, sent);
    find_offsets(&builder);
    for (bool grew = true; grew;) {
        const unsigned wrong_places = assess_lines(&builder);
        grew = builder.hypothesis.count < PS_MOST_FAULTS_AT_ONCE &&
               add_best_fault(&builder, wrong_places);
    }
    free(builder.lines);
    return builder.hypothesis;
}

void ps_assume_hypothesis(struct ps_comparison *comparison, const struct ps_hypothesis *hypothesis)
{
    ps_comparison_expect(comparison, hypothesis->sent);
    memcpy(comparison->offsets, hypothesis->offsets, sizeof comparison->offsets);
}
