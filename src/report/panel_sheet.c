#include "report/panel_sheet.h"

#include "report/json_values.h"

#include <string.h>

static const char *const mode_names[] = {"edid", "edid2", "datasheet"};

static bool find_mode(const struct ps_panel *panel, const char *name, struct ps_mode *mode)
{
    // The first mode is shown even if no source could send it.
    *mode = panel->info.modes[0];
    return strcmp(name, "edid") == 0 || ps_panel_mode(panel, name, mode, &(struct ps_error){""});
}

static struct ps_shown cell(double value, enum ps_rule rule)
{
    return isnan(value) ? (struct ps_shown){"-"} : ps_show(value, ps_rule_info(rule)->unit);
}

static void print_limits(const char *heading, const struct ps_limit *limits, FILE *file)
{
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_limit *limit = &limits[rule];
        if (!limit->given || (isnan(limit->min) && isnan(limit->typical) && isnan(limit->max)))
            continue;
        if (heading)
            fprintf(file, "\n%-30s %-10s %-10s %-10s section\n", heading, "minimum", "typical",
                    "maximum");
        heading = NULL;
        fprintf(file, "  %-28s %-10s %-10s %-10s %s%s\n", ps_rule_info(rule)->id,
                cell(limit->min, rule).text, cell(limit->typical, rule).text,
                cell(limit->max, rule).text, limit->section,
                *limit->assumed ? " (in part assumed)" : "");
    }
}

static void print_pins(const struct ps_panel *panel, FILE *file)
{
    const int rows = (panel->pin_count + 4) / 5;
    if (rows)
        fputs("\nPins\n", file);
    for (int row = 0; row < rows; row++) {
        for (int pin = row; pin < panel->pin_count; pin += rows)
            fprintf(file, "  %2d %-*s", pin + 1, pin + rows < panel->pin_count ? 9 : 0,
                    panel->pins[pin]);
        fputc('\n', file);
    }
}

static void print_edid(const struct ps_panel *panel, FILE *file)
{
    const struct ps_edid_info *info = &panel->info;
    fprintf(file, "\nEDID %d.%d: %s %04X, made in %d, %dx%d mm", info->version, info->revision,
            info->maker, info->product, info->year, info->width_mm, info->height_mm);
    if (info->bpc)
        fprintf(file, ", %d bpc", info->bpc);
    fprintf(file, "%s%s%s\n", info->displayport ? ", DisplayPort" : "", *info->text ? ", " : "",
            info->text);
    for (int i = 0; info->has_brightness && i < PS_BRIGHTNESS_POINTS; i++)
        fprintf(file, "%s%.0f nits at %.0f %%%s", i ? ", " : "  Brightness: ", info->nits[i],
                info->duty_percent[i], i == PS_BRIGHTNESS_POINTS - 1 ? "\n" : "");
    for (size_t i = 0; i < panel->edid.count; i++)
        fprintf(file, "%s%02x%s", i % 16 ? " " : "  ", panel->edid.data[i],
                i % 16 == 15 || i + 1 == panel->edid.count ? "\n" : "");
}

static void print_remarks(const char *heading, const struct ps_remarks *remarks, FILE *file)
{
    for (size_t i = 0; i < remarks->count; i++)
        fprintf(file, "%s  - %s\n", i ? "" : heading, remarks->text[i]);
}

void ps_panel_sheet_text(const struct ps_panel *panel, FILE *file)
{
    fprintf(file, "Panel  %s%s%s%s%s\nLink   %s\nGlass  normally %s, %d bits%s\n\nModes\n",
            panel->name, *panel->revision ? ", revision " : "", panel->revision,
            *panel->maker ? ", by " : "", panel->maker, ps_panel_link_text(panel).text,
            panel->glass == PS_NORMALLY_WHITE ? "white" : "black", panel->glass_bpc,
            panel->glass_bpc < panel->bpc ? " with Hi-FRC" : "");
    for (size_t i = 0; i < PS_COUNT(mode_names); i++) {
        struct ps_mode mode;
        if (find_mode(panel, mode_names[i], &mode))
            fprintf(file, "  %-10s %s\n", mode_names[i], ps_mode_summary(&mode).text);
    }
    print_limits("Limits", panel->limits, file);
    print_limits("Advice", panel->advice, file);
    print_pins(panel, file);
    print_edid(panel, file);
    print_remarks("\nWhere the datasheet disagrees with itself\n", &panel->conflicts, file);
    print_remarks("\nAssumed\n", &panel->assumptions, file);
}

static json_t *mode_json(const struct ps_mode *mode)
{
    json_t *timing = ps_json_timing(&(struct ps_timing){0, mode->clock_hz, mode->h.active,
                                                        ps_axis_total(&mode->h), mode->v.active,
                                                        ps_axis_total(&mode->v)});
    json_object_update_new(timing, json_pack("{si si si sb si si si sb}", "h_front", mode->h.front,
                                             "h_sync", mode->h.sync, "h_back", mode->h.back,
                                             "h_sync_low", !mode->h.sync_high, "v_front",
                                             mode->v.front, "v_sync", mode->v.sync, "v_back",
                                             mode->v.back, "v_sync_low", !mode->v.sync_high));
    return timing;
}

static json_t *limits_json(const struct ps_limit *limits)
{
    json_t *object = json_object();
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_limit *limit = &limits[rule];
        if (limit->given)
            json_object_set_new(
                object, ps_rule_info(rule)->id,
                json_pack("{so so so ss ss ss?}", "min", ps_json_number(limit->min), "typical",
                          ps_json_number(limit->typical), "max", ps_json_number(limit->max), "unit",
                          ps_unit_symbol(ps_rule_info(rule)->unit), "section", limit->section,
                          "assumed", *limit->assumed ? limit->assumed : NULL));
    }
    return object;
}

void ps_panel_sheet_json(const struct ps_panel *panel, FILE *file)
{
    json_t *modes = json_object(), *pins = json_array();
    for (size_t i = 0; i < PS_COUNT(mode_names); i++) {
        struct ps_mode mode;
        if (find_mode(panel, mode_names[i], &mode))
            json_object_set_new(modes, mode_names[i], mode_json(&mode));
    }
    for (int pin = 0; pin < panel->pin_count; pin++)
        json_array_append_new(pins, json_string(panel->pins[pin]));
    json_t *link = panel->link == PS_LINK_EDP
                       ? json_pack("{ss si si si}", "type", "edp", "lanes", panel->lanes,
                                   "rate_mbps", panel->rate_mbps, "bpc", panel->bpc)
                       : ps_json_lvds_link(ps_panel_format(panel));
    ps_json_print(json_pack("{si ss ss ss so so so so so so so so so}", "schema", PS_JSON_SCHEMA,
                            "panel", panel->name, "revision", panel->revision, "maker",
                            panel->maker, "link", link, "timing", mode_json(&panel->info.modes[0]),
                            "modes", modes, "edid",
                            ps_json_hex(panel->edid.data, panel->edid.count), "limits",
                            limits_json(panel->limits), "advice", limits_json(panel->advice),
                            "pins", pins, "conflicts", ps_json_remarks(&panel->conflicts),
                            "assumed", ps_json_remarks(&panel->assumptions)),
                  file);
}
