#include "regress/vector.h"

#include "check/check.h"
#include "check/verdict.h"
#include "dut/dut.h"
#include "panel/panel_load.h"
#include "report/files.h"
#include "report/text.h"
#include "run.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum expectation { UNEXPECTED, OPTIONAL, REQUIRED };

struct vector {
    struct ps_settings settings;
    struct ps_scenario scenario;
    struct ps_panel panel;
    enum expectation rules[PS_RULE_COUNT];
    enum ps_rule leading; // PS_RULE_COUNT if no rule is required
    enum ps_cause cause;
    struct ps_result result, saved;
    FILE *log;
    struct ps_progress progress;
    int complaints;
};

#define COMPLAIN(vector, ...) ((vector)->complaints++, fprintf((vector)->log, __VA_ARGS__))

static bool read_rules(struct vector *vector, struct ps_error *error)
{
    char text[PS_TEXT_MAX], *rest;
    PS_FORMAT(text, "%s", vector->scenario.expect.rules);
    vector->leading = PS_RULE_COUNT;
    for (char *id = strtok_r(text, " ,", &rest); id; id = strtok_r(NULL, " ,", &rest)) {
        enum ps_rule rule;
        const bool optional = ps_ends_with(id, "?");
        id[strlen(id) - optional] = '\0';
        if (!ps_rule_named(id, &rule, error))
            return ps_fail_at(error, "%s: expect.rules",
                              ps_settings_find(&vector->settings, "expect.rules")->origin);
        vector->rules[rule] = optional ? OPTIONAL : REQUIRED;
        if (!optional && vector->leading == PS_RULE_COUNT)
            vector->leading = rule;
    }
    return true;
}

static bool is_crc(const char *text)
{
    static const char shape[] = "xxxx xxxx xxxx";
    bool fits = !*text || strlen(text) == strlen(shape);
    for (size_t i = 0; fits && text[i]; i++)
        fits = shape[i] == ' ' ? text[i] == ' ' : isxdigit((unsigned char)text[i]);
    return fits;
}

static bool load(struct vector *vector, const char *path, struct ps_error *error)
{
    if (!ps_settings_add_file(&vector->settings, path, error) ||
        !ps_scenario_load(&vector->settings, &vector->scenario, error) ||
        !read_rules(vector, error))
        return false;
    if (*vector->scenario.expect.cause &&
        !ps_cause_named(vector->scenario.expect.cause, &vector->cause, error))
        return ps_fail_at(error, "%s: expect.cause",
                          ps_settings_find(&vector->settings, "expect.cause")->origin);
    if (!is_crc(vector->scenario.expect.crc))
        return ps_fail(
            error, "%s: expect.crc: write three groups of four hex digits, as in 1F83 FCEB 47CF",
            ps_settings_find(&vector->settings, "expect.crc")->origin);
    if (!*vector->scenario.panel.text)
        return ps_fail(error, "%s: a vector needs run.panel", path);
    return ps_panel_load(ps_panel_name_or_path(vector->scenario.panel.text), &vector->settings,
                         &vector->panel, error);
}

static bool is_said(const struct ps_journal *journal, const char *words)
{
    for (size_t i = 0; i < journal->findings.count; i++) {
        if (strstr(journal->findings.items[i].message, words))
            return true;
    }
    return false;
}

static void compare_diagnosis(struct vector *vector, const struct ps_journal *journal,
                              const char *where)
{
    const struct ps_finding *first = journal->findings.count ? journal->findings.items : NULL;
    const enum ps_cause cause = first ? first->cause : PS_CAUSE_NONE;
    if (vector->leading != PS_RULE_COUNT && (!first || first->rule != vector->leading))
        COMPLAIN(vector, "%sexpected %s to lead, and %s does\n", where,
                 ps_rule_info(vector->leading)->id,
                 first ? ps_rule_info(first->rule)->id : "nothing");
    // "none" means that nothing is claimed beyond the broken rule.
    const bool claimed = cause && first->confidence == PS_CERTAIN && !ps_cause_info(cause)->general;
    if (*vector->scenario.expect.cause && (vector->cause ? cause != vector->cause : claimed))
        COMPLAIN(vector, "%sexpected the cause %s, and got %s\n", where,
                 vector->scenario.expect.cause, cause ? ps_cause_id(cause) : "none");
    char text[PS_TEXT_MAX], *rest;
    PS_FORMAT(text, "%s", vector->scenario.expect.says);
    for (char *words = strtok_r(text, "|", &rest); words; words = strtok_r(NULL, "|", &rest)) {
        if (!is_said(journal, ps_trim(words)))
            COMPLAIN(vector, "%sno finding says \"%s\"\n", where, ps_trim(words));
    }
}

