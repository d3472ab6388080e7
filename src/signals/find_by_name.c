#include "signals/find_by_name.h"

#include "base/text.h"

static bool behave_alike(const struct ps_survey *survey, struct ps_slice a, struct ps_slice b)
{
    const struct ps_wire *first = ps_survey_wire(survey, a), *second = ps_survey_wire(survey, b);
    return survey->trace->signals.items[a.signal].net ==
               survey->trace->signals.items[b.signal].net ||
           (first && second && first->fingerprint == second->fingerprint);
}

// A link that is inside the block shows that the block is the panel's after all.
static bool is_unrelated(const struct ps_bindings *bindings, const struct ps_trace *trace,
                         const char *name)
{
    const struct ps_binding *link = ps_bindings_link_signal(bindings);
    return ps_name_is_in_other_block(name) &&
           !(link && ps_names_share_scope(name, trace->signals.items[link->slice.signal].name));
}

static bool name_two_directions(const char *one, const char *other)
{
    static const char *const in = "in rx i", *const out = "out tx o";
    return (ps_name_has_word(one, in) && ps_name_has_word(other, out)) ||
           (ps_name_has_word(one, out) && ps_name_has_word(other, in));
}

bool ps_bind_names(struct ps_bindings *bindings, const struct ps_survey *survey,
                   enum ps_name_fit fit, enum ps_role_speed speed, struct ps_error *error)
{
    const struct ps_trace *trace = survey->trace;
    bool bound_here[PS_ROLE_COUNT] = {false};
    for (size_t i = 0; i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        const struct ps_slice whole = {i, 0, signal->width};
        enum ps_role role;
        if (ps_name_role(signal->name, &role) != fit ||
            ps_role_is_fast(role) != (speed == PS_FAST_ROLES) ||
            !ps_role_takes(role, signal, signal->width))
            continue;
        // The survey leaves out an N leg whose P leg is there.
        const bool negative = ps_name_has_word(signal->name, "n neg");
        if (negative && !ps_survey_wire(survey, whole))
            continue;
        struct ps_binding *binding = &bindings->roles[role];
        if (is_unrelated(bindings, trace, signal->name)) {
            if (speed == PS_SLOW_ROLES && !binding->how)
                PS_FORMAT(binding->passed_over, "%s", ps_slice_name(trace, whole).text);
            continue;
        }
        if (role == PS_ROLE_AUX && bound_here[role] && !binding->partner.width &&
            negative == binding->inverted && name_two_directions(binding->name, signal->name) &&
            !behave_alike(survey, binding->slice, whole)) {
            binding->partner = whole;
            binding->how = "by their names, one direction on each";
            PS_APPEND(binding->name, " and %s", signal->name);
            continue;
        }
        if (bound_here[role] && !behave_alike(survey, binding->slice, whole))
            return ps_fail(error,
                           "two different signals could be %s. Add one of these to the command:\n  "
                           "--signal '%s=%s'\n  --signal '%s=%.200s'",
                           ps_role_name(role), ps_role_name(role), binding->name,
                           ps_role_name(role), signal->name);
        bound_here[role] |= !binding->how;
        ps_bind(bindings, trace, role, whole, negative, "by its name");
    }
    return true;
}

bool ps_is_connector_trace(const struct ps_trace *trace, const struct ps_bindings *connector)
{
    for (size_t i = 0; i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        if (signal->kind == PS_SIGNAL_BITS && !ps_names_share_scope(signal->name, "receiver.") &&
            ps_name_role(signal->name, &(enum ps_role){0}) != PS_NAME_IN_CONNECTOR)
            return false;
    }
    return ps_bindings_have_link(connector);
}
