#include "panel/panel_load.h"

#include "panel/edid_panel.h"
#include "panel/levels.h"
#include "panel/panel_source.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool read_limit(struct ps_limit *limits, const char *id, const char *value,
                       struct ps_error *error)
{
    enum ps_rule rule;
    if (!ps_rule_named(id, &rule, error) ||
        !ps_limit_parse(value, ps_rule_info(rule)->unit, &limits[rule], error))
        return false;
    const double least = fmin(limits[rule].min > 0 ? limits[rule].min : NAN, limits[rule].max);
    if (!ps_rule_info(rule)->takes_limit && ps_limit_has_bounds(&limits[rule]))
        return ps_fail(error, "a profile cannot change this rule; it sets the limits of power, "
                              "electrical, backlight and timing rules");
    return rule != PS_RULE_TIMING_CLOCK || !(least < 1e4) ||
           ps_fail(error, "a clock's limit needs its unit, as in 65 MHz");
}

static bool take_limit(struct ps_panel *panel, const char *id, const char *value,
                       struct ps_error *error)
{
    return read_limit(panel->limits, id, value, error);
}

static bool take_advice(struct ps_panel *panel, const char *id, const char *value,
                        struct ps_error *error)
{
    return read_limit(panel->advice, id, value, error);
}

// The key is a pin's number, or a range such as 18-21.
static bool take_pins(struct ps_panel *panel, const char *numbers, const char *value,
                      struct ps_error *error)
{
    char *end;
    const long first = strtol(numbers, &end, 10),
               last = *end == '-' ? strtol(end + 1, &end, 10) : first;
    if (*end || first < 1 || last < first || last > PS_MAX_CONNECTOR_PINS)
        return ps_fail(error,
                       "pins are numbered 1 to %d; write one number, or a range such as 18-21",
                       PS_MAX_CONNECTOR_PINS);
    for (long pin = first; pin <= last; pin++) {
        PS_FORMAT(panel->pins[pin - 1], "%s", value);
        ps_make_printable(panel->pins[pin - 1]);
    }
    panel->pin_count = PS_MAX(panel->pin_count, (int)last);
    return true;
}

static bool add_remark(struct ps_remarks *remarks, const char *value, struct ps_error *error)
{
    if (remarks->count == PS_MAX_REMARKS)
        return ps_fail(error, "more than %d in this section", PS_MAX_REMARKS);
    PS_FORMAT(remarks->text[remarks->count], "%s", value);
    ps_make_printable(remarks->text[remarks->count++]);
    return true;
}

static bool take_conflict(struct ps_panel *panel, const char *topic, const char *value,
                          struct ps_error *error)
{
    (void)topic;
    return add_remark(&panel->conflicts, value, error);
}

static bool take_assumption(struct ps_panel *panel, const char *topic, const char *value,
                            struct ps_error *error)
{
    (void)topic;
    return add_remark(&panel->assumptions, value, error);
}

// The sections whose keys are open-ended.
static const struct section {
    const char *prefix;
    bool (*take)(struct ps_panel *panel, const char *key, const char *value,
                 struct ps_error *error);
} sections[] = {
    {"limits.", take_limit},       {"advice.", take_advice},      {"pins.", take_pins},
    {"conflicts.", take_conflict}, {"assumed.", take_assumption},
};

static const struct section *section_of(const char *key)
{
    for (size_t i = 0; i < PS_COUNT(sections); i++) {
        if (ps_starts_with(key, sections[i].prefix))
            return &sections[i];
    }
    return NULL;
}

bool ps_panel_owns_key(const char *key)
{
    return ps_starts_with(key, "panel.") || section_of(key);
}

static void note_what_is_stated(struct ps_panel *panel, const char *name)
{
    for (size_t i = 0; i < ps_panel_schema.count; i++) {
        const struct ps_key *key = &ps_panel_schema.keys[i];
        if (strcasecmp(name, key->name) != 0 || ps_key_link(key) == PS_LINK_UNKNOWN)
            continue;
        panel->has_keys_of[ps_key_link(key)] = true;
        panel->dpcd_stated |= key->offset == offsetof(struct ps_panel, dpcd_000);
    }
}

static bool apply(struct ps_panel *panel, const struct ps_setting *setting, struct ps_error *error)
{
    const struct section *section = section_of(setting->key);
    if (section)
        return section->take(panel, setting->key + strlen(section->prefix), setting->value,
                             error) ||
               ps_fail_at(error, "%s: %s", setting->origin, setting->key);
    if (strcasecmp(setting->key, "panel.mode") == 0) {
        for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
            if (ps_rule_info(rule)->family == PS_FAMILY_TIMING)
                panel->limits[rule].given = false;
        }
    }
    note_what_is_stated(panel, setting->key);
    return ps_schema_apply(&ps_panel_schema, panel, setting, error);
}

static bool settle_dpcd(struct ps_panel *panel, struct ps_error *error)
{
    enum { REVISION, RATE, LANES, LANE_COUNT = 0x1F, TPS3 = 0x40 };
    uint8_t *dpcd = panel->dpcd_000.data;
    if (panel->lanes != PS_UNSET)
        dpcd[LANES] = (uint8_t)((dpcd[LANES] & ~LANE_COUNT) | panel->lanes);
    if (panel->rate_mbps != PS_UNSET)
        dpcd[RATE] = (uint8_t)(panel->rate_mbps / 270);
    if (panel->rate_mbps == 5400) {
        dpcd[REVISION] = PS_MAX(dpcd[REVISION], 0x12);
        dpcd[LANES] |= TPS3;
    }
    panel->lanes = dpcd[LANES] & LANE_COUNT;
    panel->rate_mbps = PS_MIN(dpcd[RATE] * 270, 5400);
    if ((panel->lanes != 1 && panel->lanes != 2 && panel->lanes != 4) ||
        (panel->rate_mbps != 1620 && panel->rate_mbps != 2700 && panel->rate_mbps != 5400))
        return ps_fail(error, "panel.dpcd_000 must give a rate of 06, 0A or 14 in its second byte, "
                              "and 1, 2 or 4 lanes in its third");
    return true;
}

