#include "support/test.h"

#include <ftw.h>
#include <stdlib.h>

static char folder[PS_PATH_MAX];

struct ps_path test_path(const char *name)
{
    if (!*folder) {
        const char *parent = getenv("TMPDIR");
        PS_FORMAT(folder, "%s/panelsim-test-XXXXXX", parent ? parent : "/tmp");
        assert_non_null(mkdtemp(folder));
    }
    return ps_path_in(folder, name);
}

struct ps_path test_file(const char *name, const void *bytes, size_t size)
{
    const struct ps_path path = test_path(name);
    FILE *file = fopen(path.text, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
    return path;
}

struct ps_path test_text_file(const char *name, const char *text)
{
    return test_file(name, text, strlen(text));
}

static int remove_entry(const char *path, __attribute__((unused)) const struct stat *status,
                        __attribute__((unused)) int type, __attribute__((unused)) struct FTW *place)
{
    return remove(path);
}

int test_remove_files(__attribute__((unused)) void **state)
{
    return *folder ? nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : 0;
}

struct ps_settings test_settings(const char *const *assignments)
{
    struct ps_settings settings = {0};
    struct ps_error error;
    for (; assignments && *assignments; assignments++)
        assert_true(ps_settings_add_assignment(&settings, *assignments, &error));
    return settings;
}

const struct ps_panel *test_panel(const char *name, const char *const *assignments)
{
    static struct ps_panel panel;
    struct ps_error error;
    struct ps_settings settings = test_settings(assignments);
    if (!ps_panel_load(name, &settings, &panel, &error))
        fail_msg("%s", error.message);
    ps_settings_free(&settings);
    return &panel;
}

void assert_bytes(const uint8_t *bytes, size_t count, const char *hex)
{
    char spelt[4096] = "";
    ps_append_hex(spelt, sizeof spelt, bytes, count, " ");
    assert_string_equal(spelt, hex);
}
