// Times each half of a run alone, for bench.py: `halves rtl|c PANEL FRAMES` prints the seconds.
//   rtl  the Verilated receiver, fed words that were made beforehand, with no output taken
//   c    the C source through the cable into the C monitor, with every pixel compared
#include "cable/lane_cable.h"
#include "cable/pair_cable.h"
#include "check/monitor.h"
#include "edp/source/aux_master.h"
#include "edp/source/trainer.h"
#include "edp_bench/edp_rig.h"
#include "lvds/source/serializer.h"
#include "lvds_bench/lvds_panel.h"
#include "panel/panel_load.h"

#include <string.h>
#include <time.h>

static struct ps_panel panel;
static struct ps_picture picture;
static struct ps_sent_frames sent;
static struct ps_result result;
static struct ps_monitor *monitor; // NULL when the RTL is timed
static double rtl_seconds;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static struct ps_sent_block block;

static ps_time run_with_lanes(void *world, ps_time until)
{
    struct ps_edp_rig *rig = world;
    struct ps_transmitter *transmitter = &rig->source.transmitter;
    const bool on = transmitter->wanted != PS_SIGNAL_NONE;
    if (on)
        ps_transmitter_run(transmitter, until = PS_MIN(until, ps_transmitter_horizon(transmitter)),
                           &block);
    ps_edp_rig_run(rig, until, on ? &block.lanes : NULL, transmitter->link.rate_mbps);
    return until;
}

// Each gives whether the frames arrived.
static bool run_edp(int frames)
{
    static struct ps_lane_cable cable = {.sensitivity_volts = 0.1};
    static struct ps_collector unused;
    struct ps_edp_rig *rig = ps_edp_rig_create(&panel, &unused);
    struct ps_edp_source *source = &rig->source;
    struct ps_transmitter *transmitter = &source->transmitter;
    source->advance = run_with_lanes;
    ps_edp_source_wait_hpd(source, PS_SECOND);
    ps_train_link(
        source, panel.dpcd_000.data,
        &(struct ps_link_wishes){PS_UNSET, PS_UNSET, PS_UNSET, PS_UNSET, 0, .handshake = true});
    ps_dpcd_write_byte(source, PS_DPCD_TEST_SINK, 1);
    const ps_time start = ps_framer_start_video(
        &transmitter->framer,
        &(struct ps_edp_video){panel.info.modes[0], &picture, &sent, .tu_symbols = 64});
    const ps_time end = ps_framer_stop_video(
        &transmitter->framer,
        start + ps_from_seconds((frames - 0.5) / ps_mode_frame_hz(&panel.info.modes[0])));
    bool showing = false;
    while (ps_transmitter_horizon(transmitter) < end + 100 * PS_US) {
        ps_transmitter_run(transmitter, ps_transmitter_horizon(transmitter), &block);
        if (monitor) {
            ps_lane_cable_carry(&cable, panel.rate_mbps, &block.lanes);
            ps_monitor_lanes(monitor, &block.lanes);
            continue;
        }
        const double before = now();
        ps_edp_rtl_bare_clocks(ps_edp_panel_rtl(rig->panel),
                               (const uint32_t *const[]){block.words[0], block.words[1],
                                                         block.words[2], block.words[3]},
                               block.lanes.span.count);
        rtl_seconds += now() - before;
        showing |= ps_edp_rtl_read_msa(ps_edp_panel_rtl(rig->panel)).valid;
    }
    ps_edp_rig_destroy(rig);
    return showing;
}

static bool run_lvds(int frames)
{
    static struct ps_serializer serializer;
    static struct ps_pair_cable cable;
    static struct ps_lvds_panel receiver;
    static struct ps_lvds_received received;
    static struct ps_collector unused;
    static uint64_t words[2][PS_MAX_CHANNELS][PS_BLOCK_WORDS];
    struct ps_pair_block made = {.words = {words[0][0], words[0][1]}},
                         sampled = {.words = {words[1][0], words[1][1]}};
    ps_lvds_panel_open(&receiver, ps_panel_format(&panel), 0, &unused);
    receiver.serial_until = 0;
    ps_serializer_start(&serializer, 0,
                        &(struct ps_lvds_video){ps_panel_format(&panel), panel.info.modes[0],
                                                &picture, &sent, .syncs = true});
    ps_serializer_stop(&serializer, 0, frames);
    while (serializer.position != serializer.end) {
        ps_serializer_run(&serializer, ps_serializer_horizon(&serializer), &made);
        ps_pair_cable_carry(&cable, &made, &sampled);
        const double before = now();
        if (monitor)
            ps_monitor_pairs(monitor, &sampled);
        else if (made.span.first == 0)
            ps_lvds_panel_run(&receiver, &sampled, &received);
        else
            ps_lvds_rtl_bare_clocks(
                receiver.rtl, (const uint64_t *const[]){words[1][0], words[1][1]}, made.span.count);
        rtl_seconds += now() - before;
    }
    return ps_lvds_rtl_read_status(receiver.rtl).crc_count == frames % 16;
}

int main(int argc, char **argv)
{
    struct ps_error error = {"usage: halves rtl|c PANEL FRAMES"};
    if (argc != 4 || !ps_panel_load(argv[2], NULL, &panel, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    const int frames = (int)strtol(argv[3], NULL, 10);
    picture = (struct ps_picture){PS_PATTERN_TESTCARD, panel.info.modes[0].h.active,
                                  panel.info.modes[0].v.active, panel.bpc, .seed = 1};
    result.panel = &panel;
    result.frames.reference = (struct ps_reference){&picture, ps_sent_frame_at, &sent};
    if (strcmp(argv[1], "c") == 0)
        monitor = ps_monitor_create(&result, &result.frames,
                                    &(struct ps_monitor_options){.resolution = 1});
    const double start = now();
    const bool received = (panel.link == PS_LINK_EDP ? run_edp : run_lvds)(frames);
    printf("%f\n", monitor ? now() - start : rtl_seconds);
    return monitor ? result.frames.frames.count != (size_t)frames || result.frames.bad_pixels
                   : !received;
}
