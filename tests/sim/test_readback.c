#include "support/test.h"

#include "bench/readback.h"
#include "run.h"

static char *read_whole(const char *path, size_t *size)
{
    enum { ROOM = 8 << 20 };
    FILE *file = fopen(path, "rb");
    char *text = ps_allocate(ROOM, 1);
    assert_non_null(file);
    *size = fread(text, 1, ROOM - 1, file);
    fclose(file);
    return text;
}

static bool is_noticed(const char *text, size_t size, const struct ps_run_summary *summary,
                       struct ps_result *live)
{
    const size_t findings = live->journal.findings.count;
    ps_read_back(test_file("altered.vcd", text, size).text, summary->trace_fingerprint,
                 &live->frames, live);
    const bool noticed = ps_journal_find(&live->journal, PS_RULE_TRACE_MISMATCH);
    live->journal.findings.count = findings;
    return noticed;
}

// Flips the last digit of every `step`th change of a signal, one at a time.
static void assert_every_flip_is_noticed(char *text, size_t size, const char *declaration, int step,
                                         const struct ps_run_summary *summary,
                                         struct ps_result *live)
{
    const char ending[] = {strstr(text, declaration)[-1], '\n', '\0'};
    int seen = 0, tried = 0;
    for (char *at = strstr(strstr(text, "$enddefinitions"), ending); at;
         at = strstr(at + 1, ending)) {
        char *digit = at[-1] == ' ' ? at - 2 : at - 1;
        const bool is_change = at[-1] == ' ' ? digit[-20] == 'b' : digit[-1] == '\n';
        if (!is_change || (*digit | 1) != '1' || seen++ % step)
            continue;
        *digit ^= 1;
        assert_true(is_noticed(text, size, summary, live));
        *digit ^= 1;
        tried++;
    }
    assert_true(tried >= 10);
}

TEST(any_altered_lane_value_or_aux_edge_fails_the_run)
{
    static struct ps_result live;
    static struct ps_scenario scenario;
    struct ps_settings settings = test_settings(WITH("power.T8=0.2ms", "power.T9=0"));
    struct ps_run_summary summary;
    struct ps_error error;
    assert_true(ps_scenario_load(&settings, &scenario, &error));
    const struct ps_path folder = test_path("run");
    const struct ps_run_options options = {test_panel("tests/data/small-edp.ini", NULL), &scenario,
                                           .folder = folder.text};
    assert_true(ps_simulate(&options, &live, &summary, &error));
    assert_true(ps_result_passed(&live));

    size_t size;
    char *text = read_whole(ps_path_in(folder.text, "trace.vcd").text, &size);
    assert_false(is_noticed(text, size, &summary, &live));
    assert_every_flip_is_noticed(text, size, " lane1 ", 397, &summary, &live);
    assert_every_flip_is_noticed(text, size, " aux ", 211, &summary, &live);
    free(text);
    ps_result_free(&live);
    ps_settings_free(&settings);
}

TEST_MAIN(RUN(any_altered_lane_value_or_aux_edge_fails_the_run))
