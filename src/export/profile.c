#include "export/export.h"

#include "base/text.h"

#include <string.h>

enum { TEXT_WIDTH = 90, HEX_WIDTH = 47 };

// A value may go on over indented lines, if they hold no "=" and start like no comment or section.
static size_t first_line(const char *value, size_t width)
{
    for (size_t at = strlen(value) > width ? width : 0; at > 0; at--) {
        if (value[at] == ' ' && !strchr(value + at, '=') && !strchr("#;[", value[at + 1]))
            return at;
    }
    return strlen(value);
}

static void put_value(const char *key, const char *value, size_t width, FILE *file)
{
    fprintf(file, "%s =%s", key, width == HEX_WIDTH && strlen(value) > width ? "\n   " : "");
    do {
        const size_t length = first_line(value, width);
        fprintf(file, " %.*s\n%s", (int)length, value, value[length] ? "   " : "");
        value += length + (value[length] == ' ');
    } while (*value);
}

static void put_keys(const struct ps_panel *panel, FILE *file)
{
    const enum ps_link_type other_link = panel->link == PS_LINK_EDP ? PS_LINK_LVDS : PS_LINK_EDP;
    fputs("\n[panel]\n", file);
    for (const struct ps_key *key = ps_panel_schema.keys;
         key < ps_panel_schema.keys + ps_panel_schema.count; key++) {
        char value[3 * PS_EDID_MAX] = "";
        if (ps_key_link(key) == other_link || key->type == PS_KEY_PATH)
            continue;
        // The mode is in the EDID by now.
        if (strcmp(key->name, "panel.mode") != 0)
            ps_key_format(key, panel, value, sizeof value);
        fprintf(file, "# %s.\n", key->help);
        if (*value)
            put_value(strchr(key->name, '.') + 1, value,
                      key->type == PS_KEY_BYTES ? HEX_WIDTH : TEXT_WIDTH, file);
        else
            fprintf(file, "# %s =\n", strchr(key->name, '.') + 1);
    }
}

static void put_limit(enum ps_rule rule, const struct ps_limit *limit, FILE *file)
{
    const double values[] = {limit->min, limit->typical, limit->max};
    char text[400] = "";
    for (size_t i = 0; i < PS_COUNT(values); i++)
        PS_APPEND(text, "%s%s", i ? " / " : "",
                  isnan(values[i]) ? "-" : ps_show(values[i], ps_rule_info(rule)->unit).text);
    if (*limit->section)
        PS_APPEND(text, " | %s", limit->section);
    if (*limit->assumed)
        PS_APPEND(text, " | assumed: %s", limit->assumed);
    put_value(ps_rule_info(rule)->id, text, TEXT_WIDTH, file);
}

static void put_limits(const struct ps_panel *panel, FILE *file)
{
    fputs("\n# From the datasheet: minimum / typical / maximum | section, as in\n#   power.T1 = "
          "0.5 ms / - / 10 ms | 6.4\n"
          "# A rule with no limit is not checked. `panelsim explain RULE` tells what each "
          "measures.\n[limits]\n",
          file);
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_rule_info *info = ps_rule_info(rule);
        if (!panel->limits[rule].given && ps_rule_info(rule)->takes_limit &&
            ps_rule_applies(rule, (enum ps_link_type)panel->link))
            fprintf(file, "# %s = - / - / -\n", info->id);
    }
    for (int advice = 0; advice < 2; advice++) {
        fputs(advice ? "\n# Likewise, but a breach is only a warning.\n[advice]\n" : "", file);
        for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
            const struct ps_limit *limit = advice ? &panel->advice[rule] : &panel->limits[rule];
            if (limit->given)
                put_limit(rule, limit, file);
        }
    }
}

static void put_remarks(const char *heading, const struct ps_remarks *remarks, FILE *file)
{
    fputs(heading, file);
    for (size_t i = 0; i < remarks->count; i++) {
        char key[24];
        PS_FORMAT(key, "%zu", i + 1);
        put_value(key, remarks->text[i], TEXT_WIDTH, file);
    }
}

void ps_export_profile(const struct ps_panel *panel, FILE *file)
{
    fprintf(file, "# %s: %s.\n# Use it as: panelsim sim THIS_FILE\n", ps_plain(panel->name).text,
            ps_mode_summary(&panel->info.modes[0]).text);
    put_keys(panel, file);
    put_limits(panel, file);
    fputs("\n# The connector, as in: 12-13 = vdd\n[pins]\n", file);
    for (int pin = 0; pin < panel->pin_count; pin++)
        fprintf(file, "%d = %s\n", pin + 1, panel->pins[pin]);
    put_remarks("\n# Where the datasheet disagrees with itself.\n[conflicts]\n", &panel->conflicts,
                file);
    put_remarks("\n# Remove each once the datasheet has settled it.\n[assumed]\n",
                &panel->assumptions, file);
}
