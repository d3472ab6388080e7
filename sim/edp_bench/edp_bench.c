#include "edp_bench/edp_bench.h"

#include "base/pipeline.h"
#include "base/random.h"
#include "cable/lane_cable.h"
#include "capture/symbol_dump.h"
#include "edp_bench/aux_faults.h"
#include "edp_bench/edp_panel.h"
#include "edp_bench/edp_waves.h"
#include "power/intervals.h"

// The longest step while the lanes are off, and so the longest that the source takes to notice HPD.
#define IDLE_STEP (100 * PS_US)

// One step, on its way through the RTL.
struct flight {
    struct ps_edp_step *step;
    struct ps_pin_queue from_source, to_panel, from_panel;
    struct ps_edp_panel_step panel;
};

struct edp_bench {
    struct ps_bench *bench;
    struct ps_edp_source source;
    struct ps_lane_cable cable;
    struct ps_edp_panel *panel;
    struct ps_edp_waves *waves;
    struct ps_output dump;
    struct ps_aux_faults aux_faults;
    int lane_delays[PS_MAX_LANES], dumped_lanes;

    struct ps_pipeline pipeline;
    struct flight flights[PS_PIPELINE_DEPTH];
    enum ps_level source_aux, panel_aux;
    bool panel_hpd, lanes_on;
    double link_volts;
};

static void send_lanes(struct edp_bench *edp, struct ps_edp_step *step, ps_time until)
{
    const struct ps_scenario *scenario = edp->bench->options.scenario;
    struct ps_transmitter *transmitter = &edp->source.transmitter;
    const bool faulty = ps_bench_faulty(edp->bench);
    struct ps_wiring wiring = scenario->fault.wiring;
    wiring.lanes = edp->bench->panel.lanes;
    for (int lane = 0; lane < PS_MAX_LANES; lane++) {
        struct ps_lane_path *path = &edp->cable.paths[lane];
        path->swing = transmitter->drive[lane].swing;
        path->emphasis = transmitter->drive[lane].emphasis;
        const bool struck = faulty && ps_wires_have(wiring.noisy, ps_lane_role(lane));
        const long late =
            scenario->fault.slip + lround(scenario->fault.skew * transmitter->link.rate_mbps * 1e6);
        path->delay_bits = (int)PS_MAX(
            PS_MIN(edp->lane_delays[lane] + (struck ? late : 0), PS_MAX_LANE_DELAY_BITS), 0);
        path->loss_db = scenario->cable.loss_db + (faulty ? scenario->fault.loss_db : 0);
    }
    ps_transmitter_run(transmitter, until, &step->sent);
    if (faulty && edp->bench->has_wiring_fault)
        ps_wiring_lanes(&wiring, &step->sent.lanes, &edp->cable.random);
    ps_lane_cable_carry(&edp->cable, transmitter->link.rate_mbps, &step->sent.lanes);
    if (edp->dump.file)
        ps_symbol_dump_write(edp->dump.file, &edp->dumped_lanes, &step->sent.lanes);
}

// The eye of lane 0, once the link has been trained.
static void show_link_voltage(struct edp_bench *edp)
{
    const struct ps_transmitter *transmitter = &edp->source.transmitter;
    double volts = 0;
    if (transmitter->wanted == PS_SIGNAL_IDLE || transmitter->wanted == PS_SIGNAL_VIDEO) {
        const struct ps_eye eye = ps_lane_eye(&edp->cable.paths[0], transmitter->link.rate_mbps);
        volts = ps_number_or(edp->bench->options.scenario->link.voltage,
                             fmin(eye.toggling_volts, eye.after_run_volts));
    }
    if (volts != edp->link_volts)
        ps_supplies_set_volts(&edp->bench->supplies, edp->bench->now, PS_ROLE_LINK_SWING, volts);
    edp->link_volts = volts;
}

