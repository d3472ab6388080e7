// Finds eDP in a survey: a wire that carries a lane, and the others of its family. Their numbers
// give their order, so a lane that is dead or not in use is bound too.
#include "signals/link_match.h"

#include "base/text.h"
#include "signals/lane_evidence.h"
#include "signals/signal_names.h"

#include <string.h>

enum { MOST_CANDIDATES = 8 }; // more choices than this would be no use in a message

// One wire of each family that could be the link. All have equally good evidence.
struct candidates {
    size_t count;
    int moving; // the wires that show that evidence
    struct candidate {
        const struct ps_wire *wire;
        struct ps_lane_evidence evidence;
    } items[MOST_CANDIDATES];
};

// Returns how many lanes the family has. Only the first four are put in `lanes`.
static size_t list_lanes(const struct ps_survey *survey, const struct candidate *candidate,
                         struct ps_slice lanes[PS_MAX_LANES])
{
    const struct ps_wire *family[PS_MAX_LANES];
    const size_t members = ps_survey_family(survey, candidate->wire, family, PS_MAX_LANES);
    const int width = candidate->evidence.width;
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

// Whether a wire is in a candidate's family, or is a copy of one that is.
static bool is_covered(const struct ps_survey *survey, const struct candidates *found,
                       const struct ps_wire *wire)
{
    for (size_t i = 0; i < found->count; i++) {
        const struct ps_wire *family[PS_MAX_LANES];
        const size_t members = ps_survey_family(survey, found->items[i].wire, family, PS_MAX_LANES);
        if (strcmp(wire->stem.text, found->items[i].wire->stem.text) == 0)
            return true;
        for (size_t member = 0; member < PS_MIN(members, PS_MAX_LANES); member++) {
            if (wire->fingerprint == family[member]->fingerprint)
                return true;
        }
    }
    return false;
}

// The same lanes often appear both serial and as words. The serial ones are nearer to the panel.
static int rank(struct ps_lane_evidence evidence)
{
    return evidence.score ? evidence.score + (evidence.width == 1) : 0;
}

static void find_candidates(const struct ps_survey *survey, const struct ps_binding *given,
                            struct candidates *found)
{
    const struct ps_wire *given_wire = given->used ? ps_survey_wire(survey, given->slice) : NULL;
    int best = 1;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        if (wire->changes == 0 || ps_name_has_word(wire->name.text, "lvds") ||
            (given_wire && strcmp(wire->stem.text, given_wire->stem.text) != 0))
            continue;
        const struct ps_lane_evidence evidence = ps_test_lane(survey, wire);
        if (rank(evidence) < best)
            continue;
        if (rank(evidence) > best)
            *found = (struct candidates){0};
        best = rank(evidence);
        found->moving++;
        if (found->count < MOST_CANDIDATES && !is_covered(survey, found, wire))
            found->items[found->count++] = (struct candidate){wire, evidence};
    }
}

static void ask_which(const struct ps_survey *survey, const struct candidates *found,
                      struct ps_error *question)
{
    ps_error_set(question, "it holds eDP, but the names do not say which lanes are "
                           "meant. Add one of these lines to the command:");
    for (const struct candidate *candidate = found->items; candidate < found->items + found->count;
         candidate++) {
        struct ps_slice lanes[PS_MAX_LANES];
        const size_t listed = list_lanes(survey, candidate, lanes);
        PS_APPEND(question->message, "\n ");
        if (listed > PS_MAX_LANES)
            PS_APPEND(question->message, " --signal 'lane0=%s' and so on",
                      candidate->wire->name.text);
        for (size_t lane = 0; lane < listed && listed <= PS_MAX_LANES; lane++)
            PS_APPEND(question->message, " --signal 'lane%zu=%s'", lane,
                      ps_slice_name(survey->trace, lanes[lane]).text);
    }
}

void ps_find_edp(const struct ps_survey *survey, struct ps_link_match *match)
{
    struct ps_bindings *bindings = &match->bindings;
    const struct ps_binding *first_lane = &bindings->roles[PS_ROLE_LANE0];
    struct candidates found = {0};
    struct ps_slice lanes[PS_MAX_LANES];
    find_candidates(survey, first_lane, &found);
    if (found.count == 0)
        return;
    const struct candidate *candidate = &found.items[0];
    // Any vector that holds both legs of its pairs is balanced, so words count fully only with a
    // clock.
    const bool clocked = candidate->evidence.width == 1 || candidate->evidence.clock ||
                         bindings->roles[PS_ROLE_LINK_CLK].how;
    match->score = (clocked ? candidate->evidence.score : PS_SCORE_WEAK_LANE) +
                   2 * PS_MIN(found.moving, PS_MAX_LANES);
    const size_t lane_count = first_lane->how ? 0 : list_lanes(survey, candidate, lanes);
    if (!first_lane->how && (found.count > 1 || lane_count > PS_MAX_LANES)) {
        ask_which(survey, &found, &match->question);
        return;
    }
    for (size_t lane = 0; lane < lane_count; lane++)
        ps_bind(bindings, survey->trace, ps_lane_role((int)lane), lanes[lane],
                candidate->wire->negative, "by its 8b/10b and its number");
    if (candidate->evidence.clock)
        ps_bind_wire(bindings, survey, PS_ROLE_LINK_CLK, candidate->evidence.clock,
                     "by its period");
    if (ps_bindings_have_link(bindings))
        match->score++;
    else
        ps_error_set(&match->question,
                     "%s holds eDP words, but no clock ticks with them. Dump that too, or name it "
                     "with --signal link_clk=NAME",
                     first_lane->name);
}
