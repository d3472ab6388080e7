#include "base/schema.h"

#include <assert.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

static bool parse_choice(const struct ps_key *key, const char *text, int *value,
                         struct ps_error *error)
{
    const char *choices =
        key->type == PS_KEY_SWITCH ? "off|on|no|yes|false|true|0|1" : key->choices;
    char listed[512] = "";
    for (int index = 0; *choices; index++) {
        const size_t length = strcspn(choices, "|");
        if (strlen(text) == length && strncasecmp(text, choices, length) == 0) {
            *value = key->type == PS_KEY_NUMBER   ? (int)strtol(choices, NULL, 10)
                     : key->type == PS_KEY_SWITCH ? index % 2
                                                  : index;
            return true;
        }
        if (key->type != PS_KEY_SWITCH || index < 2)
            PS_APPEND(listed, "%s%.*s", index ? ", " : "", (int)length, choices);
        choices += length + (choices[length] == '|');
    }
    return ps_fail(error, "\"%.60s\" is not one of %s", text, listed);
}

static bool parse_set(const struct ps_key *key, const char *text, int *members,
                      struct ps_error *error)
{
    static const char separators[] = ", +\t";
    *members = strcasecmp(text, "all") == 0 ? INT_MAX : 0;
    if (*members || strcasecmp(text, "none") == 0)
        return true;
    do {
        char name[64];
        int index = 0;
        const size_t length = strcspn(text, separators);
        PS_FORMAT(name, "%.*s", (int)PS_MIN(length, sizeof name), text);
        if (!parse_choice(key, name, &index, error))
            return false;
        *members |= 1 << index;
        text += length + strspn(text + length, separators);
    } while (*text);
    return true;
}

static bool parse_in_range(const struct ps_key *key, const char *text, double *value,
                           struct ps_error *error)
{
    if (!ps_parse_quantity(text, key->unit, value, error))
        return false;
    if (*value < key->min || *value > key->max)
        return ps_fail(error, "%s is outside the range %s", text,
                       ps_show_range(key->min, key->max, key->unit).text);
    if (key->type == PS_KEY_INTEGER && *value != floor(*value))
        return ps_fail(error, "%s is not a whole number", text);
    return true;
}

static bool parse_value(const struct ps_key *key, void *field, const char *text, const char *folder,
                        struct ps_error *error)
{
    switch (key->type) {
    case PS_KEY_INTEGER: {
        double number;
        if (!parse_in_range(key, text, &number, error))
            return false;
        *(int *)field = (int)number;
        return true;
    }
    case PS_KEY_QUANTITY:
        return parse_in_range(key, text, field, error);
    case PS_KEY_SET:
        return parse_set(key, text, field, error);
    case PS_KEY_TEXT:
        if (strlen(text) >= PS_TEXT_MAX)
            return ps_fail(error, "longer than %d characters", PS_TEXT_MAX - 1);
        snprintf(field, PS_TEXT_MAX, "%s", text);
        ps_make_printable(field);
        return true;
    case PS_KEY_PATH:
        if (strlen(text) + (folder ? strlen(folder) : 0) >= PS_PATH_MAX)
            return ps_fail(error, "the path is longer than %d characters", PS_PATH_MAX - 1);
        PS_FORMAT(((struct ps_path *)field)->text, "%s%s",
                  folder && *text && *text != '/' ? folder : "", text);
        return true;
    case PS_KEY_BYTES: {
        struct ps_bytes *bytes = memset(field, 0, sizeof *bytes);
        return ps_parse_hex(text, bytes->data, (size_t)key->max, &bytes->count, error);
    }
    default:
        return parse_choice(key, text, field, error);
    }
}

static bool is_string(const struct ps_key *key)
{
    return key->type == PS_KEY_TEXT || key->type == PS_KEY_PATH;
}

void ps_schema_reset(const struct ps_schema *schema, void *fields)
{
    for (const struct ps_key *key = schema->keys; key < schema->keys + schema->count; key++) {
        void *field = (char *)fields + key->offset;
        if (key->fallback || is_string(key) || key->type == PS_KEY_BYTES) {
            struct ps_error error;
            const bool valid =
                parse_value(key, field, key->fallback ? key->fallback : "", NULL, &error);
            assert(valid);
        } else if (key->type == PS_KEY_QUANTITY) {
            *(double *)field = NAN;
        } else {
            *(int *)field = PS_UNSET;
        }
    }
}

bool ps_schema_apply(const struct ps_schema *schema, void *fields, const struct ps_setting *setting,
                     struct ps_error *error)
{
    struct ps_nearest nearest = {.wanted = setting->key};
    for (const struct ps_key *key = schema->keys; key < schema->keys + schema->count; key++) {
        if (strcasecmp(key->name, setting->key) == 0)
            return parse_value(key, (char *)fields + key->offset, setting->value, setting->folder,
                               error) ||
                   ps_fail_at(error, "%s: %s", setting->origin, key->name);
    }
    for (size_t i = 0; i < schema->count; i++)
        ps_nearest_offer(&nearest, schema->keys[i].name);
    return ps_fail(error, "%s: unknown key \"%s\"; the nearest is %s", setting->origin,
                   setting->key, nearest.name);
}

void ps_key_format(const struct ps_key *key, const void *fields, char *text, size_t size)
{
    const void *field = (const char *)fields + key->offset;
    if (key->type == PS_KEY_BYTES) {
        const struct ps_bytes *bytes = field;
        ps_append_hex(text, size, bytes->data, bytes->count, " ");
    } else if (is_string(key)) {
        ps_append(text, size, "%s", (const char *)field);
    } else if (key->type == PS_KEY_QUANTITY) {
        ps_append(text, size, "%s",
                  isnan(*(const double *)field) ? ""
                                                : ps_show(*(const double *)field, key->unit).text);
    } else if (*(const int *)field == PS_UNSET) {
        return;
    } else if (key->type == PS_KEY_INTEGER || key->type == PS_KEY_NUMBER) {
        ps_append(text, size, "%d", *(const int *)field);
    } else {
        const char *choice = key->type == PS_KEY_SWITCH ? "off|on" : key->choices;
        for (int skipped = 0; skipped < *(const int *)field; skipped++)
            choice += strcspn(choice, "|") + 1;
        ps_append(text, size, "%.*s", (int)strcspn(choice, "|"), choice);
    }
}
