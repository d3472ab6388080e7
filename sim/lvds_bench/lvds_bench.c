#include "lvds_bench/lvds_bench.h"

#include "base/pipeline.h"
#include "base/random.h"
#include "dut/dut.h"
#include "lvds_bench/lvds_waves.h"

#include <string.h>

#define IDLE_STEP (100 * PS_US)
// The EEPROM's oscillator, and the clocks that it needs after a line changes.
#define DDC_CLOCK (125 * PS_NS)
// VEDID is 3.3 V whatever VDD is, and a 24C02 of the usual grade runs from 2.7 V.
#define EEPROM_GOOD_VOLTS 2.7
enum { DDC_CLOCKS = 8, EEPROM_BYTES = 256 };
#define USUAL_SKEW_PS 50.0
#define USUAL_SWING_VOLTS 0.35

// One step, on its way through the RTL.
struct flight {
    struct ps_lvds_step *step;
    ps_time from, until, serial_until;
    bool clocked, received; // whether the clock pair arrives, and the panel takes it
    struct ps_pin_queue pins;
    struct ps_pair_block sampled;
    uint64_t words[PS_MAX_CHANNELS][PS_BLOCK_WORDS];
};

struct lvds_bench {
    struct ps_bench *bench;
    struct ps_lvds_source source;
    struct ps_pair_cable cable;
    double skews_ps[2][PS_MAX_CHANNELS][PS_DATA_PAIRS]; // without the faults, and with them
    uint64_t random;
    struct ps_lvds_panel panel;
    struct ps_ddc_rtl *eeprom; // while it has power
    struct ps_lvds_waves *waves;

    struct ps_pipeline pipeline;
    struct flight flights[PS_PIPELINE_DEPTH];
    bool pairs_on, eeprom_pulls;
};

static void power_eeprom(struct lvds_bench *lvds, ps_time time, bool on)
{
    const struct ps_bytes *edid = &lvds->bench->panel.edid;
    uint8_t memory[EEPROM_BYTES];
    memset(memory, 0xFF, sizeof memory);
    memcpy(memory, edid->data, PS_MIN(edid->count, sizeof memory));
    ps_ddc_rtl_destroy(lvds->eeprom);
    lvds->eeprom = on ? ps_ddc_rtl_create(memory) : NULL;
    // The lines' pull-ups hang from the same supply.
    ps_bench_pin(lvds->bench, &(struct ps_pin_change){time, PS_ROLE_SCL, on, 0});
    ps_bench_pin(lvds->bench, &(struct ps_pin_change){time, PS_ROLE_SDA, on, 0});
}

static void show_pins(struct lvds_bench *lvds, const struct ps_pin_queue *pins)
{
    for (size_t i = 0; i < pins->changes.count; i++) {
        const struct ps_pin_change *change = &pins->changes.items[i];
        ps_bench_pin(lvds->bench, change);
        if (change->role == PS_ROLE_VEDID &&
            ps_is_power_good(change, EEPROM_GOOD_VOLTS) != (lvds->eeprom != NULL))
            power_eeprom(lvds, change->time, !lvds->eeprom);
    }
}

static void send_pairs(struct lvds_bench *lvds, struct flight *flight)
{
    struct ps_bench *bench = lvds->bench;
    struct ps_lvds_step *step = flight->step;
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_wiring *wiring = &scenario->fault.wiring;
    const bool faulty = ps_bench_faulty(bench);
    memcpy(lvds->cable.skew_ps, lvds->skews_ps[faulty], sizeof lvds->cable.skew_ps);
    step->cable = lvds->cable;
    ps_serializer_run(&lvds->source.serializer, flight->until, &step->sent);
    if (faulty && bench->has_wiring_fault)
        ps_wiring_pairs(wiring, &step->sent, &lvds->random);
    flight->sampled = (struct ps_pair_block){.words = {flight->words[0], flight->words[1]}};
    ps_pair_cable_carry(&lvds->cable, &step->sent, &flight->sampled);
    flight->serial_until =
        scenario->serial_frames
            ? PS_MAX(bench->now, ps_serializer_first_pixel(&lvds->source.serializer)) +
                  scenario->serial_frames * ps_bench_frame_time(bench)
            : 0;
}

