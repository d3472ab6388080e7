#include "signals/signal_finder.h"

#include "base/text.h"
#include "edp/codec/aux_wire.h"
#include "lvds/decode/ddc_monitor.h"
#include "signals/signal_names.h"
#include "signals/survey.h"
#include "trace/trace_file.h"

// Some 130 million changes.
enum { MOST_CHUNKS = 1000, MOST_SLOW_WIRES = 12 };

struct aux_listener {
    struct ps_aux_decoder decoder;
    size_t messages;
    ps_time starts[2]; // of the first
};

static struct ps_slice whole(const struct ps_trace *trace, size_t signal)
{
    return (struct ps_slice){signal, 0, trace->signals.items[signal].width};
}

static bool behave_alike(const struct ps_survey *survey, struct ps_slice a, struct ps_slice b)
{
    const struct ps_wire *first = ps_survey_wire(survey, a), *second = ps_survey_wire(survey, b);
    return survey->trace->signals.items[a.signal].net ==
               survey->trace->signals.items[b.signal].net ||
           (first && second && first->fingerprint == second->fingerprint);
}

// Binds the open roles in a range that have names this good. Two different signals for one role are
// an error.
static bool bind_names(struct ps_bindings *bindings, const struct ps_survey *survey,
                       enum ps_name_fit wanted, enum ps_role first, enum ps_role end,
                       struct ps_error *error)
{
    const struct ps_trace *trace = survey->trace;
    bool fresh[PS_ROLE_COUNT] = {false};
    for (size_t i = 0; i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        enum ps_role role;
        if (ps_name_role(signal->name, &role) != wanted || role < first || role >= end ||
            !ps_role_takes(role, signal, signal->width))
            continue;
        const bool negative = ps_name_has_word(signal->name, "n neg");
        if (negative && !ps_survey_wire(survey, whole(trace, i)))
            continue;
        const struct ps_binding *binding = &bindings->roles[role];
        if (fresh[role] && !behave_alike(survey, binding->slice, whole(trace, i)))
            return ps_fail(error,
                           "two different signals could be %s. Add one of these to the command:\n  "
                           "--signal '%s=%s'\n  --signal '%s=%.200s'",
                           ps_role_name(role), ps_role_name(role), binding->name,
                           ps_role_name(role), signal->name);
        fresh[role] |= !binding->how;
        ps_bind(bindings, trace, role, whole(trace, i), negative, "by its name");
    }
    return true;
}

static void listen_for_aux(const struct ps_survey *survey, struct aux_listener *listeners)
{
    for (size_t i = 0; i < survey->wires.count; i++) {
        const struct ps_wire *wire = &survey->wires.items[i];
        struct ps_aux_message message;
        for (size_t edge = 0; wire->slice.width == 1 && edge <= wire->edges.count; edge++) {
            const bool ended =
                edge < wire->edges.count
                    ? ps_aux_decode(&listeners[i].decoder, wire->edges.items[edge].time,
                                    wire->edges.items[edge].bits ? PS_HIGH : PS_LOW, &message)
                    : survey->ended && ps_aux_poll(&listeners[i].decoder, PS_NEVER, &message);
            if (!ended || message.problem || message.half_bit_ps <= 1e5)
                continue;
            if (listeners[i].messages++ < PS_COUNT(listeners[i].starts))
                listeners[i].starts[listeners[i].messages - 1] = message.start;
        }
    }
}

// Whether the second's first message is the reply to the first's, and the first does not have it.
static bool answers(const struct aux_listener *asking, const struct aux_listener *answering)
{
    const ps_time apart = 20 * PS_US, delay = answering->starts[0] - asking->starts[0];
    return asking->messages && answering->messages && delay > apart && delay < PS_MS &&
           (asking->messages == 1 || asking->starts[1] - answering->starts[0] > apart);
}

