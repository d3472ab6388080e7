#include "support/test.h"

#include "diagnosis/diagnosis.h"

static struct ps_journal journal;

#define LINK(...)                                                                                  \
    link_findings((const struct ps_finding[]){__VA_ARGS__},                                        \
                  sizeof((const struct ps_finding[]){__VA_ARGS__}) / sizeof(struct ps_finding))

static void link_findings(const struct ps_finding *findings, size_t count)
{
    ps_journal_free(&journal);
    for (size_t i = 0; i < count; i++)
        ps_journal_add(&journal, findings[i], "%zu", i);
    ps_link_findings(&journal);
}

#define FOUND(name) ps_journal_find(&journal, PS_RULE_##name)

TEST(a_consequence_follows_its_leader_and_loses_a_presumed_cause)
{
    LINK(PS_FINDING(EDP_MSA, PS_ERROR, 20, .count = 1),
         PS_FINDING(EDP_BANDWIDTH, PS_ERROR, 10, .count = 1));
    assert_int_equal(journal.findings.items[0].cause, PS_CAUSE_BANDWIDTH);
    assert_string_equal(ps_finding_leader(FOUND(EDP_MSA)), "edp.bandwidth");
    assert_int_equal(FOUND(EDP_MSA)->cause, PS_CAUSE_NONE);
}

TEST(a_later_finding_explains_nothing)
{
    LINK(PS_FINDING(EDP_MSA, PS_ERROR, 10, .count = 1),
         PS_FINDING(EDP_BANDWIDTH, PS_ERROR, 11, .count = 1));
    assert_false(FOUND(EDP_MSA)->is_consequence);
    assert_int_equal(FOUND(EDP_MSA)->cause, PS_CAUSE_MSA);
}

TEST(a_fault_that_was_there_unseen_takes_the_time_of_its_first_consequence)
{
    LINK(PS_FINDING(EDP_MSA, PS_ERROR, 10, .count = 1),
         PS_FINDING(EDP_BANDWIDTH, PS_ERROR, 15, .unseen_for = 5));
    assert_true(FOUND(EDP_MSA)->is_consequence);
    assert_int_equal(FOUND(EDP_BANDWIDTH)->time, 10);
}

TEST(a_frame_that_a_fault_struck_takes_the_time_of_the_fault)
{
    LINK(PS_FINDING(PICTURE_MISSING, PS_ERROR, 10, .within = 100),
         PS_FINDING(EDP_SYMBOL_ERRORS, PS_ERROR, 60, .count = 1));
    assert_true(FOUND(PICTURE_MISSING)->is_consequence);
    assert_int_equal(FOUND(PICTURE_MISSING)->time, 60);
    assert_int_equal(FOUND(EDP_SYMBOL_ERRORS)->time, 60);
}

TEST(what_outlasts_a_fault_is_a_fault_of_its_own)
{
    LINK(PS_FINDING(EDP_MSA, PS_ERROR, 20, .last_time = 31),
         PS_FINDING(EDP_BANDWIDTH, PS_ERROR, 10, .until = 30));
    assert_int_equal(FOUND(EDP_MSA)->cause, PS_CAUSE_MSA);
}

TEST(a_proved_cause_stands)
{
    LINK(PS_FINDING(EDP_MSA, PS_ERROR, 20, .cause = PS_CAUSE_VBID),
         PS_FINDING(EDP_BANDWIDTH, PS_ERROR, 10, .count = 1));
    assert_false(FOUND(EDP_MSA)->is_consequence);
    LINK(PS_FINDING(HPD_UNPLUG, PS_WARNING, 10, .damage = PS_SYMPTOM_DEAD_WIRE),
         PS_FINDING(EDP_WIRING, PS_WARNING, 20, .cause = PS_CAUSE_LANE_STUCK,
                    .symptom = PS_SYMPTOM_DEAD_WIRE));
    assert_true(FOUND(EDP_WIRING)->is_consequence);
    assert_int_equal(FOUND(EDP_WIRING)->cause, PS_CAUSE_LANE_STUCK);
}

TEST(a_fault_on_one_lane_does_not_explain_another)
{
    LINK(PS_FINDING(EDP_WIRING, PS_ERROR, 10, .cause = PS_CAUSE_LANE_STUCK, .wires = 1,
                    .damage = PS_SYMPTOM_SYMBOL_ERRORS),
         PS_FINDING(EDP_SYMBOL_ERRORS, PS_ERROR, 20, .wires = 2));
    assert_int_equal(FOUND(EDP_SYMBOL_ERRORS)->cause, PS_CAUSE_BIT_ERRORS);
}

TEST(a_warning_becomes_an_error_only_for_damage_that_was_seen)
{
    LINK(PS_FINDING(AUX_NACK, PS_WARNING, 10, .count = 1),
         PS_FINDING(PICTURE_MISSING, PS_ERROR, 20, .count = 1));
    assert_false(FOUND(PICTURE_MISSING)->is_consequence);
    assert_int_equal(FOUND(AUX_NACK)->severity, PS_WARNING);
    LINK(PS_FINDING(AUX_NACK, PS_WARNING, 10, .damage = PS_SYMPTOMS_NO_LINK),
         PS_FINDING(PICTURE_MISSING, PS_ERROR, 20, .count = 1));
    assert_true(FOUND(PICTURE_MISSING)->is_consequence);
    assert_int_equal(FOUND(AUX_NACK)->severity, PS_ERROR);
}

TEST(a_guess_is_never_made_graver)
{
    LINK(PS_FINDING(LVDS_WIRING, PS_WARNING, 10, .cause = PS_CAUSE_SKEW, .confidence = PS_LIKELY,
                    .damage = PS_SYMPTOMS_RASTER),
         PS_FINDING(TIMING_UNSTABLE, PS_ERROR, 20, .count = 1));
    assert_int_equal(FOUND(LVDS_WIRING)->severity, PS_WARNING);
}

TEST(a_chain_is_led_by_its_first_link)
{
    LINK(PS_FINDING(PICTURE_MISSING, PS_ERROR, 30, .count = 1),
         PS_FINDING(AUX_NO_REPLY, PS_ERROR, 20, .damage = PS_SYMPTOMS_NO_LINK),
         PS_FINDING(AUX_UNPOWERED, PS_ERROR, 20, .count = 1));
    assert_int_equal(journal.findings.items[0].rule, PS_RULE_AUX_UNPOWERED);
    assert_string_equal(ps_finding_leader(FOUND(PICTURE_MISSING)), "aux.unpowered");
    ps_journal_free(&journal);
}

TEST_MAIN(RUN(a_consequence_follows_its_leader_and_loses_a_presumed_cause),
          RUN(a_later_finding_explains_nothing),
          RUN(a_fault_that_was_there_unseen_takes_the_time_of_its_first_consequence),
          RUN(a_frame_that_a_fault_struck_takes_the_time_of_the_fault),
          RUN(what_outlasts_a_fault_is_a_fault_of_its_own), RUN(a_proved_cause_stands),
          RUN(a_fault_on_one_lane_does_not_explain_another),
          RUN(a_warning_becomes_an_error_only_for_damage_that_was_seen),
          RUN(a_guess_is_never_made_graver), RUN(a_chain_is_led_by_its_first_link))