static void run_panel(void *context, void *item)
{
    struct ps_lvds_panel *panel = &((struct lvds_bench *)context)->panel;
    struct flight *flight = item;
    if (!flight->received)
        return;
    if (panel->locks_at == PS_NEVER)
        panel->serial_until = flight->serial_until;
    ps_lvds_panel_run(panel, &flight->sampled, &flight->step->received);
}

static void land(void *context, void *item)
{
    struct lvds_bench *lvds = context;
    struct ps_bench *bench = lvds->bench;
    struct flight *flight = item;
    struct ps_lvds_received *received = &flight->step->received;
    if (flight->received)
        ps_lvds_panel_collect(&lvds->panel, &flight->sampled.span, received);
    else
        ps_lvds_panel_stop(&lvds->panel);
    if (lvds->pairs_on && !flight->received)
        memset(received, 0, sizeof *received);
    if (flight->clocked)
        ps_monitor_pairs(bench->monitor, &flight->sampled);
    else if (lvds->pairs_on)
        ps_monitor_break(bench->monitor, flight->from, true);
    show_pins(lvds, &flight->pins);
    bench->tcon_pins.stream = flight->received && received->locked;
    ps_bench_reached(bench, flight->until);
}

static void show_pair_voltages(struct ps_bench *bench, bool on)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    ps_supplies_set_volts(&bench->supplies, bench->now, PS_ROLE_LINK_SWING,
                          on ? ps_number_or(scenario->link.voltage, USUAL_SWING_VOLTS) : 0);
    ps_supplies_set_volts(&bench->supplies, bench->now, PS_ROLE_LINK_COMMON_MODE,
                          on ? scenario->link.common_mode : 0);
}

static bool switches_vdd(const struct ps_bench *bench, const struct ps_pin_queue *pins)
{
    for (size_t i = 0; i < pins->changes.count; i++) {
        if (pins->changes.items[i].role == PS_ROLE_VDD &&
            ps_bench_power_is_good(bench, &pins->changes.items[i]) != bench->tcon_pins.powered)
            return true;
    }
    return false;
}

// While nothing but the pairs changes, the source runs a few steps ahead of the RTL.
static void take_step(struct lvds_bench *lvds, ps_time until)
{
    struct ps_bench *bench = lvds->bench;
    const struct ps_serializer *serializer = &lvds->source.serializer;
    const struct ps_wiring *wiring = &bench->options.scenario->fault.wiring;
    const bool on = serializer->position != serializer->end;
    if (lvds->pairs_on != on) {
        ps_pipeline_drain(&lvds->pipeline);
        show_pair_voltages(bench, on);
    }
    if (lvds->pairs_on && !on)
        ps_monitor_break(bench->monitor, ps_serializer_horizon(serializer), true);
    lvds->pairs_on = on;

    struct flight *flight = &lvds->flights[ps_pipeline_slot(&lvds->pipeline)];
    flight->step = ps_lvds_waves_next_step(lvds->waves, bench->now);
    flight->from = bench->now;
    flight->until = ps_bench_next_stop(
        bench, PS_MIN(until, on ? ps_serializer_horizon(serializer) : bench->now + IDLE_STEP));
    flight->clocked =
        on && !(ps_bench_faulty(bench) && ps_wires_have(wiring->open | wiring->stuck, PS_ROLE_CLK));
    flight->received =
        flight->clocked && bench->tcon_pins.powered && bench->panel.link == PS_LINK_LVDS;
    flight->pins.changes.count = 0;
    ps_supplies_take(&bench->supplies, flight->until, &flight->pins);
    if (on)
        send_pairs(lvds, flight);
    ps_pipeline_push(&lvds->pipeline, flight,
                     flight->received && !switches_vdd(bench, &flight->pins));
    bench->now = flight->until;
}

static void wait(void *world, ps_time until)
{
    struct lvds_bench *lvds = world;
    while (lvds->bench->now < until && !lvds->bench->stopped)
        take_step(lvds, until);
    ps_pipeline_drain(&lvds->pipeline);
}

