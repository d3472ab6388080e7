// The search with a reference picture: builds a hypothesis for each format that the source may
// have, takes the simplest, and keeps of it what the lines prove.
#include "lvds/search/search.h"

#include "lvds/search/bit_errors.h"

#include <string.h>

enum {
    // These bound the time to well under a second. Every line of a small mode is taken.
    MOST_LINES = 512,
    MOST_CLOCKS = 200000,
    LINES_FOR_A_FORMAT = 24,
    // A hypothesis with one more fault must leave this many fewer pairs of lines wrong. One is what
    // a
    // fault may gain by chance in a line where another starts or stops.
    PRICE_OF_A_FAULT = 2,
    // Fewer could be bit errors that a fault happens to fit.
    FEWEST_MENDED_BITS = 6,
};

static size_t count_format_faults(const struct ps_search *search, struct ps_lvds_format sent)
{
    if (search->choice != PS_FORMAT_IS_REQUIRED)
        return 0;
    return (size_t)(sent.mapping != search->format.mapping) +
           (sent.mirror != search->format.mirror);
}

static bool is_worth_trying(const struct ps_search *search, struct ps_lvds_format sent)
{
    const struct ps_lvds_format read = search->format;
    if (search->choice == PS_FORMAT_IS_SETTLED ||
        (sent.mapping == read.mapping && sent.mirror == read.mirror) ||
        (search->choice == PS_MAPPING_IS_OPEN && sent.mirror != read.mirror))
        return false;
    // On three pairs, jeida-24 is jeida-18.
    return sent.mapping != PS_JEIDA_24 ||
           (search->driven_pairs == PS_DATA_PAIRS &&
            (read.mapping != PS_JEIDA_18 || search->choice != PS_FORMAT_IS_REQUIRED));
}

static size_t price_of(const struct ps_search *search, const struct ps_hypothesis *hypothesis)
{
    size_t price =
        hypothesis->wrong +
        PRICE_OF_A_FAULT * (hypothesis->count + count_format_faults(search, hypothesis->sent));
    // In a picture of few colours a shifted clock may fit as well as mirrored slots, which are
    // commoner.
    for (size_t i = 0; i < hypothesis->count; i++) {
        const struct ps_pair_fault *fault = &hypothesis->faults[i].fault;
        price += fault->kind == PS_FAULT_CLOCK_LATE && !ps_is_clock_inversion(fault->amount);
    }
    // A fourth pair that was never there is not stuck, if a source of three pairs fits as well.
    return price + (ps_mapping_pairs(hypothesis->sent.mapping) > search->driven_pairs && price > 0);
}

static struct ps_hypothesis choose_hypothesis(const struct ps_search *search,
                                              struct ps_comparison *comparison)
{
    // Of mappings that fit alike, the earlier is taken.
    static const enum ps_mapping mappings[] = {PS_JEIDA_18, PS_JEIDA_24, PS_VESA_24};
    const struct ps_lvds_format read = search->format;
    struct ps_hypothesis best = ps_build_hypothesis(comparison, read);
    const size_t least_price = search->choice == PS_FORMAT_IS_REQUIRED ? PRICE_OF_A_FAULT : 0;
    for (size_t n = 0; n < 2 * PS_COUNT(mappings) && price_of(search, &best) > least_price; n++) {
        const struct ps_lvds_format sent = {mappings[n % PS_COUNT(mappings)],
                                            read.mirror != (n >= PS_COUNT(mappings)),
                                            read.channels};
        if (!is_worth_trying(search, sent))
            continue;
        const struct ps_hypothesis other = ps_build_hypothesis(comparison, sent);
        if (price_of(search, &other) < price_of(search, &best))
            best = other;
    }
    return best;
}

// Gives the line's wrong bits. It is `right` if they could be noise.
static size_t assess_line(const struct ps_comparison *comparison, size_t index,
                          const struct ps_routing *routing, bool *right)
{
    const struct ps_compared_line *line = &comparison->lines.items[index];
    size_t total = 0;
    *right = true;
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        const size_t wrong = ps_count_wrong_bits(comparison, line, wire, &routing->routes[wire]);
        *right &= ps_is_sparse(line, wrong);
        total += wrong;
    }
    return total;
}

static bool came_black(const struct ps_comparison *comparison, const struct ps_compared_line *line)
{
    for (int channel = 0; channel < comparison->channels; channel++) {
        const ps_lvds_word *slots = line->sample.slots[channel] + comparison->offsets[channel];
        const size_t clocks = (size_t)line->sample.clocks;
        if (ps_end_of_level(slots, 0, clocks, comparison->colour_slots, 0) < clocks)
            return false;
    }
    return true;
}

