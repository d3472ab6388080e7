#include "power/aux_meter.h"

// Edges this close belong to one burst. A source repeats an unanswered request after some 0.4 ms.
#define LONGEST_PAUSE (2 * PS_MS)
// A preamble alone has 32 edges. A few are the line going to its idle level, or a glitch.
enum { FEWEST_EDGES = 8 };

void ps_aux_meter_level(struct ps_aux_meter *meter, ps_time time, bool high)
{
    meter->bursts.recorded = true;
    if (high == meter->high)
        return;
    if (time - meter->last_edge > LONGEST_PAUSE)
        ps_aux_meter_finish(meter);
    if (meter->edges == 0)
        meter->first_edge = time;
    if (meter->edges < FEWEST_EDGES && ++meter->edges == FEWEST_EDGES)
        ps_spans_set(&meter->bursts, meter->first_edge, true);
    meter->high = high;
    meter->last_edge = time;
}

void ps_aux_meter_finish(struct ps_aux_meter *meter)
{
    if (meter->bursts.on)
        ps_spans_set(&meter->bursts, meter->last_edge, false);
    meter->edges = 0;
}
