#include "signals/missed_link.h"

#include "base/text.h"
#include "signals/signal_names.h"

#define REMEDY                                                                                     \
    "Name the link's signals with --signal ROLE=NAME, or add --signal clk=none to judge the rest " \
    "without a link. --list-signals lists them"

void ps_note_link_signs(struct ps_link_signs *signs, const struct ps_survey *survey)
{
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        const char *name = wire->name.text;
        // An eDP word clock may run long before the lanes, so only an LVDS clock is a sign.
        if (!*signs->named.text && ((wire->was_fast_data && ps_name_says_main_link(name) &&
                                     !ps_name_sounds_like_clock(name)) ||
                                    (wire->was_clock && ps_name_says_lvds(name))))
            signs->named = wire->name;
        if (!*signs->busy.text && wire->was_fast_data && !ps_name_sounds_like_clock(name))
            signs->busy = wire->name;
    }
    signs->unwatched = survey->left_out;
}

// Any block may have a supply, a PWM, a hot-plug pin or an I2C bus. So one of those that was found
// only by its name does not show that the capture is of a panel.
static bool shows_a_panel(enum ps_role role, const struct ps_binding *binding)
{
    const bool common = role == PS_ROLE_VDD || role == PS_ROLE_PWM || role == PS_ROLE_LED_EN ||
                        role == PS_ROLE_HPD || role == PS_ROLE_SCL || role == PS_ROLE_SDA;
    return !common || binding->confirmed || ps_name_says_panel(binding->name);
}

static bool fail_for_nothing(const struct ps_link_signs *signs, const struct ps_trace *trace,
                             struct ps_error *error)
{
    enum { LISTED = 4 };
    char some[300] = "";
    for (size_t i = 0; i < PS_MIN(trace->signals.count, LISTED); i++)
        PS_APPEND(some, "%s%.60s", i ? ", " : " (", trace->signals.items[i].name);
    return ps_fail(error,
                   "it holds no panel link: of its %zu signals%s%s, %s an LVDS clock, an eDP lane, "
                   "AUX or DDC, or is named like a panel's supply or backlight pin. "
                   "--list-signals lists them, and --signal ROLE=NAME picks one",
                   trace->signals.count, some,
                   trace->signals.count > LISTED ? ", ...)"
                   : *some                       ? ")"
                                                 : "",
                   signs->unwatched ? "only some could be watched; none of those behaves as"
                                    : "none behaves as");
}

bool ps_check_no_link_is_missed(const struct ps_link_signs *signs, const struct ps_trace *trace,
                                const struct ps_bindings *bindings, struct ps_error *error)
{
    const struct ps_binding *some = NULL;
    bool panel = false;
    int power_pins = 0;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_binding *binding = &bindings->roles[role];
        if (binding->used && ps_role_is_fast(role))
            return ps_fail(error, "LVDS needs clk, d0, d1 and d2; eDP needs lane0, and link_clk "
                                  "too if that is words. Name the rest with --signal");
        some = binding->used && !some ? binding : some;
        panel |= binding->used && shows_a_panel(role, binding);
        power_pins +=
            binding->used && (role == PS_ROLE_VDD || role == PS_ROLE_PWM || role == PS_ROLE_LED_EN);
    }
    // A supply, a PWM and an LED enable together are a panel's power sequence.
    panel |= power_pins == 3;
    if (!some)
        return fail_for_nothing(signs, trace, error);
    if (*signs->named.text)
        return ps_fail(error,
                       "%s is named like part of a link and it moves, but no whole link was "
                       "recognised. " REMEDY,
                       signs->named.text);
    if (signs->unwatched)
        return ps_fail(error,
                       "no link was found, but %zu of its wires could not be watched. " REMEDY,
                       signs->unwatched);
    return panel || !*signs->busy.text ||
           ps_fail(error,
                   "no link was recognised, though %s carries fast data, and a pin such as %s may "
                   "belong to anything. " REMEDY,
                   signs->busy.text, some->name);
}
