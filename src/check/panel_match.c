#include "check/panel_match.h"

#include "panel/builtin.h"
#include "panel/panel_load.h"

#include <string.h>

static bool is_its_link(const struct ps_result *result, const struct ps_panel *panel)
{
    const struct ps_timing *timing = &result->timing;
    const struct ps_mode *mode = &panel->info.modes[0];
    // An LVDS line was measured in the channels that the named panel reads.
    const int read =
        result->link_type == PS_LINK_LVDS ? PS_MAX(result->lvds.format.channels, 1) : 1;
    if (panel->link != (int)result->link_type ||
        timing->h_total * panel->channels != ps_axis_total(&mode->h) * read ||
        fabs(timing->pixel_clock_hz * panel->channels / read / mode->clock_hz - 1) > 0.005)
        return false;
    return panel->link == PS_LINK_EDP ||
           (result->lvds.driven_channels == panel->channels &&
            result->lvds.driven_pairs == ps_mapping_pairs((enum ps_mapping)panel->mapping));
}

static bool find_other(const struct ps_result *result, struct ps_panel *other)
{
    for (const struct ps_embedded_file *builtin = ps_builtin_profiles; builtin->name; builtin++) {
        if (ps_panel_load(builtin->name, NULL, other, &(struct ps_error){""}) &&
            strcmp(other->name, result->panel->name) != 0 && is_its_link(result, other))
            return true;
    }
    return false;
}

static bool is_idle_pin(const char *name)
{
    return strcmp(name, "NC") == 0 || strcmp(name, "GND") == 0;
}

static void list_pins(const struct ps_panel *panel, const struct ps_panel *other, char *text,
                      size_t size)
{
    if (panel->pin_count != other->pin_count) {
        if (panel->pin_count)
            ps_append(text, size, ", whose plug has %d pins and not %d", other->pin_count,
                      panel->pin_count);
        return;
    }
    const char *separator = ". These pins differ (sent/wanted): ";
    for (int pin = 0; pin < panel->pin_count; pin++) {
        if (strcmp(panel->pins[pin], other->pins[pin]) == 0 ||
            (is_idle_pin(panel->pins[pin]) && is_idle_pin(other->pins[pin])))
            continue;
        ps_append(text, size, "%s%d %s/%s", separator, pin + 1, other->pins[pin], panel->pins[pin]);
        separator = ", ";
    }
}

static bool link_fails(const struct ps_journal *journal)
{
    for (size_t i = 0; i < journal->findings.count; i++) {
        const enum ps_family family = ps_rule_info(journal->findings.items[i].rule)->family;
        if (journal->findings.items[i].severity == PS_ERROR &&
            (family == PS_FAMILY_LVDS || family == PS_FAMILY_TIMING))
            return true;
    }
    return false;
}

void ps_match_panel(struct ps_result *result)
{
    const struct ps_panel *panel = result->panel;
    const struct ps_lvds_report *lvds = &result->lvds;
    const bool link_seen = result->edp.seen || lvds->seen || result->edp.aux.transactions.count ||
                           lvds->ddc.transfers.count;
    if (link_seen)
        ps_journal_judged(&result->journal, PS_RULE_LINK_MISMATCH);
    else
        ps_journal_skip(&result->journal, PS_RULE_LINK_MISMATCH, "there is no link traffic");
    if (!panel || result->link_type == PS_LINK_UNKNOWN ||
        (panel->link == (int)result->link_type && !link_fails(&result->journal)))
        return;
    struct ps_panel *other = PS_NEW(struct ps_panel);
    const bool known = find_other(result, other);
    char sent[120] = "eDP", whose[400] = "";
    if (result->link_type == PS_LINK_LVDS)
        PS_FORMAT(sent, lvds->seen ? "LVDS on %d channel%s of %d pairs" : "LVDS",
                  lvds->driven_channels, lvds->driven_channels == 1 ? "" : "s", lvds->driven_pairs);
    if (known) {
        PS_FORMAT(whose, ". That is the link and timing of %s", other->name);
        list_pins(panel, other, whose, sizeof whose);
    }
    if (known || panel->link != (int)result->link_type)
        ps_journal_add(
            &result->journal,
            PS_FINDING(LINK_MISMATCH, PS_ERROR, result->timing.time, .unseen_for = PS_NEVER),
            "the source sends %s; %.40s wants %s, at %dx%d%s", sent, panel->name,
            ps_panel_link_text(panel).text, panel->info.modes[0].h.active,
            panel->info.modes[0].v.active, whose);
    free(other);
}
