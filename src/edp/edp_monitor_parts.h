// The eDP monitor's state, for the files that hold the rules which tie its parts together.
#pragma once

#include "edp/decode/hpd_monitor.h"
#include "edp/decode/link_monitor.h"
#include "edp/edp_monitor.h"
#include "edp/rules/aux_rules.h"
#include "edp/rules/training_rules.h"

struct ps_edp_monitor {
    struct ps_edp_monitor_setup setup;
    struct ps_aux_monitor aux;
    struct ps_dpcd_shadow shadow;
    struct ps_training_monitor training;
    struct ps_hpd_monitor hpd;
    struct ps_aux_rules aux_rules;
    struct ps_training_rules training_rules;
    struct ps_link_monitor link;
    // Errors in the present round of training. They are expected, unless the sink passes the round.
    struct ps_lane_errors training_errors[PS_MAX_LANES];
    bool lanes_have_gaps, crc_judged, link_set_before_lanes;
    ps_time asleep_since, extra_lanes_time; // 0 if not so
};

// symbol_error_rules.c. The first follows each block of lanes, and the second each DPCD access.
void ps_edp_judge_symbol_errors(struct ps_edp_monitor *monitor);
void ps_edp_judge_training_errors(struct ps_edp_monitor *monitor,
                                  const struct ps_dpcd_access *access);

// agreement_rules.c. The first follows each block of lanes, and the second the last.
void ps_edp_judge_stream(struct ps_edp_monitor *monitor);
void ps_edp_judge_whole_stream(const struct ps_edp_monitor *monitor);

// sink_services.c
void ps_edp_take_sink_crc(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access);
void ps_edp_take_power_state(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access);
void ps_edp_take_backlight(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access);
void ps_edp_take_i2c(struct ps_edp_monitor *monitor, const struct ps_aux_request *request,
                     const struct ps_aux_message *reply);

// unchecked_rules.c
void ps_edp_list_unchecked(const struct ps_edp_monitor *monitor);