// The pair itself has both ends' messages, so it beats either end's driver.
static void bind_aux(const struct ps_survey *survey, const struct aux_listener *listeners,
                     struct ps_bindings *bindings)
{
    size_t best = 0;
    for (size_t i = 0; i < survey->wires.count; i++)
        best = listeners[i].messages > listeners[best].messages ? i : best;
    if (listeners[best].messages == 0)
        return;
    ps_bind_wire(bindings, survey, PS_ROLE_AUX, &survey->wires.items[best],
                 "by its Manchester messages");
    struct ps_binding *binding = &bindings->roles[PS_ROLE_AUX];
    for (size_t i = 0; i < survey->wires.count && !binding->partner.width; i++) {
        const struct ps_wire *wire = &survey->wires.items[i];
        if (wire->negative != binding->inverted ||
            !(answers(&listeners[best], &listeners[i]) || answers(&listeners[i], &listeners[best])))
            continue;
        binding->partner = wire->slice;
        binding->how = "by their Manchester messages, one direction on each";
        PS_APPEND(binding->name, " and %s", wire->name.text);
    }
}

static bool reads_edid(const struct ps_wire *scl, const struct ps_wire *sda)
{
    struct ps_journal journal = {0};
    struct ps_edid_snoop edid = {0};
    struct ps_ddc_log log = {0};
    struct ps_ddc_monitor monitor = {&journal, &edid, .log = &log};
    const struct ps_edge *clock = scl->edges.items, *data = sda->edges.items;
    const struct ps_edge *clock_end = clock + scl->edges.count, *data_end = data + sda->edges.count;
    while (clock < clock_end && data < data_end) {
        const bool is_clock = clock->time <= data->time;
        const struct ps_edge *edge = is_clock ? clock++ : data++;
        ps_ddc_monitor_pin(&monitor,
                           &(struct ps_pin_change){edge->time, is_clock ? PS_ROLE_SCL : PS_ROLE_SDA,
                                                   edge->bits ? PS_HIGH : PS_LOW, 0});
    }
    ps_ddc_monitor_finish(&monitor);
    size_t addressed = 0;
    for (size_t i = 0; i < log.transfers.count; i++)
        addressed += log.transfers.items[i].address == PS_I2C_EDID;
    const bool found = addressed && 4 * addressed >= log.transfers.count;
    free(log.transfers.items);
    ps_journal_free(&journal);
    return found;
}

static void find_ddc(const struct ps_survey *survey, struct ps_bindings *bindings)
{
    const struct ps_wire *slow[MOST_SLOW_WIRES];
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_SLOW_WIRES; wire++) {
        const size_t edges = wire->edges.count;
        if (wire->slice.width == 1 && edges >= 8 &&
            (wire->edges.items[edges - 1].time - wire->edges.items[0].time) / (ps_time)edges >
                400 * PS_NS)
            slow[count++] = wire;
    }
    for (size_t pair = 0; pair < count * count && !bindings->roles[PS_ROLE_SCL].how; pair++) {
        if (pair / count != pair % count && reads_edid(slow[pair / count], slow[pair % count])) {
            ps_bind_wire(bindings, survey, PS_ROLE_SCL, slow[pair / count],
                         "by the EDID read that it clocks");
            ps_bind_wire(bindings, survey, PS_ROLE_SDA, slow[pair % count],
                         "by the EDID read that it carries");
        }
    }
}

// What is found by behaviour goes to `found`, to be used for the roles that exact names leave open.
static bool watch(struct ps_survey *survey, struct ps_bindings *bindings, struct ps_bindings *found,
                  struct ps_error *error)
{
    struct aux_listener *listeners = ps_allocate(survey->wires.count + 1, sizeof *listeners);
    bool read = true;
    for (int chunk = 0; chunk < MOST_CHUNKS && !survey->ended &&
                        (chunk == 0 || !ps_bindings_have_link(bindings)) &&
                        (read = ps_survey_next_chunk(survey, error));
         chunk++) {
        listen_for_aux(survey, listeners);
        find_ddc(survey, found);
        if (!ps_bindings_have_link(bindings) && !bindings->roles[PS_ROLE_LANE0].how)
            ps_find_lvds(survey, bindings);
        if (!ps_bindings_have_link(bindings) && !bindings->roles[PS_ROLE_CLK].how)
            ps_find_edp(survey, bindings);
    }
    bind_aux(survey, listeners, found);
    free(listeners);
    return read;
}

