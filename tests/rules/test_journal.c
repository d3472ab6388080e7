#include "support/test.h"

#include "base/text.h"
#include "rules/journal.h"

TEST(repeats_keep_the_first_time_the_last_time_and_the_worst_value)
{
    static const double off_times[] = {0.49, 0.001, 0.3};
    struct ps_journal journal = {0};
    for (int i = 0; i < 3; i++)
        PS_RAISE_VALUE(&journal, POWER_T12, PS_ERROR, 10 + i, off_times[i], 0.5, NAN, "number %d",
                       i);
    const struct ps_finding *finding = journal.findings.items;
    assert_int_equal(journal.findings.count, 1);
    assert_int_equal(finding->count, 3);
    assert_int_equal(finding->time, 10);
    assert_int_equal(finding->last_time, 12);
    assert_near(finding->value, 0.001, 0);
    assert_string_equal(finding->message, "number 1");
    ps_journal_free(&journal);
}

TEST(different_breaches_of_a_rule_stay_apart_up_to_a_limit)
{
    struct ps_journal journal = {0};
    PS_RAISE(&journal, EDP_MSA, PS_ERROR, 1, "one breach");
    PS_RAISE(&journal, EDP_MSA, PS_ERROR, 2, "another");
    assert_int_equal(journal.findings.count, 2);
    for (int address = 0; address < 1000; address++)
        ps_journal_add(&journal, PS_FINDING(AUX_NACK, PS_WARNING, 3, .subject = address), "NACK");
    uint64_t total = 0;
    for (size_t i = 2; i < journal.findings.count; i++)
        total += journal.findings.items[i].count;
    assert_int_equal(total, 1000);
    assert_in_range(journal.findings.count, 4, 20);
    ps_journal_free(&journal);
}

TEST(a_rule_is_not_checked_until_it_is_judged_on_its_evidence)
{
    struct ps_journal journal = {0};
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++)
        assert_non_null(ps_why_not_checked(&journal.coverage, rule, PS_LINK_UNKNOWN));
    ps_journal_judged(&journal, PS_RULE_AUX_NACK);
    assert_false(ps_is_checked(&journal.coverage, PS_RULE_AUX_NACK));
    ps_journal_evidence(&journal, PS_EVIDENCE_AUX);
    assert_true(ps_is_checked(&journal.coverage, PS_RULE_AUX_NACK));
    assert_false(ps_is_checked(&journal.coverage, PS_RULE_AUX_RETRY));
    ps_journal_skip(&journal, PS_RULE_AUX_NACK, "a part");
    assert_string_equal(ps_why_not_checked(&journal.coverage, PS_RULE_AUX_NACK, PS_LINK_EDP),
                        "a part");
    assert_null(ps_why_not_checked(&journal.coverage, PS_RULE_AUX_NACK, PS_LINK_LVDS));
}

TEST(each_entry_of_the_table_is_whole)
{
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_rule_info *info = ps_rule_info(rule);
        char prefix[32];
        PS_FORMAT(prefix, "%s.", ps_family_name(info->family));
        assert_true(ps_starts_with(info->id, prefix));
        assert_non_null(info->source);
        assert_true(info->meaning || (info->edp.meaning && info->lvds.meaning));
        assert_true(info->fix || (info->edp.fix && info->lvds.fix));
        assert_true(!info->needs || ps_evidence_lack(info->needs));
    }
}

TEST_MAIN(RUN(repeats_keep_the_first_time_the_last_time_and_the_worst_value),
          RUN(different_breaches_of_a_rule_stay_apart_up_to_a_limit),
          RUN(a_rule_is_not_checked_until_it_is_judged_on_its_evidence),
          RUN(each_entry_of_the_table_is_whole))
