// Which of a capture's signals stands for which pin of the connector.
#pragma once

#include "base/pins.h"
#include "trace/trace.h"

// Some bits of a signal.
struct ps_slice {
    size_t signal; // its place in the trace's list
    int lowest, width;
};

struct ps_binding {
    const char *how; // for the report, such as "by its name"; NULL while the role is open
    bool used;       // false for a role that was told to stay empty
    bool inverted;
    struct ps_slice slice;
    char name[200];          // as --signal would take it
    struct ps_slice partner; // for AUX whose two directions are apart; otherwise of width 0
    bool confirmed;          // the user gave it, or its traffic shows it; it is more than a name
    char passed_over[200];   // a signal that has this role's name, but is in an unrelated block
};

// Zero-initialise one.
struct ps_bindings {
    struct ps_binding roles[PS_ROLE_COUNT];
};

struct ps_slice_name {
    char text[200];
};
struct ps_slice_name ps_slice_name(const struct ps_trace *trace, struct ps_slice slice);

bool ps_role_takes(enum ps_role role, const struct ps_signal *signal, int width);
// Does nothing if the role is not open.
void ps_bind(struct ps_bindings *bindings, const struct ps_trace *trace, enum ps_role role,
             struct ps_slice slice, bool inverted, const char *how);
// ROLE=NAME, where NAME may leave out leading scopes, may end in [bit] or [high:low], may start
// with "~" to invert it, or is "none".
bool ps_bind_option(struct ps_bindings *bindings, const struct ps_trace *trace, const char *option,
                    struct ps_error *error);
// Whether a main link has all the roles that it needs, or the user has said that there is none.
bool ps_bindings_have_link(const struct ps_bindings *bindings);
// Returns the binding of the main link's first lane or its clock pair, or NULL if there is no link.
const struct ps_binding *ps_bindings_link_signal(const struct ps_bindings *bindings);
