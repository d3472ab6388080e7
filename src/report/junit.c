#include "report/junit.h"

#include "base/output_file.h"
#include "base/text.h"
#include "report/markup.h"

#include <string.h>

static void write_case(const struct ps_test_case *test, FILE *file)
{
    const char *element = test->unusable ? "error" : test->failed ? "failure" : NULL;
    fputs("    <testcase classname=\"panelsim\" name=\"", file);
    ps_put_escaped(test->name, file);
    fprintf(file, "\" time=\"%.3f\">", test->seconds);
    if (element) {
        char first_line[200];
        PS_FORMAT(first_line, "%.*s", (int)strcspn(test->log, "\n"), test->log);
        fprintf(file, "<%s message=\"", element);
        ps_put_escaped(first_line, file);
        fputs("\">", file);
        ps_put_escaped(test->log, file);
        fprintf(file, "</%s>", element);
    }
    if (test->skipped)
        fputs("<skipped/>", file);
    fputs("</testcase>\n", file);
}

bool ps_write_junit(const struct ps_test_case *cases, size_t count, const char *path,
                    struct ps_error *error)
{
    struct ps_output output;
    size_t failures = 0, errors = 0;
    double seconds = 0;
    if (!ps_output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        failures += cases[i].failed;
        errors += cases[i].unusable;
        seconds += cases[i].seconds;
    }
    fprintf(output.file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"panelsim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
            "time=\"%.3f\">\n",
            count, failures, errors, seconds);
    for (size_t i = 0; i < count; i++)
        write_case(&cases[i], output.file);
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return ps_output_commit(&output, error);
}