static void send_pins(struct edp_bench *edp, struct flight *flight, ps_time until)
{
    struct ps_pin_queue *queue = &flight->from_source;
    queue->changes.count = flight->from_panel.changes.count = 0;
    ps_pin_queue_take(&edp->source.aux_out, until, queue);
    if (ps_bench_is_open(edp->bench, PS_ROLE_AUX)) {
        queue->changes.count = 0;
        ps_pin_queue_add(queue,
                         (struct ps_pin_change){edp->bench->now, PS_ROLE_AUX, PS_UNDRIVEN, 0});
    }
    ps_supplies_take(&edp->bench->supplies, until, queue);
    flight->to_panel.changes.count = 0;
    for (size_t i = 0; i < queue->changes.count && edp->bench->panel.link == PS_LINK_EDP; i++) {
        if (queue->changes.items[i].role != PS_ROLE_AUX ||
            queue->changes.items[i].time > edp->aux_faults.hidden_until)
            ps_pin_queue_add(&flight->to_panel, queue->changes.items[i]);
    }
    ps_pin_queue_take(&edp->aux_faults.replies, until, &flight->from_panel);
}

// An open HPD wire is pulled low at the source, which is where a probe on it would be.
static void show_hpd(struct edp_bench *edp, ps_time time)
{
    const struct ps_pin_change change = {
        time, PS_ROLE_HPD, edp->panel_hpd && !ps_bench_is_open(edp->bench, PS_ROLE_HPD), 0};
    if ((change.level == PS_HIGH) == edp->source.hpd)
        return;
    ps_edp_source_sense(&edp->source, &change);
    ps_bench_pin(edp->bench, &change);
}

static void show_change(struct edp_bench *edp, struct ps_pin_change change, bool from_panel)
{
    if (change.role == PS_ROLE_HPD) {
        edp->panel_hpd = change.level == PS_HIGH;
        show_hpd(edp, change.time);
        return;
    }
    if (change.role == PS_ROLE_AUX) {
        if (from_panel && !ps_bench_is_open(edp->bench, PS_ROLE_AUX))
            ps_edp_source_sense(&edp->source, &change);
        *(from_panel ? &edp->panel_aux : &edp->source_aux) = change.level;
        change.level = edp->panel_aux == PS_UNDRIVEN    ? edp->source_aux
                       : edp->source_aux == PS_UNDRIVEN ? edp->panel_aux
                                                        : PS_UNKNOWN;
    }
    ps_bench_pin(edp->bench, &change);
}

static void show_lanes(struct edp_bench *edp, const struct ps_lane_block *block, size_t *shown,
                       ps_time until)
{
    const size_t end = ps_span_before(&block->span, until);
    if (end > *shown) {
        const struct ps_lane_block slice = ps_lane_block_slice(block, *shown, end);
        ps_monitor_lanes(edp->bench->monitor, &slice);
    }
    *shown = end;
}

// Shows the monitors both ends' pins and the lanes, in order of time.
static void observe(struct edp_bench *edp, const struct flight *flight)
{
    const ps_time until = flight->panel.until;
    const struct ps_pin_queue *queues[2] = {&flight->from_source, &flight->from_panel};
    size_t next[2] = {0, 0}, shown = 0;
    show_hpd(edp, flight->step->from);
    for (;;) {
        ps_time times[2];
        for (int end = 0; end < 2; end++)
            times[end] = next[end] < queues[end]->changes.count
                             ? queues[end]->changes.items[next[end]].time
                             : until;
        const bool from_panel = times[1] < times[0];
        show_lanes(edp, &flight->step->sent.lanes, &shown, times[from_panel]);
        if (times[from_panel] == until)
            return;
        show_change(edp, queues[from_panel]->changes.items[next[from_panel]++], from_panel);
    }
}

static void set_mistakes(struct edp_bench *edp)
{
    const struct ps_scenario *scenario = edp->bench->options.scenario;
    const bool faulty = ps_bench_faulty(edp->bench);
    edp->source.transmitter.framer.mistakes = faulty ? scenario->fault.mistakes : 0;
    edp->source.aux_style.late_falls = faulty ? ps_from_seconds(scenario->fault.aux_asymmetry) : 0;
}