// A fault is proved if at least half of the lines that undoing it improves are then wholly right.
static bool prove_fault(const struct ps_comparison *comparison,
                        const struct ps_hypothesis *hypothesis,
                        const struct ps_supposed_fault *supposed, struct ps_found_fault *found)
{
    const struct ps_compared_line *lines = comparison->lines.items;
    size_t improved = 0, mended_bits = 0, first = 0, black = 0;
    *found = (struct ps_found_fault){.fault = supposed->fault};
    for (size_t i = supposed->from; i < supposed->to; i++) {
        const struct ps_routing with = ps_routing_in_line(hypothesis, i, NULL),
                                without = ps_routing_in_line(hypothesis, i, supposed);
        if (ps_count_wrong_pairs(comparison, i, &with) >=
            ps_count_wrong_pairs(comparison, i, &without))
            continue;
        bool was_right, is_right;
        const size_t before = assess_line(comparison, i, &without, &was_right),
                     after = assess_line(comparison, i, &with, &is_right);
        first = improved++ ? first : i;
        found->seen.to = lines[i].sample.end;
        found->count += is_right;
        mended_bits += is_right && before > after ? before - after : 0;
        black += came_black(comparison, &lines[i]);
    }
    // It began in the line before, if that is the one that is neither right with it nor without.
    const bool began_earlier = first > supposed->after && first == supposed->after + 1;
    found->seen.from = lines[began_earlier ? first - 1 : first].sample.time;
    found->possible = (struct ps_window){
        supposed->after > 0 ? lines[supposed->after - 1].sample.time : -PS_NEVER,
        supposed->until < comparison->lines.count ? lines[supposed->until].sample.end : PS_NEVER};
    found->evidence = supposed->fault.kind == PS_FAULT_STUCK && black == improved
                          ? PS_BY_REFERENCE_IF_LIT
                          : PS_BY_REFERENCE;
    return mended_bits >= FEWEST_MENDED_BITS && 2 * found->count >= improved;
}

// Drops the faults that are not proved, and those that only seemed so with their help.
static void prove_faults(const struct ps_comparison *comparison, struct ps_hypothesis *hypothesis,
                         struct ps_search_result *result)
{
    size_t black_faults = 0;
    for (result->count = 0; result->count < hypothesis->count;) {
        const size_t index = result->count;
        struct ps_supposed_fault *supposed = &hypothesis->faults[index];
        if (prove_fault(comparison, hypothesis, supposed, &result->faults[index])) {
            black_faults += result->faults[result->count++].evidence == PS_BY_REFERENCE_IF_LIT;
            continue;
        }
        memmove(supposed, supposed + 1, (--hypothesis->count - index) * sizeof *supposed);
        result->count = black_faults = 0;
    }
    // That several pairs stick at once is less likely than that the source sent black.
    size_t kept = 0;
    for (size_t i = 0; i < result->count; i++) {
        if (black_faults < 2 || result->faults[i].evidence != PS_BY_REFERENCE_IF_LIT)
            result->faults[kept++] = result->faults[i];
    }
    result->count = kept;
}

// Gives how many of the lines that have DE are right, if that is at least half of them.
static size_t prove_format(const struct ps_comparison *comparison,
                           const struct ps_hypothesis *hypothesis, bool is_perfect,
                           struct ps_window *seen)
{
    size_t lines = 0, right_lines = 0;
    for (size_t i = 0; i < comparison->lines.count; i++) {
        const struct ps_compared_line *line = &comparison->lines.items[i];
        struct ps_routing routing = ps_routing_in_line(hypothesis, i, NULL);
        bool right = is_perfect;
        if (!line->place.has_de)
            continue;
        if (!right)
            assess_line(comparison, i, &routing, &right);
        // The track may be a colour's, which goes on while the video pauses.
        for (int channel = 0; channel < PS_MAX_CHANNELS; channel++)
            routing.routes[ps_data_wire(channel, PS_DE_PAIR)].de_stuck = PS_FORCED_LOW;
        if (!right)
            assess_line(comparison, i, &routing, &right);
        seen->from = lines++ ? seen->from : line->sample.time;
        seen->to = line->sample.end;
        right_lines += right;
    }
    return 2 * right_lines >= lines ? right_lines : 0;
}

