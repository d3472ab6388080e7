// What a handle of the public API holds.
#pragma once

#include "base/guard.h"
#include "edp/source/source.h"
#include "lvds_bench/lvds_bench.h"
#include "run.h"

#include <errno.h>
#include <panelsim/panelsim.h>

struct panelsim {
    struct ps_settings settings;
    struct ps_panel panel;
    struct ps_scenario scenario;
    struct ps_path folder;
    int folder_lock;
    struct ps_result result;
    struct ps_run run;
    struct ps_supply_state {
        double volts;
        ps_time settles;
    } supplies[PANELSIM_SUPPLY_VEDID + 1];
    struct ps_edp_link link; // no lanes until it is set
    bool video, finished;
    struct ps_failure failure; // once this is set, the session can only be closed
    PS_LIST(struct panelsim_finding) findings;
};

// The first line of each public function that may allocate or simulate. It refuses a NULL handle
// and one that has failed, and turns a failure in the rest of the function into a negative errno.
#define PS_SESSION_CALL(sim)                                                                       \
    if (!(sim) || (sim)->failure.code)                                                             \
        return (sim) ? -(sim)->failure.code : -EINVAL;                                             \
    PS_GUARD(&(sim)->failure, -(sim)->failure.code)

void ps_session_wait(struct panelsim *sim, ps_time until);
// The frame now on its way will not be finished, so it need not arrive.
void ps_session_cut_video(struct panelsim *sim);