static void take_request(void *world, const struct ps_aux_request *request,
                         const struct ps_aux_message *message)
{
    struct edp_bench *edp = world;
    const struct ps_bench *bench = edp->bench;
    const struct ps_limit *off_time = &bench->panel.limits[PS_RULE_POWER_T12];
    edp->aux_faults.deaf =
        bench->options.scenario->fault.latch_up &&
        ps_breaks_limit(ps_interval_seconds(bench->off_time), off_time->min, NAN);
    ps_aux_faults_take(&edp->aux_faults, ps_bench_faulty(bench) && edp->panel_hpd, request, message,
                       &edp->source.aux_out);
}

static void run_panel(void *context, void *item)
{
    ps_edp_panel_run(((struct edp_bench *)context)->panel, &((struct flight *)item)->panel);
}

static void land(void *context, void *item)
{
    struct edp_bench *edp = context;
    const struct ps_edp_panel_step *step = &((struct flight *)item)->panel;
    ps_edp_panel_collect(edp->panel, step);
    observe(edp, item);
    edp->bench->tcon_pins.stream = step->msa.valid;
    edp->bench->tcon_pins.self_test = step->state.self_test;
    edp->bench->tcon_pins.force_black = step->state.black_video;
    ps_bench_reached(edp->bench, step->until);
}

// Within a long wait the source runs a few steps ahead of the RTL, and so hears of HPD that much
// later. The last step of every wait catches up.
static ps_time advance(void *world, ps_time until)
{
    struct edp_bench *edp = world;
    struct ps_bench *bench = edp->bench;
    const struct ps_transmitter *transmitter = &edp->source.transmitter;
    const bool lanes_on = transmitter->wanted != PS_SIGNAL_NONE;
    const ps_time horizon = lanes_on ? ps_transmitter_horizon(transmitter) : bench->now + IDLE_STEP,
                  stop = ps_bench_next_stop(bench, until);
    const bool overlap = lanes_on && transmitter->words && horizon < stop && !bench->stopped;
    if (!overlap)
        ps_pipeline_drain(&edp->pipeline);
    if (!overlap && bench->stopped)
        return until;
    until = PS_MIN(stop, horizon);
    if (edp->lanes_on && (!lanes_on || transmitter->words == 0))
        ps_monitor_break(bench->monitor, bench->now, true);
    edp->lanes_on = lanes_on;
    const bool dead = ps_bench_faulty(bench) &&
                      bench->options.scenario->fault.dead_rate_mbps == transmitter->link.rate_mbps;

    struct flight *flight = &edp->flights[ps_pipeline_slot(&edp->pipeline)];
    struct ps_edp_step *step = flight->step = ps_edp_waves_next_step(edp->waves, bench->now);
    if (lanes_on)
        send_lanes(edp, step, until);
    show_link_voltage(edp);
    send_pins(edp, flight, until);
    flight->panel = (struct ps_edp_panel_step){until,
                                               &flight->to_panel,
                                               lanes_on ? &step->sent.lanes : NULL,
                                               dead ? 0 : transmitter->link.rate_mbps,
                                               &flight->from_panel,
                                               .stream = &step->received};
    ps_pipeline_push(&edp->pipeline, flight, overlap);
    bench->now = until;
    set_mistakes(edp);
    return until;
}

