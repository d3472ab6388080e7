#include "signals/binding.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>

static int index_of_bit(const struct ps_signal *signal, int bit)
{
    return signal->left >= signal->right ? signal->right + bit : signal->right - bit;
}

struct ps_slice_name ps_slice_name(const struct ps_trace *trace, struct ps_slice slice)
{
    const struct ps_signal *signal = &trace->signals.items[slice.signal];
    struct ps_slice_name name;
    PS_FORMAT(name.text, "%.170s", signal->name);
    if (slice.width < signal->width && slice.width == 1)
        PS_APPEND(name.text, "[%d]", index_of_bit(signal, slice.lowest));
    else if (slice.width < signal->width)
        PS_APPEND(name.text, "[%d:%d]", index_of_bit(signal, slice.lowest + slice.width - 1),
                  index_of_bit(signal, slice.lowest));
    return name;
}

bool ps_role_takes(enum ps_role role, const struct ps_signal *signal, int width)
{
    if (signal->kind == PS_SIGNAL_REAL)
        return !ps_role_is_fast(role);
    if (signal->kind != PS_SIGNAL_BITS || ps_role_is(role, PS_KIND_VOLTAGE))
        return false;
    return width == 1 ||
           (ps_role_is(role, PS_KIND_LANE) && (width == 10 || width == 20 || width == 40));
}

void ps_bind(struct ps_bindings *bindings, const struct ps_trace *trace, enum ps_role role,
             struct ps_slice slice, bool inverted, const char *how)
{
    struct ps_binding *binding = &bindings->roles[role];
    if (binding->how)
        return;
    *binding = (struct ps_binding){how, true, inverted, slice, .name = ""};
    PS_FORMAT(binding->name, "%s%s", inverted ? "~" : "", ps_slice_name(trace, slice).text);
}

// Returns 0 if the name does not match. A whole name scores more than its tail, and the right
// letter case more than the wrong one.
static int match_name(const char *name, const char *wanted)
{
    const size_t length = strlen(name), wanted_length = strlen(wanted);
    if (!ps_ends_with(name, wanted) ||
        (length > wanted_length && name[length - wanted_length - 1] != '.'))
        return 0;
    return 1 + 2 * (length == wanted_length) + (strcmp(name + length - wanted_length, wanted) == 0);
}

// Lists the different signals that match best, and returns how many there are.
static size_t find_signal(const struct ps_trace *trace, const char *wanted, size_t *found,
                          char *listed, size_t size)
{
    size_t count = 0;
    int best = 1;
    for (size_t i = 0; i < trace->signals.count; i++) {
        const struct ps_signal *signal = &trace->signals.items[i];
        const int match = match_name(signal->name, wanted);
        if (match > best) {
            count = 0;
            *listed = '\0';
        }
        if (match < best || (count && signal->net == trace->signals.items[*found].net))
            continue;
        best = match;
        *found = count ? *found : i;
        ps_append(listed, size, "%s%s", count++ ? ", " : "", signal->name);
    }
    return count;
}

static bool take_range(const struct ps_signal *signal, const char *range, struct ps_slice *slice,
                       struct ps_error *error)
{
    char *end;
    const long first = strtol(range, &end, 10),
               second = *end == ':' ? strtol(end + 1, &end, 10) : first;
    const long low = PS_MIN(signal->left, signal->right),
               high = PS_MAX(signal->left, signal->right);
    if (end == range || strcmp(end, "]") != 0 || PS_MIN(first, second) < low ||
        PS_MAX(first, second) > high)
        return ps_fail(error, "%s has the bits [%d:%d]", signal->name, signal->left, signal->right);
    slice->lowest = (int)PS_MIN(labs(first - signal->right), labs(second - signal->right));
    slice->width = (int)labs(first - second) + 1;
    return true;
}

static bool find_slice(const struct ps_trace *trace, char *name, struct ps_slice *slice,
                       struct ps_error *error)
{
    char listed[600] = "", *range = NULL;
    size_t count = find_signal(trace, name, &slice->signal, listed, sizeof listed);
    if (count == 0 && (range = strrchr(name, '['))) {
        *range++ = '\0';
        count = find_signal(trace, ps_trim(name), &slice->signal, listed, sizeof listed);
    }
    if (count > 1)
        return ps_fail(error, "it could be any of %s; give more of the name", listed);
    if (count == 0) {
        struct ps_nearest nearest = {.wanted = name};
        for (size_t i = 0; i < trace->signals.count; i++)
            ps_nearest_offer(&nearest, trace->signals.items[i].name);
        return ps_fail(error, "%s has no such signal; the nearest is %s. --list-signals lists them",
                       trace->path, nearest.name ? nearest.name : "none");
    }
    slice->width = trace->signals.items[slice->signal].width;
    return !range || take_range(&trace->signals.items[slice->signal], range, slice, error);
}

static bool bind_text(struct ps_bindings *bindings, const struct ps_trace *trace, char *text,
                      struct ps_error *error)
{
    char *name = strchr(text, '=');
    if (!name)
        return ps_fail(error, "write ROLE=NAME, as in --signal d0=tb.gp[0]");
    *name++ = '\0';
    const enum ps_role role = ps_role_named(ps_trim(text));
    if (role == PS_ROLE_COUNT) {
        char known[400] = "";
        for (enum ps_role other = 0; other < PS_ROLE_COUNT; other++)
            PS_APPEND(known, " %s", ps_role_name(other));
        return ps_fail(error, "the roles are%s", known);
    }
    name = ps_trim(name);
    bindings->roles[role] =
        (struct ps_binding){.how = strcasecmp(name, "none") == 0 ? "given" : NULL};
    const bool inverted = *name == '~' || *name == '!';
    struct ps_slice slice = {0};
    if (bindings->roles[role].how || !find_slice(trace, name + inverted, &slice, error))
        return bindings->roles[role].how;
    if (!ps_role_takes(role, &trace->signals.items[slice.signal], slice.width))
        return ps_fail(error, "%s takes %s", ps_role_name(role),
                       ps_role_is(role, PS_KIND_LANE)      ? "1, 10, 20 or 40 bits"
                       : ps_role_is_fast(role)             ? "one bit; pick it as in NAME[0]"
                       : ps_role_is(role, PS_KIND_VOLTAGE) ? "a real number of volts"
                                                           : "one bit, or a real number of volts");
    ps_bind(bindings, trace, role, slice, inverted, "given");
    bindings->roles[role].confirmed = true;
    return true;
}

bool ps_bind_option(struct ps_bindings *bindings, const struct ps_trace *trace, const char *option,
                    struct ps_error *error)
{
    char *text = ps_duplicate(option);
    const bool bound = bind_text(bindings, trace, text, error);
    free(text);
    return bound || ps_fail_at(error, "--signal %.200s", option);
}

bool ps_bindings_have_link(const struct ps_bindings *bindings)
{
    const struct ps_binding *roles = bindings->roles;
    if (roles[PS_ROLE_LANE0].how)
        return roles[PS_ROLE_LANE0].slice.width <= 1 || roles[PS_ROLE_LINK_CLK].how;
    return roles[PS_ROLE_CLK].how &&
           (!roles[PS_ROLE_CLK].used ||
            (roles[PS_ROLE_D0].how && roles[PS_ROLE_D1].how && roles[PS_ROLE_D2].how));
}

const struct ps_binding *ps_bindings_link_signal(const struct ps_bindings *bindings)
{
    const struct ps_binding *lane = &bindings->roles[PS_ROLE_LANE0],
                            *clock = &bindings->roles[PS_ROLE_CLK];
    return lane->used ? lane : clock->used ? clock : NULL;
}