static bool settle(struct ps_survey *survey, struct ps_bindings *bindings,
                   const struct ps_bindings *found, struct ps_error *error)
{
    if (!bind_names(bindings, survey, PS_NAME_EXACT, 0, PS_SLOW_ROLE_COUNT, error))
        return false;
    for (enum ps_role role = 0; role < PS_SLOW_ROLE_COUNT; role++)
        bindings->roles[role] =
            bindings->roles[role].how ? bindings->roles[role] : found->roles[role];
    if (!bind_names(bindings, survey, PS_NAME_SYNONYM, 0, PS_SLOW_ROLE_COUNT, error))
        return false;
    if (ps_bindings_have_link(bindings))
        return true;
    // A link that is too broken to be known by its behaviour may still have the roles' own names.
    struct ps_bindings named = *bindings;
    if (bind_names(&named, survey, PS_NAME_EXACT, PS_SLOW_ROLE_COUNT, PS_ROLE_COUNT,
                   &(struct ps_error){""}) &&
        ps_bindings_have_link(&named)) {
        *bindings = named;
        return true;
    }
    for (enum ps_role role = PS_SLOW_ROLE_COUNT; role < PS_ROLE_COUNT && !*survey->doubt.message;
         role++) {
        if (bindings->roles[role].used)
            return ps_fail(error, "LVDS needs clk, d0, d1 and d2; eDP needs lane0, and link_clk "
                                  "too if that is words. Name the rest with --signal");
    }
    *error = survey->doubt;
    return !*survey->doubt.message;
}

static bool check_something_found(const struct ps_survey *survey,
                                  const struct ps_bindings *bindings, struct ps_error *error)
{
    const struct ps_trace *trace = survey->trace;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (bindings->roles[role].used)
            return true;
    }
    char some[300] = "";
    for (size_t i = 0; i < PS_MIN(trace->signals.count, 4); i++)
        PS_APPEND(some, "%s%.60s", i ? ", " : " (", trace->signals.items[i].name);
    return ps_fail(error,
                   "it holds no panel link: of its %zu signals%s%s, %s an LVDS clock, an eDP lane, "
                   "AUX or DDC, or is named like a supply or backlight pin. "
                   "--list-signals lists them, and --signal ROLE=NAME picks one",
                   trace->signals.count, some,
                   trace->signals.count > 4 ? ", ...)"
                   : *some                  ? ")"
                                            : "",
                   survey->left_out ? "only some could be watched; none of those behaves as"
                                    : "none behaves as");
}

bool ps_find_signals(struct ps_trace *trace, const char *const *options, size_t option_count,
                     struct ps_bindings *bindings, struct ps_error *error)
{
    for (size_t i = 0; i < option_count; i++) {
        if (!ps_bind_option(bindings, trace, options[i], error))
            return false;
    }
    struct ps_survey survey = {.trace = trace};
    struct ps_bindings *found = PS_NEW(struct ps_bindings);
    bool done = bind_names(bindings, &survey, PS_NAME_IN_CONNECTOR, 0, PS_ROLE_COUNT, error) ||
                ps_fail_at(error, "%s", trace->path);
    // A scope named "connector" is the whole story.
    bool in_connector = false;
    for (size_t i = 0; i < trace->signals.count; i++)
        in_connector |=
            ps_name_role(trace->signals.items[i].name, &(enum ps_role){0}) == PS_NAME_IN_CONNECTOR;
    if (done && !in_connector) {
        ps_survey_start(&survey, trace);
        done = watch(&survey, bindings, found, error) &&
               ((settle(&survey, bindings, found, error) &&
                 check_something_found(&survey, bindings, error)) ||
                ps_fail_at(error, "%s", trace->path)) &&
               ps_trace_rewind(trace, error);
    }
    struct ps_binding *second_clock = &bindings->roles[PS_ROLE_CLK_B];
    if (bindings->roles[PS_ROLE_D0_B].used && !second_clock->how) {
        *second_clock = bindings->roles[PS_ROLE_CLK];
        second_clock->how = "shared with the first channel";
    }
    ps_survey_free(&survey);
    free(found);
    return done;
}