static bool settle_edid(struct ps_panel *panel, struct ps_error *error)
{
    if (*panel->mode) {
        if (panel->edid.count == 0) {
            panel->edid.count = PS_EDID_BLOCK;
            ps_edid_start(panel->edid.data, ps_int_or(panel->bpc, 8), panel->link == PS_LINK_EDP);
        }
        struct ps_mode mode;
        if (!ps_mode_parse(panel->mode, &mode, error) ||
            !ps_edid_set_mode(panel->edid.data, &mode, error))
            return ps_fail_at(error, "panel.mode");
    }
    if (panel->edid.count == 0)
        return ps_fail(error, "a profile needs panel.edid or panel.mode");
    if (!ps_edid_parse(panel->edid.data, panel->edid.count, &panel->info, error))
        return ps_fail_at(error, "panel.edid");
    return panel->info.mode_count > 0 ||
           ps_fail(error, "the EDID has no detailed timing; give one with panel.mode");
}

// Fills in what follows from the keys that were given.
static bool settle(struct ps_panel *panel, struct ps_error *error)
{
    if (panel->link == PS_UNSET && !panel->from_edid)
        return ps_fail(error, "a profile needs panel.link");
    if (!settle_edid(panel, error))
        return false;
    if (panel->from_edid)
        ps_panel_infer_link(panel);
    panel->bpc = ps_int_or(panel->bpc, panel->info.bpc == 6 ? 6 : 8);
    if (panel->link == PS_LINK_LVDS) {
        panel->mapping = ps_int_or(panel->mapping, (int)ps_usual_mapping(panel->bpc));
        panel->bpc = ps_mapping_bpc((enum ps_mapping)panel->mapping);
    }
    panel->channels = panel->link == PS_LINK_LVDS ? ps_int_or(panel->channels, 1) : 1;
    panel->glass_bpc = PS_MIN(ps_int_or(panel->glass_bpc, 8), panel->bpc);
    panel->black_video = ps_int_or(panel->black_video, panel->link == PS_LINK_EDP);
    panel->power_good_volts =
        ps_number_or(ps_power_good_volts(panel), PS_POWER_GOOD_SHARE * PS_USUAL_VDD_VOLTS);
    return settle_dpcd(panel, error);
}

const char *ps_panel_name_or_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    // A name's only dot comes before the digit of its revision.
    const char *dot = slash ? strchr(slash, '.') : NULL;
    return slash && access(path, F_OK) != 0 && (!dot || isdigit((unsigned char)dot[1])) ? slash + 1
                                                                                        : path;
}

static void name_after_file(struct ps_panel *panel, const char *path)
{
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path,
               *dot = strrchr(file, '.');
    PS_FORMAT(panel->name, "%.*s", dot && dot > file ? (int)(dot - file) : PS_TEXT_MAX, file);
    ps_make_printable(panel->name);
}

static bool apply_profile(struct ps_panel *panel, const char *name, int depth,
                          struct ps_error *error)
{
    enum { DEEPEST = 8 };
    struct ps_settings profile = {0};
    struct ps_bytes edid = {0};
    bool loaded =
        ps_read_panel_source(name, &profile, &edid, error) &&
        (!edid.count || ps_panel_adopt_edid(panel, &edid, error) || ps_fail_at(error, "%s", name));
    const struct ps_setting *base = ps_settings_find(&profile, "panel.extends");
    if (loaded && base) {
        loaded = apply(panel, base, error);
        const struct ps_path path = panel->extends;
        loaded = loaded &&
                 (depth < DEEPEST
                      ? apply_profile(panel, ps_panel_name_or_path(path.text), depth + 1, error)
                      : ps_fail(error, "profiles extend each other in a circle, or over %d deep",
                                DEEPEST));
        if (!loaded && depth == 0)
            ps_error_locate(error, "%s: panel.extends", base->origin);
        *panel->name = *panel->revision = '\0';
    }
    for (size_t i = 0; loaded && i < profile.list.count; i++)
        loaded = apply(panel, &profile.list.items[i], error);
    ps_settings_free(&profile);
    return loaded;
}

bool ps_panel_load(const char *name, const struct ps_settings *overrides, struct ps_panel *panel,
                   struct ps_error *error)
{
    memset(panel, 0, sizeof *panel);
    ps_schema_reset(&ps_panel_schema, panel);
    bool loaded = apply_profile(panel, name, 0, error);
    for (size_t i = 0; loaded && overrides && i < overrides->list.count; i++) {
        const struct ps_setting *setting = &overrides->list.items[i];
        if (strcasecmp(setting->key, "panel.extends") == 0)
            return ps_fail(error, "%s: panel.extends belongs in a profile", setting->origin);
        if (ps_panel_owns_key(setting->key))
            loaded = apply(panel, setting, error);
    }
    if (!*panel->name)
        name_after_file(panel, name);
    return loaded && (settle(panel, error) || ps_fail_at(error, "%s", name));
}
