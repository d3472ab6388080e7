#include "panel/panel_source.h"

#include "base/text.h"
#include "base/text_file.h"
#include "panel/builtin.h"
#include "panel/edid.h"
#include "panel/edid_text.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool read_builtin(const struct ps_embedded_file *builtin, const char *name,
                         struct ps_settings *profile, struct ps_error *error)
{
    if (!ps_starts_with(name, builtin->name) ||
        !ps_settings_add_ini(profile, builtin->text, builtin->name, error))
        return false;
    const char *asked = name + strlen(builtin->name);
    const struct ps_setting *revision = ps_settings_find(profile, "panel.revision");
    if (!*asked || (revision && strcasecmp(asked + strspn(asked, " ._-"), revision->value) == 0))
        return true;
    ps_settings_free(profile);
    return false;
}

// A profile may hold an EDID's hex too, so it is known by its [panel] section or keys.
static bool is_profile(const char *text)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, "\n \t");
        const char *word = line + strspn(line, "[ \t");
        if (ps_starts_with(word, "panel") && (*line == '[' || word[5] == '.'))
            return true;
    }
    return false;
}

static bool read_text(const char *text, const char *path, struct ps_settings *profile,
                      struct ps_bytes *edid, struct ps_error *error)
{
    if (!is_profile(text) && !ps_edid_from_text(text, path, edid, error))
        return false;
    if (edid->count)
        return true;
    if (!is_profile(text) && !strchr(text, '='))
        return ps_fail(error,
                       "%s: neither a profile, which has a [panel] section, nor an EDID, which "
                       "starts 00 FF FF FF FF FF FF 00",
                       path);
    return ps_settings_add_ini(profile, text, path, error);
}

static bool read_file(const char *path, struct ps_settings *profile, struct ps_bytes *edid,
                      struct ps_error *error)
{
    size_t size;
    char *bytes = ps_read_small_file(path, &size, error);
    if (!bytes)
        return false;
    char *text =
        ps_edid_has_header((const uint8_t *)bytes, size) ? NULL : ps_decode_text(bytes, size);
    bool read = size || ps_fail(error, "%s: the file is empty", path);
    if (read && text) {
        read = read_text(text, path, profile, edid, error);
    } else if (read) {
        edid->count = PS_MIN(size, sizeof edid->data);
        memcpy(edid->data, bytes, edid->count);
    }
    free(text);
    free(bytes);
    return read;
}

bool ps_read_panel_source(const char *name, struct ps_settings *profile, struct ps_bytes *edid,
                          struct ps_error *error)
{
    char known[256] = "";
    for (const struct ps_embedded_file *builtin = ps_builtin_profiles; builtin->name; builtin++) {
        if (read_builtin(builtin, name, profile, error))
            return true;
        PS_APPEND(known, "%s%s", *known ? ", " : "", builtin->name);
    }
    if (access(name, F_OK) != 0)
        return ps_fail(error, "\"%s\" is neither a known panel nor a file. The known panels are %s",
                       name, known);
    return read_file(name, profile, edid, error);
}
