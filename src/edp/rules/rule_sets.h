// The sets of eDP rules, one to a file. Each gets every event, and keeps what it needs of the past
// in memory of its own, which starts as zeros.
#pragma once

#include "edp/rules/link_state.h"

struct ps_edp_rule_set {
    size_t memory_size;
    void (*take)(void *memory, const struct ps_edp_state *state, const struct ps_edp_event *event);
};

extern const struct ps_edp_rule_set ps_aux_message_rules, ps_aux_request_rules, ps_i2c_rules,
    ps_hpd_rules, ps_training_step_rules, ps_training_outcome_rules, ps_link_setup_rules,
    ps_sink_service_rules, ps_wiring_rules, ps_unknown_bit_rules, ps_symbol_error_rules,
    ps_scrambler_rules, ps_blanking_rules, ps_msa_rules, ps_line_rules, ps_video_rules;

// Drivers wait about 500 us between tries. One that has been silent for twenty times that has
// given up.
#define PS_AUX_GIVEN_UP (10 * PS_MS)
