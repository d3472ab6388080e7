#include "signals/signal_finder.h"

#include "base/text.h"
#include "signals/find_by_name.h"
#include "signals/find_sideband.h"
#include "signals/link_match.h"
#include "signals/missed_link.h"
#include "trace/trace_file.h"

enum {
    // Once data has been seen, the survey reads this many more chunks for a better match, since a
    // pair or a channel may start later than the rest. That is a million changes, and the vertical
    // blanking of a two-channel 1080p link makes 400,000.
    CHUNKS_TO_IMPROVE = 8,
    // Each pass reads the whole file, so there are no more than this. They cover 6,400 wires.
    MOST_PASSES = 8,
};

struct search {
    struct ps_trace *trace;
    const struct ps_bindings *given;
    struct ps_bindings connector; // what was given, and the fast signals of a "connector" scope
    struct ps_survey first_pass;  // kept, to compare the signals that have a role's name
    struct ps_link_match lvds, edp, latest;
    struct ps_sideband_search sideband;
    struct ps_link_signs signs;
};

static struct ps_link_match *best_match(struct search *search)
{
    return search->edp.score > search->lvds.score ? &search->edp : &search->lvds;
}

// Returns true if this chunk gives a better match than any before.
static bool improve(struct search *search, const struct ps_survey *survey,
                    void (*find)(const struct ps_survey *survey, struct ps_link_match *match),
                    struct ps_link_match *best)
{
    search->latest = (struct ps_link_match){.bindings = *search->given};
    find(survey, &search->latest);
    if (search->latest.score <= best->score)
        return false;
    *best = search->latest;
    return true;
}

// AUX and DDC are used before the video starts. So a link that was given is still followed until it
// carries data, as long as one of them is unknown.
static bool given_link_is_enough(const struct search *search, const struct ps_survey *survey)
{
    const struct ps_binding *roles = search->given->roles;
    const struct ps_binding *data =
        roles[PS_ROLE_LANE0].used ? &roles[PS_ROLE_LANE0] : &roles[PS_ROLE_D2];
    const struct ps_wire *wire = data->used ? ps_survey_wire(survey, data->slice) : NULL;
    return data->used &&
           (!wire || wire->was_fast_data || roles[PS_ROLE_AUX].how || roles[PS_ROLE_SCL].how);
}

static bool run_pass(struct search *search, struct ps_survey *survey, struct ps_error *error)
{
    const struct ps_binding *given = search->given->roles;
    const bool link_is_given = ps_bindings_have_link(search->given);
    bool read = true;
    for (int since_best = 0; !survey->ended && (read = ps_survey_next_chunk(survey, error));
         since_best++) {
        ps_sideband_search(&search->sideband, survey);
        if (link_is_given) {
            if (given_link_is_enough(search, survey))
                break;
            continue;
        }
        if (!given[PS_ROLE_LANE0].how && improve(search, survey, ps_find_lvds, &search->lvds))
            since_best = 0;
        if (!given[PS_ROLE_CLK].how && improve(search, survey, ps_find_edp, &search->edp))
            since_best = 0;
        if (best_match(search)->score >= PS_SCORE_DATA && since_best >= CHUNKS_TO_IMPROVE &&
            !ps_sideband_awaits_aux(&search->sideband, survey))
            break;
    }
    ps_sideband_search_finish(&search->sideband, survey);
    ps_note_link_signs(&search->signs, survey);
    return read && ps_trace_rewind(search->trace, error);
}

static bool survey_trace(struct search *search, struct ps_error *error)
{
    ps_survey_start(&search->first_pass, search->trace, 0);
    bool read = run_pass(search, &search->first_pass, error);
    for (size_t pass = 1;
         read && pass < MOST_PASSES && search->signs.unwatched &&
         !ps_bindings_have_link(search->given) && best_match(search)->score < PS_SCORE_CONTROL;
         pass++) {
        struct ps_survey survey = {0};
        ps_survey_start(&survey, search->trace, pass);
        read = run_pass(search, &survey, error);
        ps_survey_free(&survey);
    }
    return read;
}

static bool ask_which_link(const struct ps_bindings *a, const struct ps_bindings *b,
                           struct ps_error *error)
{
    ps_error_set(error, "it holds two links. Add one of these lines to the command:");
    for (int second = 0; second < 2; second++) {
        PS_APPEND(error->message, "\n ");
        for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
            const struct ps_binding *binding = &(second ? b : a)->roles[role];
            if (binding->used && ps_role_is_fast(role))
                PS_APPEND(error->message, " --signal '%s=%s'", ps_role_name(role), binding->name);
        }
    }
    return false;
}

// Whether any of the data of one link's bindings is on a wire of the other's, or on a copy of it.
static bool share_data(const struct search *search, const struct ps_bindings *a,
                       const struct ps_bindings *b)
{
    const struct ps_survey *survey = &search->first_pass;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_wire *ours = a->roles[role].used && ps_role_is_fast(role)
                                         ? ps_survey_wire(survey, a->roles[role].slice)
                                         : NULL;
        for (enum ps_role other = 0; ours && ours->was_fast_data && other < PS_ROLE_COUNT;
             other++) {
            const struct ps_wire *theirs =
                b->roles[other].used ? ps_survey_wire(survey, b->roles[other].slice) : NULL;
            if (theirs && theirs->fingerprint == ours->fingerprint)
                return true;
        }
    }
    return false;
}