static void compare(struct vector *vector)
{
    const struct ps_result *result = &vector->result;
    const char *crc = vector->scenario.expect.crc;
    if (ps_result_passed(result) == vector->scenario.expect.verdict)
        COMPLAIN(vector, "expected it to %s\n", vector->scenario.expect.verdict ? "fail" : "pass");
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_finding *finding = ps_journal_find(&result->journal, rule);
        const bool raised = finding && finding->severity != PS_NOTE;
        if (vector->rules[rule] == (raised ? UNEXPECTED : REQUIRED))
            COMPLAIN(vector, "%s finding: %s\n", raised ? "unexpected" : "missing",
                     ps_rule_info(rule)->id);
    }
    compare_diagnosis(vector, &result->journal, "");
    if (*crc && (!result->frames.frames.count ||
                 strcasecmp(crc, ps_crc_show(result->frames.frames.items[0].crc).text) != 0))
        COMPLAIN(vector, "expected the CRC %s, and got %s\n", crc,
                 result->frames.frames.count ? ps_crc_show(result->frames.frames.items[0].crc).text
                                             : "no frame");
}

static bool check_saved_trace(struct vector *vector, const char *folder, struct ps_error *error)
{
    const struct ps_capture_options options = {.strobe_window_ps =
                                                   vector->panel.strobe_window * 1e12};
    struct ps_capture *capture =
        ps_capture_open(ps_path_in(folder, "trace.vcd").text, &options, error);
    vector->saved.panel = &vector->panel;
    const bool checked =
        capture && ps_check_capture(capture, (struct ps_lvds_format){.mapping = PS_MAPPING_COUNT},
                                    &vector->saved, &(struct ps_capture_summary){0}, error);
    ps_capture_close(capture);
    if (!checked)
        return false;
    const int before = vector->complaints;
    ps_diagnose(&vector->saved);
    compare_diagnosis(vector, &vector->saved.journal, "from the saved trace: ");
    if (vector->complaints > before)
        ps_report_findings(&vector->saved, vector->log);
    return true;
}

static bool run(struct vector *vector, const char *folder, struct ps_error *error)
{
    const struct ps_run_options options = {&vector->panel, &vector->scenario, .folder = folder,
                                           .progress = vector->progress};
    struct ps_run_summary summary;
    if (!ps_claim_folder(folder, error) ||
        !ps_simulate(&options, &vector->result, &summary, error) ||
        (summary.interrupted && !ps_fail(error, "interrupted")) ||
        !ps_report_files(&vector->result, folder, error))
        return false;
    compare(vector);
    if (vector->complaints)
        ps_report_findings(&vector->result, vector->log);
    return !vector->scenario.expect.saved_trace || check_saved_trace(vector, folder, error);
}

enum ps_vector_outcome ps_vector_run(const char *path, const char *folder, FILE *log,
                                     struct ps_progress progress)
{
    struct vector *vector = PS_NEW(struct vector);
    struct ps_error error;
    vector->log = log;
    vector->progress = progress;
    const bool loaded = load(vector, path, &error);
    const enum ps_vector_outcome outcome =
        loaded && !ps_dut_suits(&vector->panel)   ? PS_VECTOR_SKIPPED
        : !loaded || !run(vector, folder, &error) ? PS_VECTOR_UNUSABLE
        : vector->complaints                      ? PS_VECTOR_FAILED
                                                  : PS_VECTOR_PASSED;
    if (outcome == PS_VECTOR_UNUSABLE)
        fprintf(log, "%s\n", error.message);
    ps_result_free(&vector->result);
    ps_result_free(&vector->saved);
    ps_settings_free(&vector->settings);
    free(vector);
    return outcome;
}
