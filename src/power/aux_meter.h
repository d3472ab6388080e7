// Finds the bursts of traffic on AUX, whether it idles at z, at 0 or at 1.
#pragma once

#include "base/spans.h"

// Zero-initialise one, and free `bursts.list.items`.
struct ps_aux_meter {
    struct ps_spans bursts;
    bool high;
    int edges; // of the present burst, until it has enough
    ps_time first_edge, last_edge;
};

void ps_aux_meter_level(struct ps_aux_meter *meter, ps_time time, bool high);
void ps_aux_meter_finish(struct ps_aux_meter *meter);