static bool drive_ddc(void *world, bool scl, bool sda, ps_time duration)
{
    struct lvds_bench *lvds = world;
    struct ps_bench *bench = lvds->bench;
    const bool connected = lvds->eeprom && bench->panel.link == PS_LINK_LVDS &&
                           !ps_bench_is_open(bench, PS_ROLE_SCL) &&
                           !ps_bench_is_open(bench, PS_ROLE_SDA);
    ps_bench_pin(bench, &(struct ps_pin_change){bench->now, PS_ROLE_SCL, scl, 0});
    for (int clock = 0; clock <= DDC_CLOCKS; clock++) {
        const bool level = sda && !lvds->eeprom_pulls;
        ps_bench_pin(
            bench, &(struct ps_pin_change){bench->now + clock * DDC_CLOCK, PS_ROLE_SDA, level, 0});
        lvds->eeprom_pulls = connected && ps_ddc_rtl_clock(lvds->eeprom, scl, level);
    }
    wait(lvds, bench->now + duration);
    return sda && !lvds->eeprom_pulls;
}

static bool set_up_video(struct lvds_bench *lvds, struct ps_error *error)
{
    struct ps_bench *bench = lvds->bench;
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_panel *panel = &bench->intended;
    const struct ps_lvds_format format = {
        (enum ps_mapping)ps_int_or(scenario->link.mapping, panel->mapping),
        ps_int_or(scenario->link.mirror, panel->mirror),
        ps_int_or(scenario->link.channels, panel->channels)};
    const int h_total = ps_axis_total(&bench->mode.h),
              blank_clocks = (h_total - bench->mode.h.active) / format.channels;
    if (bench->mode.h.active % format.channels || h_total % format.channels)
        return ps_fail(error,
                       "video.mode: two channels carry pixels in pairs, so the width, %d, and the "
                       "total, %d, must be even",
                       bench->mode.h.active, h_total);
    if (scenario->fault.line_wobble >= blank_clocks)
        return ps_fail(error,
                       "fault.line_wobble must be less than the horizontal blanking, %d clocks",
                       blank_clocks);
    if (scenario->fault.wiring.crossed && format.channels == 1)
        return ps_fail(error, "fault.cross_channels needs two channels");
    bench->picture.bpc = PS_MIN(ps_int_or(scenario->video.bpc, 8), ps_mapping_bpc(format.mapping));
    lvds->source.video = (struct ps_lvds_video){format,
                                                bench->mode,
                                                &bench->picture,
                                                &bench->sent,
                                                scenario->link.syncs,
                                                scenario->link.short_clock,
                                                scenario->link.spread / 100,
                                                scenario->link.spread_hz,
                                                scenario->fault.line_wobble};
    return true;
}

static bool set_up_cable(struct lvds_bench *lvds, struct ps_error *error)
{
    const struct ps_scenario *scenario = lvds->bench->options.scenario;
    const struct ps_lvds_video *video = &lvds->source.video;
    const double slot_ps =
        1e12 * video->format.channels / video->mode.clock_hz / (1 + video->spread) / PS_SLOTS;
    struct ps_pair_cable *cable = &lvds->cable;
    uint64_t random = cable->seed = (uint64_t)scenario->seed;
    cable->jitter_ps = scenario->cable.jitter * 1e12;
    cable->channel_skew_ps = scenario->cable.channel_skew * 1e12;
    cable->strobe_window_ps = lvds->bench->options.panel->strobe_window * 1e12;
    cable->phase = ps_int_or(scenario->cable.phase, ps_random_below(&random, PS_SLOTS));
    double most_skew = 0;
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
            const double usual = round(USUAL_SKEW_PS * (2 * ps_random_fraction(&random) - 1));
            const double skew =
                ps_number_or(scenario->cable.pair_skew[channel][pair] * 1e12, usual);
            const bool struck =
                ps_wires_have(scenario->fault.wiring.noisy, ps_pair_role(channel, pair));
            lvds->skews_ps[0][channel][pair] = skew;
            lvds->skews_ps[1][channel][pair] =
                skew + (struck ? scenario->fault.skew * 1e12 + scenario->fault.slip * slot_ps : 0);
            most_skew = fmax(most_skew, fmax(fabs(skew), fabs(lvds->skews_ps[1][channel][pair])));
        }
    }
    lvds->random = random;
    if (cable->jitter_ps >= slot_ps / 2 || most_skew >= 3 * slot_ps ||
        fabs(cable->channel_skew_ps) >= 5.5 * PS_SLOTS * slot_ps ||
        cable->strobe_window_ps >= slot_ps)
        return ps_fail(error,
                       "a slot lasts %.0f ps here, so the model takes a strobe window of under "
                       "that, cable.jitter of under %.0f ps, "
                       "a pair's skew of under %.0f ps, and cable.channel_skew of under %.0f ns",
                       slot_ps, slot_ps / 2, 3 * slot_ps, 5.5 * PS_SLOTS * slot_ps / 1e3);
    return true;
}

