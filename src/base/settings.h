// Settings: `section.key = value` pairs from INI files and the command line. schema.h reads them.
#pragma once

#include "base/memory.h"
#include "base/output_file.h"
#include "base/text.h"
#include "base/units.h"

struct ps_setting {
    char *key, *value;
    char *origin; // "file:line" or "--set"
    char *folder; // what a relative path is relative to, or NULL
};

// In the order given; a later one wins.
struct ps_settings {
    PS_LIST(struct ps_setting) list;
};

void ps_settings_add(struct ps_settings *settings, const char *key, const char *value,
                     const char *origin);
bool ps_settings_add_assignment(struct ps_settings *settings, const char *assignment,
                                struct ps_error *error);
// `name` is the path that the text came from.
bool ps_settings_add_ini(struct ps_settings *settings, const char *text, const char *name,
                         struct ps_error *error);
bool ps_settings_add_file(struct ps_settings *settings, const char *path, struct ps_error *error);
// The setting in force for a key, or NULL.
const struct ps_setting *ps_settings_find(const struct ps_settings *settings, const char *key);
void ps_settings_free(struct ps_settings *settings);