static void add_format_faults(const struct ps_search *search, size_t lines, struct ps_window seen,
                              struct ps_search_result *result)
{
    struct ps_found_fault found = {{.wires = ps_data_wires(search->format)},
                                   PS_BY_REFERENCE,
                                   lines,
                                   seen,
                                   {-PS_NEVER, PS_NEVER}};
    if (result->sent.mirror != search->format.mirror) {
        found.fault.kind = PS_FAULT_MIRROR;
        result->faults[result->count++] = found;
    }
    if (result->sent.mapping != search->format.mapping) {
        found.fault.kind = PS_FAULT_MAPPING;
        result->faults[result->count++] = found;
    }
}

static void locate_de(const struct ps_search *search, struct ps_search_result *result)
{
    struct ps_routing routing = ps_sound_routing();
    for (size_t i = 0; i < result->count; i++) {
        if (ps_is_permanent(&result->faults[i]))
            ps_routing_add(&routing, &result->faults[i].fault);
    }
    const struct ps_route *route = &routing.routes[PS_DE_PAIR];
    const int slot = (ps_de_slot(result->sent.mirror) + route->late) % PS_SLOTS;
    result->de = (struct ps_track_place){route->wire / PS_DATA_PAIRS, route->wire % PS_DATA_PAIRS,
                                         (slot + PS_SLOTS) % PS_SLOTS,
                                         route->inverted != route->de_inverted};
    result->is_de_moved =
        !route->stuck && !route->de_stuck && !ps_is_home_track(result->de, search->format.mirror);
}

static struct ps_search_result explain(const struct ps_search *search,
                                       struct ps_comparison *comparison)
{
    struct ps_hypothesis hypothesis = choose_hypothesis(search, comparison);
    struct ps_search_result result = {.sent = hypothesis.sent};
    struct ps_window seen = {0};
    ps_assume_hypothesis(comparison, &hypothesis);
    const bool is_perfect = hypothesis.count == 0 && hypothesis.wrong == 0;
    prove_faults(comparison, &hypothesis, &result);
    const size_t right_lines = prove_format(comparison, &hypothesis, is_perfect, &seen);
    const bool is_other_format = result.sent.mapping != search->format.mapping ||
                                 result.sent.mirror != search->format.mirror;
    if (is_other_format && !right_lines)
        return (struct ps_search_result){.sent = search->format};
    result.is_mapping_confirmed = right_lines;
    if (search->choice == PS_FORMAT_IS_REQUIRED)
        add_format_faults(search, right_lines, seen, &result);
    locate_de(search, &result);
    if (!is_perfect)
        result.count += ps_find_bit_errors(comparison, &hypothesis, &result.faults[result.count]);
    return result;
}

struct ps_search_result ps_search_with_reference(const struct ps_search *search,
                                                 const struct ps_reference *reference)
{
    const bool is_open =
        search->choice == PS_FORMAT_IS_OPEN || search->choice == PS_MAPPING_IS_OPEN;
    struct ps_lvds_format widest = search->format;
    if (search->choice != PS_FORMAT_IS_REQUIRED && search->driven_pairs == PS_DATA_PAIRS)
        widest.mapping = PS_VESA_24;
    const size_t clocks = (size_t)(reference->picture->width / widest.channels) + 1;
    struct ps_comparison *comparison = PS_NEW(struct ps_comparison);
    comparison->wires = ps_data_wires(widest);
    comparison->known_bad = search->known_bad;
    ps_comparison_open(comparison, search->recording, reference, search->format,
                       is_open ? LINES_FOR_A_FORMAT : PS_MIN(MOST_LINES, MOST_CLOCKS / clocks),
                       !is_open);
    const struct ps_search_result result = comparison->lines.count
                                               ? explain(search, comparison)
                                               : (struct ps_search_result){.sent = search->format};
    ps_comparison_close(comparison);
    free(comparison);
    return result;
}

struct ps_search_result ps_search_with_own_frame(const struct ps_search *search,
                                                 const struct ps_frame *frame)
{
    const struct ps_picture picture = {
        .width = frame->width, .height = frame->height, .bpc = frame->bpc, .image = frame};
    struct ps_search settled = *search;
    settled.choice = PS_FORMAT_IS_SETTLED;
    struct ps_search_result result =
        ps_search_with_reference(&settled, &(struct ps_reference){.picture = &picture});
    // The picture may move, so only what explains the garbled DE is kept.
    const size_t count = result.count;
    result.count = 0;
    result.is_de_moved = result.is_mapping_confirmed = false;
    for (size_t i = 0; i < count; i++) {
        struct ps_found_fault found = result.faults[i];
        found.evidence = PS_BY_OWN_FRAME;
        if (found.fault.wires >> PS_DE_PAIR & 1 && found.fault.kind != PS_FAULT_BIT_ERRORS &&
            !ps_is_permanent(&found))
            result.faults[result.count++] = found;
    }
    return result;
}
