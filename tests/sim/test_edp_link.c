// The receiver RTL's main link, when things go wrong on the lanes.
#include "support/rig.h"

#include "edp/codec/code8b10b.h"

#define ASK(request, reply) assert_string_equal(rig_ask(rig, request), reply)
#define FRAME (100 * PS_US)
#define SR_INTERVAL (512 * FRAME / 30)

// What the tampering functions act on.
static struct target {
    int lane, remaining;
    ps_symbol symbol; // spoil the symbol `offset` after one of these
    size_t offset;
    uint8_t flip;
} target;

static uint32_t code_in(const struct ps_sent_block *block, size_t index)
{
    return block->words[target.lane][index / 2] >> 10 * (index % 2) & 0x3FF;
}

// Changes a data symbol by `flip`, or with no flip makes any symbol illegal.
static void spoil_symbol(struct ps_sent_block *block)
{
    const ps_symbol *plain = block->symbols[target.lane];
    for (size_t i = 1; i + 64 < 2 * block->lanes.span.count && target.remaining; i++) {
        if (plain[i] != target.symbol || plain[i - 1] == PS_BF || plain[i - 1] == PS_SS)
            continue;
        const size_t index = i + target.offset + PS_LANE_SKEW_SYMBOLS * (size_t)target.lane;
        ps_symbol decoded[2];
        uint16_t code = 0x3E0;
        ps_8b10b_decode(&(uint32_t){code_in(block, index)}, 1, decoded, &(bool){false});
        if (target.flip)
            ps_8b10b_encode(&(ps_symbol){(uint8_t)(decoded[0] ^ target.flip)}, &code, 1,
                            &(bool){false});
        block->words[target.lane][index / 2] ^= (code_in(block, index) ^ code) << 10 * (index % 2);
        target.remaining--;
    }
}

// From now on the lane is `offset` bits later.
static void slip(struct ps_sent_block *block)
{
    static uint32_t last;
    uint32_t *words = block->words[target.lane];
    for (size_t i = 0; i < block->lanes.span.count; i++) {
        const uint32_t word = words[i];
        words[i] = (word << target.offset | last >> (20 - target.offset)) & PS_LANE_WORD_MASK;
        last = word;
    }
}

static void silence(struct ps_sent_block *block)
{
    for (size_t i = 0; i < block->lanes.span.count; i++)
        block->words[target.lane][i] = 0;
}

static struct test_rig *showing_video(int lanes)
{
    struct test_rig *rig = rig_start(WITH("panel.lanes=4"));
    rig_train(rig, lanes, true);
    rig_start_video(rig);
    rig_wait(rig, 3 * FRAME);
    return rig;
}

static void tamper(struct test_rig *rig, void (*how)(struct ps_sent_block *), struct target what,
                   ps_time duration)
{
    target = what;
    rig->tamper = how;
    rig_wait(rig, duration);
    assert_int_equal(target.remaining, 0);
}

static void assert_every_frame_is_good(const struct test_rig *rig)
{
    assert_int_equal(rig->frames.bad_pixels, 0);
    assert_in_range(rig->frames.frames.count, rig->sent.frames.count - 1, rig->sent.frames.count);
}

TEST(clock_recovery_needs_tps1_at_the_rate_that_was_set)
{
    struct test_rig *rig = rig_start(NULL);
    ASK("80 01 00 02 06 02 21", "00");
    ASK("90 02 02 05", "00 00 00 00 00 11 00");
    ps_transmitter_start(&rig->source->transmitter, rig->source->now,
                         (struct ps_edp_link){.lanes = 2, .rate_mbps = 2700});
    ASK("90 02 02 00", "00 00");
    ASK("80 01 00 00 0A", "00");
    ASK("90 02 02 05", "00 11 00 80 00 00 00");
    ASK("90 02 04 00", "00 00");
}

TEST(equalisation_needs_the_pattern_that_was_announced)
{
    struct test_rig *rig = rig_start(WITH("panel.rate=5400"));
    ps_transmitter_start(&rig->source->transmitter, rig->source->now,
                         (struct ps_edp_link){.lanes = 2, .rate_mbps = 2700});
    ASK("80 01 00 02 0A 02 21", "00");
    ps_transmitter_send(&rig->source->transmitter, PS_SIGNAL_TPS2);
    ASK("80 01 02 02 23 11 08", "00");
    ASK("90 02 02 05", "00 55 00 81 00 89 00");
    ps_transmitter_send(&rig->source->transmitter, PS_SIGNAL_TPS3);
    ASK("90 02 02 05", "00 77 00 81 00 49 00");
}

