// Finds eDP lanes in a survey by the marks of 8b/10b: no run over five bits, commas, and a balance
// of ones and zeros that never drifts.
#include "signals/survey.h"

#include "base/text.h"
#include "signals/signal_names.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLE_EDGES = 2000,
    FEWEST_WORDS = 200,
    LONGEST_RUN = 5,
    WIDEST_DRIFT = 6,
    MOST_CANDIDATES = 8
};

static bool is_serial_lane(const struct ps_wire *wire)
{
    if (wire->slice.width != 1 || wire->edges.count < SAMPLE_EDGES)
        return false;
    const struct ps_edge *edges = wire->edges.items + wire->edges.count - SAMPLE_EDGES;
    ps_time shortest = PS_NEVER, singles = 0;
    size_t runs[LONGEST_RUN + 2] = {0}, single_count = 0;
    for (size_t i = 1; i < SAMPLE_EDGES; i++)
        shortest = PS_MIN(shortest, edges[i].time - edges[i - 1].time);
    for (size_t i = 1; i < SAMPLE_EDGES; i++) {
        const ps_time length = edges[i].time - edges[i - 1].time;
        single_count += length <= shortest + shortest / 2;
        singles += length <= shortest + shortest / 2 ? length : 0;
    }
    for (size_t i = 1; i < SAMPLE_EDGES && singles; i++)
        runs[(size_t)fmin(round((double)(edges[i].time - edges[i - 1].time) * (double)single_count /
                                (double)singles),
                          LONGEST_RUN + 1)]++;
    // Only commas and a few data codes make a run of five.
    return runs[2] && runs[LONGEST_RUN] && runs[LONGEST_RUN] < runs[1] / 4 &&
           runs[LONGEST_RUN + 1] < SAMPLE_EDGES / 500;
}

static bool stays_balanced(const struct ps_wire *wire, int lowest, int width)
{
    int sum = 0, least = 0, most = 0;
    for (size_t i = wire->edges.count - FEWEST_WORDS; i < wire->edges.count; i++) {
        sum += 2 * __builtin_popcountll(wire->edges.items[i].bits >> lowest & ps_low_bits(width)) -
               width;
        least = PS_MIN(least, sum);
        most = PS_MAX(most, sum);
    }
    return most - least <= WIDEST_DRIFT;
}

// The width of one lane in a vector, or 0. A training pattern stays balanced however it is cut, so
// it waits for scrambled data.
static int lane_width(const struct ps_wire *wire)
{
    if (wire->slice.width == 1 || wire->edges.count < FEWEST_WORDS)
        return 0;
    uint64_t seen = 0;
    for (size_t i = wire->edges.count - FEWEST_WORDS; i < wire->edges.count; i++)
        seen |= (uint64_t)1 << (wire->edges.items[i].bits & 63);
    for (int width = 10; __builtin_popcountll(seen) > 24 && width <= wire->slice.width;
         width *= 2) {
        if (stays_balanced(wire, 0, width))
            return width;
    }
    return 0;
}

static const struct ps_wire *find_word_clock(const struct ps_survey *survey,
                                             const struct ps_wire *lane)
{
    const struct ps_edge *edges = lane->edges.items + lane->edges.count - FEWEST_WORDS;
    const double step = (double)(edges[FEWEST_WORDS - 1].time - edges->time) / (FEWEST_WORDS - 1);
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        double duty;
        if (fabs(ps_wire_period(wire, &duty) / step - 1) < 0.05)
            return wire;
    }
    return NULL;
}

// Gives how many lanes the family has; only the first four are put in `lanes`.
static size_t list_lanes(const struct ps_survey *survey, const struct ps_wire *member,
                         struct ps_slice lanes[PS_MAX_LANES])
{
    const struct ps_wire *family[PS_MAX_LANES];
    const size_t members = ps_survey_family(survey, member, family, PS_MAX_LANES);
    const int width = member->slice.width == 1 ? 1 : lane_width(member);
    size_t count = 0;
    for (size_t i = 0; i < members && members <= PS_MAX_LANES; i++) {
        for (int bit = 0; bit < family[i]->slice.width; bit += width, count++) {
            if (count < PS_MAX_LANES)
                lanes[count] = (struct ps_slice){family[i]->slice.signal,
                                                 family[i]->slice.lowest + bit, width};
        }
    }
    return members > PS_MAX_LANES ? members : count;
}

// The same lanes often appear several times: serial and as words, or on both sides of a cable.
static size_t find_candidates(const struct ps_survey *survey,
                              const struct ps_wire *candidates[MOST_CANDIDATES])
{
    size_t count = 0;
    for (int serial = 1; serial >= 0 && count == 0; serial--) {
        for (const struct ps_wire *wire = survey->wires.items;
             wire < survey->wires.items + survey->wires.count && count < MOST_CANDIDATES; wire++) {
            bool fresh = !ps_name_has_word(wire->name.text, "lvds") &&
                         (serial ? is_serial_lane(wire) : lane_width(wire) > 0);
            for (size_t i = 0; i < count && fresh; i++) {
                const struct ps_wire *family[PS_MAX_LANES];
                const size_t members = PS_MIN(
                    ps_survey_family(survey, candidates[i], family, PS_MAX_LANES), PS_MAX_LANES);
                fresh = strcmp(wire->stem.text, candidates[i]->stem.text) != 0;
                for (size_t member = 0; member < members; member++)
                    fresh &= wire->fingerprint != family[member]->fingerprint;
            }
            if (fresh)
                candidates[count++] = wire;
        }
    }
    return count;
}

void ps_find_edp(struct ps_survey *survey, struct ps_bindings *bindings)
{
    const struct ps_wire *candidates[MOST_CANDIDATES];
    struct ps_slice lanes[PS_MAX_LANES];
    const struct ps_binding *given = &bindings->roles[PS_ROLE_LANE0];
    const size_t count = find_candidates(survey, candidates);
    if (count == 0)
        return;
    const size_t lane_count = given->how ? 0 : list_lanes(survey, candidates[0], lanes);
    if (given->how || (count == 1 && lane_count <= PS_MAX_LANES)) {
        for (size_t lane = 0; lane < lane_count; lane++)
            ps_bind(bindings, survey->trace, ps_lane_role((int)lane), lanes[lane],
                    candidates[0]->negative, "by its 8b/10b and its number");
        const struct ps_wire *clock =
            candidates[0]->slice.width > 1 ? find_word_clock(survey, candidates[0]) : NULL;
        if (clock)
            ps_bind_wire(bindings, survey, PS_ROLE_LINK_CLK, clock, "by its period");
        ps_error_set(&survey->doubt,
                     "%s holds eDP words, but no clock ticks with them. Dump that too, or name it "
                     "with --signal link_clk=NAME",
                     given->name);
    } else {
        ps_error_set(&survey->doubt, "it holds eDP, but the names do not say which lanes are "
                                     "meant. Add one of these lines to the command:");
        for (size_t i = 0; i < count; i++) {
            const size_t listed = list_lanes(survey, candidates[i], lanes);
            PS_APPEND(survey->doubt.message, "\n ");
            if (listed > PS_MAX_LANES)
                PS_APPEND(survey->doubt.message, " --signal 'lane0=%s' and so on",
                          candidates[i]->name.text);
            for (size_t lane = 0; lane < listed && listed <= PS_MAX_LANES; lane++)
                PS_APPEND(survey->doubt.message, " --signal 'lane%zu=%s'", lane,
                          ps_slice_name(survey->trace, lanes[lane]).text);
        }
    }
    survey->ended = true;
}