// Against the C monitor's measurements, and the CRC that the scoreboard worked out from the RTL's
// pixels.
static void compare_measurements(const struct ps_lvds_rtl_status *rtl, const struct ps_bench *bench)
{
    const struct ps_result *result = bench->result;
    const struct ps_timing *timing = &result->timing;
    const int channels = bench->options.panel->channels;
    if (!ps_result_passed(result) || result->frames.frames.count < 2 || result->frames.bad_pixels)
        return;
    const struct ps_crc crc = {
        {(uint16_t)(rtl->crc >> 32), (uint16_t)(rtl->crc >> 16), (uint16_t)rtl->crc}};
    if (rtl->h_active * channels != timing->h_active ||
        rtl->h_total * channels != timing->h_total || rtl->v_active != timing->v_active ||
        (rtl->v_total && rtl->v_total != timing->v_total))
        PS_RAISE(&bench->result->journal, PICTURE_DISAGREEMENT, PS_ERROR, timing->time,
                 "the RTL measures %dx%d in %dx%d, and the C monitor does not",
                 rtl->h_active * channels, rtl->v_active, rtl->h_total * channels, rtl->v_total);
    if (!ps_crc_equal(crc, result->frames.frames.items[result->frames.frames.count - 1].crc))
        PS_RAISE(&bench->result->journal, PICTURE_DISAGREEMENT, PS_ERROR, bench->now,
                 "the RTL's own CRC, %s, is not that of its last frame", ps_crc_show(crc).text);
}

struct ps_lvds_source *ps_lvds_bench_open(struct ps_bench *bench, struct ps_error *error)
{
    const struct ps_panel *profile = bench->options.panel;
    struct lvds_bench *lvds = PS_NEW(struct lvds_bench);
    lvds->bench = bench;
    if (bench->options.link_dump)
        ps_error_set(
            error,
            "--dump-link writes eDP symbols, and %s is an LVDS panel; use --set trace.detail=frame",
            profile->name);
    if (bench->options.link_dump || !set_up_video(lvds, error) || !set_up_cable(lvds, error)) {
        free(lvds);
        return NULL;
    }
    const struct ps_lvds_format format =
        profile->link == PS_LINK_LVDS ? ps_panel_format(profile) : lvds->source.video.format;
    lvds->source.ddc = (struct ps_ddc_port){lvds, drive_ddc};
    lvds->source.world = lvds;
    lvds->source.wait = wait;
    lvds->waves = ps_lvds_waves_create(bench->tracer, lvds->source.video.format, format);
    ps_lvds_panel_open(&lvds->panel, format, ps_from_seconds(profile->lock_time),
                       &bench->result->frames);
    lvds->pipeline = (struct ps_pipeline){run_panel, land, .context = lvds};
    lvds->panel.lines.height = ps_dut.lacks_eof ? profile->info.modes[0].v.active : 0;
    ps_bench_pin(bench, &(struct ps_pin_change){0, PS_ROLE_VEDID, PS_ANALOG, 0});
    power_eeprom(lvds, 0, false);
    return &lvds->source;
}

void ps_lvds_bench_finish(struct ps_lvds_source *source)
{
    struct lvds_bench *lvds = source->world;
    ps_lvds_waves_finish(lvds->waves);
    ps_bench_judge_outputs(lvds->bench, &lvds->panel.lines);
    if (!ps_dut.top)
        compare_measurements(&lvds->panel.status, lvds->bench);
}

void ps_lvds_bench_close(struct ps_lvds_source *source)
{
    struct lvds_bench *lvds = source->world;
    ps_pipeline_close(&lvds->pipeline);
    ps_lvds_panel_close(&lvds->panel);
    ps_lvds_waves_destroy(lvds->waves);
    ps_ddc_rtl_destroy(lvds->eeprom);
    for (int slot = 0; slot < PS_PIPELINE_DEPTH; slot++)
        free(lvds->flights[slot].pins.changes.items);
    free(lvds);
}