static bool is_bound_with_data(const struct ps_link_match *match)
{
    return match->score >= PS_SCORE_DATA && !*match->question.message;
}

// Whether some signal of the link moves, or could not be watched.
static bool may_be_live(const struct search *search, const struct ps_bindings *link)
{
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (!link->roles[role].used || !ps_role_is_fast(role))
            continue;
        const struct ps_wire *wire = ps_survey_wire(&search->first_pass, link->roles[role].slice);
        if (!wire || !ps_wire_is_idle(wire))
            return true;
    }
    return false;
}

// A link in a "connector" scope is the one meant if it is the one that moves, or if no other does.
static bool choose_connector(struct search *search, struct ps_bindings *bindings,
                             struct ps_error *error)
{
    const struct ps_link_match *match = best_match(search);
    const bool elsewhere = match->score >= PS_SCORE_CLOCK && !*match->question.message &&
                           !share_data(search, &search->connector, &match->bindings) &&
                           ps_bindings_link_signal(&match->bindings)->slice.signal !=
                               ps_bindings_link_signal(&search->connector)->slice.signal;
    if (elsewhere)
        return ask_which_link(&search->connector, &match->bindings, error);
    if (*match->question.message && !may_be_live(search, &search->connector))
        return ps_fail(error, "%s", match->question.message);
    *bindings = search->connector;
    return true;
}

static bool choose_link(struct search *search, struct ps_bindings *bindings, struct ps_error *error)
{
    const struct ps_link_match *match = best_match(search);
    if (ps_bindings_have_link(bindings))
        return true;
    if (ps_bindings_have_link(&search->connector))
        return choose_connector(search, bindings, error);
    if (is_bound_with_data(&search->lvds) && is_bound_with_data(&search->edp))
        return ask_which_link(&search->lvds.bindings, &search->edp.bindings, error);
    if (match->score && !*match->question.message) {
        *bindings = match->bindings;
        return true;
    }
    // A link that is too broken to be known by its behaviour may still have the roles' own names.
    struct ps_bindings *named = &search->latest.bindings;
    *named = *bindings;
    if (ps_bind_names(named, &search->first_pass, PS_NAME_EXACT, PS_FAST_ROLES,
                      &(struct ps_error){""}) &&
        ps_bindings_have_link(named) && (!match->score || may_be_live(search, named))) {
        *bindings = *named;
        return true;
    }
    return !match->score || ps_fail(error, "%s", match->question.message);
}

// Exact names come first, then what was found by behaviour, and last the synonyms.
static bool choose_slow_pins(const struct search *search, struct ps_bindings *bindings,
                             struct ps_error *error)
{
    const struct ps_survey *survey = &search->first_pass;
    if (!ps_bind_names(bindings, survey, PS_NAME_IN_CONNECTOR, PS_SLOW_ROLES, error) ||
        !ps_bind_names(bindings, survey, PS_NAME_EXACT, PS_SLOW_ROLES, error))
        return false;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_binding *found = &search->sideband.found.roles[role];
        if (found->used && !bindings->roles[role].how)
            bindings->roles[role] = *found;
        bindings->roles[role].confirmed |= found->used;
    }
    return ps_bind_names(bindings, survey, PS_NAME_SYNONYM, PS_SLOW_ROLES, error);
}

static bool search_trace(struct search *search, struct ps_bindings *bindings,
                         struct ps_error *error)
{
    struct ps_trace *trace = search->trace;
    search->first_pass.trace = trace;
    search->connector = *bindings;
    if (!ps_bind_names(&search->connector, &search->first_pass, PS_NAME_IN_CONNECTOR, PS_FAST_ROLES,
                       error))
        return ps_fail_at(error, "%s", trace->path);
    if (ps_is_connector_trace(trace, &search->connector)) {
        *bindings = search->connector;
        return choose_slow_pins(search, bindings, error) || ps_fail_at(error, "%s", trace->path);
    }
    return survey_trace(search, error) &&
           ((choose_link(search, bindings, error) && choose_slow_pins(search, bindings, error) &&
             (ps_bindings_have_link(bindings) ||
              ps_check_no_link_is_missed(&search->signs, trace, bindings, error))) ||
            ps_fail_at(error, "%s", trace->path));
}

bool ps_find_signals(struct ps_trace *trace, const char *const *options, size_t option_count,
                     struct ps_bindings *bindings, struct ps_error *error)
{
    for (size_t i = 0; i < option_count; i++) {
        if (!ps_bind_option(bindings, trace, options[i], error))
            return false;
    }
    struct search *search = PS_NEW(struct search);
    search->trace = trace;
    search->given = bindings;
    const bool found = search_trace(search, bindings, error);
    ps_survey_free(&search->first_pass);
    free(search);
    struct ps_binding *second_clock = &bindings->roles[PS_ROLE_CLK_B];
    if (bindings->roles[PS_ROLE_D0_B].used && !second_clock->how) {
        *second_clock = bindings->roles[PS_ROLE_CLK];
        second_clock->how = "shared with the first channel";
    }
    return found;
}