TEST(counts_isolated_errors_keeps_lock_and_clears_the_count_when_read)
{
    struct test_rig *rig = showing_video(2);
    ASK("80 01 02 00 80", "00");
    tamper(rig, spoil_symbol,
           (struct target){.lane = 1, .remaining = 5, .symbol = PS_BS, .offset = 20}, FRAME);
    ASK("90 02 10 03", "00 00 80 05 80");
    ASK("90 02 10 03", "00 00 80 00 80");
    assert_int_equal(rig->source->hpd_event, PS_HPD_NONE);
    assert_every_frame_is_good(rig);
}

TEST(a_silent_lane_loses_its_clock_recovery_and_the_alignment)
{
    struct test_rig *rig = showing_video(2);
    ASK("90 02 02 00", "00 77");
    tamper(rig, silence, (struct target){.lane = 1}, FRAME);
    ASK("90 02 02 02", "00 07 00 80");
}

TEST(one_wrong_copy_of_vbid_is_outvoted)
{
    for (int lanes = 1; lanes <= 4; lanes *= 2) {
        for (int copy = 0; copy < 4; copy++) {
            struct test_rig *rig = showing_video(lanes);
            tamper(rig, spoil_symbol,
                   (struct target){copy % lanes, 40, PS_BS, 4 + 3 * (size_t)(copy / lanes), 0x09},
                   3 * FRAME);
            assert_every_frame_is_good(rig);
        }
    }
}

TEST(one_corrupt_msa_is_ignored_and_a_second_is_believed)
{
    struct test_rig *rig = showing_video(2);
    const struct target width = {
        .remaining = 1, .symbol = PS_SS, .offset = 2 + 9 + 4, .flip = 0x04};
    tamper(rig, spoil_symbol, width, 4 * FRAME);
    assert_every_frame_is_good(rig);
    tamper(rig, spoil_symbol, (struct target){0, 2, PS_SS, width.offset, width.flip}, 4 * FRAME);
    assert_true(rig->frames.bad_pixels > 0);
}

TEST(an_enhanced_sr_survives_the_loss_of_any_one_symbol)
{
    for (size_t place = 0; place < 4; place++) {
        struct test_rig *rig = showing_video(1);
        tamper(rig, spoil_symbol, (struct target){.remaining = 1, .symbol = PS_SR, .offset = place},
               SR_INTERVAL + 2 * FRAME);
        assert_every_frame_is_good(rig);
    }
}

TEST(after_a_bit_slip_it_interrupts_and_regains_lock_by_itself)
{
    for (int lane = 0; lane < 4; lane++) {
        struct test_rig *rig = showing_video(4);
        tamper(rig, slip, (struct target){.lane = lane, .offset = 3 + 5 * (size_t)lane},
               SR_INTERVAL + 1500 * PS_US);
        assert_int_equal(rig->source->hpd_event, PS_HPD_INTERRUPT);
        ASK("90 02 02 03", "00 77 77 81 01");
        const uint64_t bad_pixels = rig->frames.bad_pixels;
        const size_t frames = rig->frames.frames.count;
        rig_wait(rig, 5 * FRAME);
        assert_int_equal(rig->frames.frames.count, frames + 5);
        assert_int_equal(rig->frames.bad_pixels, bad_pixels);
    }
}

static ps_time time_of_interrupt(bool stops_clock)
{
    struct test_rig *rig = rig_start(NULL);
    if (!stops_clock)
        ps_edp_panel_never_stop_clock(rig->rig->panel);
    rig_train(rig, 2, false);
    rig_wait(rig, 2 * PS_MS);
    ps_transmitter_send(&rig->source->transmitter, PS_SIGNAL_NONE);
    rig_wait(rig, 300 * PS_US);
    const ps_time fall = rig->source->hpd_since;
    assert_false(rig->source->hpd);
    rig_wait(rig, PS_MS);
    assert_in_range(rig->source->hpd_since - fall, 500 * PS_US, 1000 * PS_US);
    return fall;
}

TEST(stopping_the_idle_system_clock_changes_nothing)
{
    assert_int_equal(time_of_interrupt(true), time_of_interrupt(false));
}

TEST_MAIN(RUN(clock_recovery_needs_tps1_at_the_rate_that_was_set),
          RUN(equalisation_needs_the_pattern_that_was_announced),
          RUN(counts_isolated_errors_keeps_lock_and_clears_the_count_when_read),
          RUN(a_silent_lane_loses_its_clock_recovery_and_the_alignment),
          RUN(one_wrong_copy_of_vbid_is_outvoted),
          RUN(one_corrupt_msa_is_ignored_and_a_second_is_believed),
          RUN(an_enhanced_sr_survives_the_loss_of_any_one_symbol),
          RUN(after_a_bit_slip_it_interrupts_and_regains_lock_by_itself),
          RUN(stopping_the_idle_system_clock_changes_nothing))
