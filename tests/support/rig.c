#include "support/rig.h"

#include "edp/source/trainer.h"

static struct test_rig the_rig;

static ps_time advance(void *world, ps_time until)
{
    static struct ps_sent_block block = {.keeps_symbols = true};
    struct test_rig *rig = world;
    struct ps_transmitter *transmitter = &rig->source->transmitter;
    const bool on = transmitter->wanted != PS_SIGNAL_NONE;
    if (on) {
        until = PS_MIN(until, ps_transmitter_horizon(transmitter));
        ps_transmitter_run(transmitter, until, &block);
        if (rig->tamper)
            rig->tamper(&block);
    }
    ps_edp_rig_run(rig->rig, until, on ? &block.lanes : NULL, transmitter->link.rate_mbps);
    return until;
}

struct test_rig *rig_start(const char *const *assignments)
{
    struct test_rig *rig = &the_rig;
    const char *all[16] = {"panel.hpd_delay=1ms", "panel.mode=60 101 110 120 200 20 22 24 30"};
    for (size_t i = 0; assignments && assignments[i]; i++)
        all[2 + i] = assignments[i];
    const struct ps_panel *panel = test_panel("B116HAN05", all);

    if (rig->rig)
        ps_edp_rig_destroy(rig->rig);
    ps_collector_free(&rig->frames);
    free(rig->sent.frames.items);
    *rig = (struct test_rig){.mode = panel->info.modes[0],
                             .picture = {PS_PATTERN_NOISE, 101, 20, 8, 1, NULL}};
    rig->frames.reference = (struct ps_reference){&rig->picture, ps_sent_frame_at, &rig->sent};
    rig->rig = ps_edp_rig_create(panel, &rig->frames);
    rig->source = &rig->rig->source;
    rig->source->advance = advance;
    rig->source->world = rig;
    rig_wait(rig, 1100 * PS_US);
    rig->source->hpd_event = PS_HPD_NONE;
    return rig;
}

void rig_train(struct test_rig *rig, int lanes, bool enhanced)
{
    const uint8_t capabilities[PS_DPCD_CAPABILITY_BYTES] = {0};
    assert_true(ps_train_link(
        rig->source, capabilities,
        &(struct ps_link_wishes){
            .lanes = lanes, .rate_mbps = 2700, .enhanced = enhanced, .handshake = true}));
    rig_wait(rig, 100 * PS_US);
}

void rig_start_video(struct test_rig *rig)
{
    ps_framer_start_video(
        &rig->source->transmitter.framer,
        &(struct ps_edp_video){rig->mode, &rig->picture, &rig->sent, 64, false, false, 0});
}

void rig_wait(struct test_rig *rig, ps_time duration)
{
    ps_edp_source_wait(rig->source, rig->source->now + duration);
}

const char *rig_ask(struct test_rig *rig, const char *request)
{
    static char reply[3 * PS_AUX_MAX_BYTES];
    struct ps_aux_message message = {.start = rig->source->now};
    struct ps_error error;
    assert_true(
        ps_parse_hex(request, message.bytes, sizeof message.bytes, &message.length, &error));
    ps_aux_encode(&message, rig->source->aux_style, &rig->source->aux_out);
    rig->source->has_heard = false;
    ps_edp_source_wait(rig->source, message.end + 250 * PS_US);
    if (!rig->source->has_heard)
        return "none";
    assert_null(rig->source->heard.problem);
    reply[0] = '\0';
    ps_append_hex(reply, sizeof reply, rig->source->heard.bytes, rig->source->heard.length, " ");
    return reply;
}