static void connect(struct edp_bench *edp)
{
    struct ps_bench *bench = edp->bench;
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_panel *panel = &bench->panel;
    edp->pipeline = (struct ps_pipeline){run_panel, land, .context = edp};
    edp->source.advance = advance;
    edp->source.world = edp;
    edp->source.aux_style = (struct ps_aux_style){ps_from_seconds(scenario->link.aux_half_bit),
                                                  scenario->link.aux_preamble, 0};
    edp->source.on_request = take_request;
    edp->aux_faults = (struct ps_aux_faults){scenario, .random = (uint64_t)scenario->seed};
    set_mistakes(edp);
    edp->source_aux = edp->panel_aux = PS_UNDRIVEN;
    edp->cable.sensitivity_volts = panel->sensitivity;
    edp->cable.random = (uint64_t)scenario->seed;
    for (int lane = 0; lane < PS_MAX_LANES; lane++)
        edp->lane_delays[lane] = ps_int_or(scenario->cable.lane_delay[lane],
                                           ps_random_below(&edp->cable.random, PS_LANE_WORD_BITS));
    edp->panel = ps_edp_panel_create(panel, &bench->result->frames);
    edp->waves = ps_edp_waves_create(bench->tracer, PS_MAX(panel->lanes, scenario->link.lanes));

    ps_bench_pin(bench, &(struct ps_pin_change){.role = PS_ROLE_AUX, .level = PS_UNDRIVEN});
    ps_bench_pin(bench, &(struct ps_pin_change){.role = PS_ROLE_HPD, .level = PS_LOW});
    ps_bench_pin(
        bench, &(struct ps_pin_change){0, PS_ROLE_AUX_SWING, PS_ANALOG, scenario->link.aux_swing});
}

static void compare_msa(const struct ps_edp_rtl_msa *rtl, const struct ps_bench *bench)
{
    const struct ps_msa *monitored = &bench->result->edp.msa;
    const struct ps_msa received = {
        0,           rtl->nvid,   rtl->h_total, rtl->v_total, rtl->h_start, rtl->v_start,
        rtl->h_sync, rtl->v_sync, rtl->width,   rtl->height,  rtl->misc0,   monitored->misc1};
    if (ps_result_passed(bench->result) && !bench->result->frames.bad_pixels &&
        bench->result->edp.has_msa && rtl->nvid && !ps_msa_same_video(&received, monitored))
        PS_RAISE(&bench->result->journal, PICTURE_DISAGREEMENT, PS_ERROR,
                 bench->result->timing.time,
                 "the RTL and the C monitor read different values from the MSA");
}

// GTKWave opens on the first training.
static void choose_view(const struct ps_bench *bench)
{
    const struct ps_training_log *log = &bench->result->edp.training;
    size_t last = 0;
    while (last + 1 < log->rounds.count && log->rounds.items[last + 1].attempt == 1)
        last++;
    if (bench->tracer && log->rounds.count)
        bench->tracer->view = (struct ps_window){log->rounds.items[0].time - 420 * PS_US,
                                                 log->rounds.items[last].time + 500 * PS_US};
}

struct ps_edp_source *ps_edp_bench_open(struct ps_bench *bench, struct ps_error *error)
{
    struct edp_bench *edp = PS_NEW(struct edp_bench);
    edp->bench = bench;
    if (bench->options.link_dump && !ps_output_open(&edp->dump, bench->options.link_dump, error)) {
        free(edp);
        return NULL;
    }
    connect(edp);
    return &edp->source;
}

bool ps_edp_bench_finish(struct ps_edp_source *source, struct ps_error *error)
{
    struct edp_bench *edp = source->world;
    ps_edp_waves_finish(edp->waves);
    compare_msa(ps_edp_panel_msa(edp->panel), edp->bench);
    ps_bench_judge_outputs(edp->bench, ps_edp_panel_lines(edp->panel));
    choose_view(edp->bench);
    return !edp->dump.file || ps_output_commit(&edp->dump, error);
}

void ps_edp_bench_close(struct ps_edp_source *source)
{
    struct edp_bench *edp = source->world;
    ps_pipeline_close(&edp->pipeline);
    ps_output_discard(&edp->dump);
    ps_edp_waves_destroy(edp->waves);
    ps_edp_panel_destroy(edp->panel);
    ps_edp_source_free(&edp->source);
    for (struct flight *flight = edp->flights; flight < edp->flights + PS_PIPELINE_DEPTH;
         flight++) {
        free(flight->from_source.changes.items);
        free(flight->from_panel.changes.items);
        free(flight->to_panel.changes.items);
    }
    free(edp->aux_faults.replies.changes.items);
    free(edp);
}
