// The duties of both ends on AUX, beyond the form of single messages: timing, retries and I2C.
#pragma once

#include "edp/codec/aux_request.h"
#include "edp/decode/hpd_monitor.h"

// Zero-initialise one, and set the first two fields.
struct ps_aux_rules {
    struct ps_journal *journal;
    const struct ps_hpd_monitor *hpd;

    struct ps_aux_transaction last;
    int tries; // of the last request
    bool i2c_open;
    size_t edid_bytes, deferred_bytes; // in this I2C transfer
    ps_time first_deferral, i2c_time;
    ps_time early_time; // of a request before HPD that has not been answered since; or 0
};

void ps_aux_rules_take(struct ps_aux_rules *rules, const struct ps_aux_request *request,
                       const struct ps_aux_transaction *transaction);
// The sink lost power, or the capture ended.
void ps_aux_rules_finish(struct ps_aux_rules *rules, ps_time end);
