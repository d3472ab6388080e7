#include "edp_bench/edp_replay.h"

#include "edp/codec/scrambler.h"
#include "edp/source/aux_master.h"
#include "edp_bench/edp_rig.h"

// The panel is set up before the capture's time 0, so its own clock is this far ahead.
#define SET_UP (10 * PS_MS)

// The RTL counts clocks, not time, so any rate that it knows will do.
enum { RATE_MBPS = 2700 };

struct replay {
    struct ps_edp_rig *rig;
    ps_time times[PS_BLOCK_WORDS];
    bool lanes_on;
};

static void take_lanes(void *context, const struct ps_lane_block *block)
{
    struct replay *replay = context;
    struct ps_lane_block later = *block;
    if (block->span.count == 0)
        return;
    later.span.clock.origin += SET_UP;
    for (size_t i = 0; block->span.times && i < block->span.count; i++)
        replay->times[i] = block->span.times[i] + SET_UP;
    later.span.times = block->span.times ? replay->times : NULL;
    if (!replay->lanes_on)
        ps_edp_rig_run(replay->rig, ps_span_time(&later.span, 0), NULL, 0);
    replay->lanes_on = true;
    ps_edp_rig_run(replay->rig, ps_span_time(&later.span, (int64_t)block->span.count - 1) + 1,
                   &later, RATE_MBPS);
}

static void take_interruption(void *context, ps_time time, bool off)
{
    (void)time;
    (void)off;
    ((struct replay *)context)->lanes_on = false;
}

static bool set_up_link(struct ps_edp_source *source, const struct ps_edp_report *link)
{
    const bool enhanced = link->framing == PS_FRAMING_ENHANCED;
    const uint8_t width[] = {RATE_MBPS / PS_RATE_UNIT_MBPS,
                             (uint8_t)(link->lanes | (enhanced ? PS_ENHANCED_FRAMING : 0))};
    ps_edp_source_wait(source, PS_MS);
    return ps_dpcd_write(source, PS_DPCD_RATE, width, sizeof width) &&
           ps_dpcd_write_byte(source, PS_DPCD_EDP_CONFIGURATION,
                              link->seed == PS_SEED_ASSR ? PS_ASSR : 0);
}

// A sink that takes any link: the monitors have already judged whether the named panel would.
static struct ps_panel *create_open_minded_profile(int lanes)
{
    struct ps_panel *profile = PS_NEW(struct ps_panel);
    ps_schema_reset(&ps_panel_schema, profile);
    profile->lanes = lanes;
    profile->hpd_delay = 1e-4;
    profile->dpcd_000.data[PS_DPCD_MAX_RATE] = RATE_MBPS / PS_RATE_UNIT_MBPS;
    profile->dpcd_000.data[PS_DPCD_MAX_LANES] = (uint8_t)(PS_ENHANCED_FRAMING | lanes);
    return profile;
}

bool ps_edp_replay(struct ps_capture *capture, const struct ps_result *result,
                   struct ps_collector *frames, struct ps_error *error)
{

    struct ps_panel *profile = create_open_minded_profile(result->edp.lanes);
    struct replay *replay = PS_NEW(struct replay);
    replay->rig = ps_edp_rig_create(profile, frames);

    struct ps_capture_summary summary;
    const struct ps_pin_sink sink = {replay, .lanes = take_lanes, .interrupt = take_interruption};
    const bool played = (set_up_link(&replay->rig->source, &result->edp) ||
                         ps_fail(error, "the receiver RTL does not answer on AUX")) &&
                        ps_capture_play(capture, &sink, &summary, error);
    for (size_t i = 0; i < frames->frames.count; i++)
        frames->frames.items[i].time -= SET_UP;

    ps_edp_rig_destroy(replay->rig);
    free(replay);
    free(profile);

    return played;
}
