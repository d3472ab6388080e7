// cmocka, and what many tests need beside it.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/output_file.h"
#include "panel/panel_load.h"

#include <math.h>
#include <string.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define RUN(name) cmocka_unit_test(name)
#define TEST_MAIN(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, test_remove_files);                             \
    }

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("\"%s\" lacks \"%s\"", text, part);                                           \
    } while (0)
#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        if (!(fabs((double)(value) - (expected)) <= (tolerance)))                                  \
            fail_msg("%.12g is not %.12g", (double)(value), (double)(expected));                   \
    } while (0)

// A path in a folder that is removed when the tests end.
struct ps_path test_path(const char *name);
struct ps_path test_file(const char *name, const void *bytes, size_t size);
struct ps_path test_text_file(const char *name, const char *text);
int test_remove_files(void **state);

// `assignments` is "key=value" strings, ending with NULL.
struct ps_settings test_settings(const char *const *assignments);
// Good until the next call.
const struct ps_panel *test_panel(const char *name, const char *const *assignments);
#define WITH(...) ((const char *const[]){__VA_ARGS__, NULL})

// Compares bytes with their spelling in hex.
void assert_bytes(const uint8_t *bytes, size_t count, const char *hex);
