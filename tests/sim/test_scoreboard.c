#include "support/test.h"

#include "bench/scoreboard.h"

static struct ps_frame_record good[] = {{0, 0, 4, 4, {{1, 2, 3}}, 0},
                                        {PS_MS, 1, 4, 4, {{4, 5, 6}}, 0}};

static struct ps_collector holding(struct ps_frame_record *frames, size_t count)
{
    return (struct ps_collector){.frames = {frames, count, count}};
}

static size_t errors_in(struct ps_journal *journal)
{
    const size_t count = ps_journal_count(journal, PS_ERROR);
    ps_journal_free(journal);
    return count;
}

TEST(a_whole_frame_that_never_arrives_is_missed)
{
    struct ps_sent_frame frames[] = {{0, true}, {PS_MS, true}, {2 * PS_MS, false}};
    const struct ps_sent_frames sent = {{frames, 3, 3}};
    struct ps_journal journal = {0};
    for (size_t lost = 0; lost <= 1; lost++) {
        const struct ps_collector received = holding(good + lost, 2 - lost);
        ps_score_missing(&sent, &received, &(struct ps_spans){0}, 0, &journal);
        assert_int_equal(errors_in(&journal), lost);
    }
}

TEST(the_two_receivers_must_agree)
{
    struct ps_frame_record other[] = {good[0], {PS_MS, 1, 4, 4, {{4, 5, 7}}, 0}};
    const struct ps_collector rtl = holding(good, 2),
                              monitors[] = {rtl, holding(other, 2), holding(good, 1),
                                            holding(good, 0)};
    struct ps_journal journal = {0};
    for (size_t i = 0; i < PS_COUNT(monitors); i++) {
        ps_score_agreement(&rtl, &monitors[i], &journal);
        assert_int_equal(errors_in(&journal), i > 0);
    }
}

TEST_MAIN(RUN(a_whole_frame_that_never_arrives_is_missed), RUN(the_two_receivers_must_agree))
