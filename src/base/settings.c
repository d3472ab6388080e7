#include "base/settings.h"

#include "base/text_file.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>
#include <strings.h>

static char *unquoted(char *value)
{
    value = ps_trim(value);
    const size_t length = strlen(value);
    if (length >= 2 && (*value == '"' || *value == '\'') &&
        strchr(value + 1, *value) == value + length - 1) {
        value[length - 1] = '\0';
        value++;
    }
    return value;
}

void ps_settings_add(struct ps_settings *settings, const char *key, const char *value,
                     const char *origin)
{
    // The list owns each string as soon as it exists, so that running out of memory loses none.
    struct ps_setting *setting = PS_PUSH(settings->list);
    *setting = (struct ps_setting){0};
    setting->key = ps_duplicate(key);
    setting->value = ps_duplicate(value);
    setting->origin = ps_duplicate(origin);
    const char *name = ps_trim(setting->key), *text = unquoted(setting->value);
    memmove(setting->key, name, strlen(name) + 1);
    memmove(setting->value, text, strlen(text) + 1);
}

bool ps_settings_add_assignment(struct ps_settings *settings, const char *assignment,
                                struct ps_error *error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return ps_fail(error, "--set %s: write KEY=VALUE, as in --set video.pattern=ramp",
                       assignment);
    char key[128];
    PS_FORMAT(key, "%.*s", (int)(equals - assignment), assignment);
    ps_settings_add(settings, key, equals + 1, "--set");
    return true;
}

struct ini_reader {
    struct ps_settings *settings;
    const char *name, *rest;
    size_t first_setting;
    int line, longest_line;
    bool continues; // this line is more of the last value
    bool too_long;
    struct ps_error repeated;
};

// Hands inih a line at a time. People indent keys, which inih would take as more of the last value,
// so only an indented line without "=" keeps its indent.
static char *next_line(char *line, int size, void *context)
{
    struct ini_reader *reader = context;
    if (!*reader->rest)
        return NULL;
    const char *start = reader->rest, *text = start + strspn(start, " \t");
    const size_t length = strcspn(text, "\n");
    reader->rest = text + length + (text[length] == '\n');
    reader->line++;

    const bool comment = *text == '#' || *text == ';';
    reader->continues = text > start && *text != '[' && !memchr(text, '=', length);
    reader->longest_line = size - 3;
    reader->too_long = !comment && length > (size_t)reader->longest_line;
    if (reader->too_long)
        return NULL;
    snprintf(line, (size_t)size, "%s%.*s", reader->continues ? " " : "", comment ? 0 : (int)length,
             text);
    for (char *at = strpbrk(line, "#;"); at; at = strpbrk(at + 1, "#;")) {
        if (isspace((unsigned char)at[-1]) && (!at[1] || isspace((unsigned char)at[1]))) {
            *at = '\0';
            break;
        }
    }
    return line;
}

static void extend_last_value(struct ps_settings *settings, const char *more)
{
    struct ps_setting *last = &settings->list.items[settings->list.count - 1];
    const size_t size = strlen(last->value) + strlen(more) + 2;
    char *joined = ps_allocate(size, 1);
    ps_append(joined, size, "%s%s%s", last->value, *last->value ? " " : "", more);
    free(last->value);
    last->value = joined;
}

static int take_value(void *context, const char *section, const char *name, const char *value)
{
    enum { MOST_SETTINGS = 2000 };
    struct ini_reader *reader = context;
    struct ps_settings *settings = reader->settings;
    char heading[64], key[256], origin[PS_PATH_MAX];
    PS_FORMAT(heading, "%s", section);
    PS_FORMAT(key, "%s%s%s", ps_trim(heading), *section ? "." : "", name);
    PS_FORMAT(origin, "%s:%d", reader->name, reader->line);

    const struct ps_setting *earlier = ps_settings_find(settings, key);
    if (earlier && earlier >= settings->list.items + reader->first_setting) {
        if (reader->continues)
            extend_last_value(settings, value);
        else if (!*reader->repeated.message)
            ps_error_set(&reader->repeated, "%s: %s is already set at %s", origin, key,
                         earlier->origin);
        return 1;
    }
    if (settings->list.count >= MOST_SETTINGS) {
        ps_error_set(&reader->repeated, "%s: more than %d settings", origin, MOST_SETTINGS);
        reader->rest = "";
        return 1;
    }
    ps_settings_add(settings, key, value, origin);
    struct ps_setting *setting = &settings->list.items[settings->list.count - 1];
    const char *slash = strrchr(reader->name, '/');
    if (slash) {
        setting->folder = ps_duplicate(reader->name);
        setting->folder[slash - reader->name + 1] = '\0';
    }
    return 1;
}

bool ps_settings_add_ini(struct ps_settings *settings, const char *text, const char *name,
                         struct ps_error *error)
{
    struct ini_reader reader = {
        .settings = settings, .name = name, .rest = text, .first_setting = settings->list.count};
    const int bad_line = ini_parse_stream(next_line, &reader, take_value, &reader);
    if (bad_line)
        return ps_fail(error, "%s:%d: expected \"[section]\" or \"key = value\"", name, bad_line);
    if (reader.too_long)
        return ps_fail(error,
                       "%s:%d: longer than %d characters; continue the value on an indented line",
                       name, reader.line, reader.longest_line);
    if (*reader.repeated.message)
        *error = reader.repeated;
    return !*reader.repeated.message;
}

bool ps_settings_add_file(struct ps_settings *settings, const char *path, struct ps_error *error)
{
    char *text = ps_read_text_file(path, error);
    const bool read = text && ps_settings_add_ini(settings, text, path, error);
    free(text);
    return read;
}

const struct ps_setting *ps_settings_find(const struct ps_settings *settings, const char *key)
{
    for (size_t i = settings->list.count; i-- > 0;) {
        if (strcasecmp(settings->list.items[i].key, key) == 0)
            return &settings->list.items[i];
    }
    return NULL;
}

void ps_settings_free(struct ps_settings *settings)
{
    for (size_t i = 0; i < settings->list.count; i++) {
        struct ps_setting *setting = &settings->list.items[i];
        free(setting->key);
        free(setting->value);
        free(setting->origin);
        free(setting->folder);
    }
    free(settings->list.items);
    *settings = (struct ps_settings){0};
}
