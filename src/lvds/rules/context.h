// What the LVDS rules share when a capture has ended and they give their verdicts.
#pragma once

#include "base/spans.h"
#include "lvds/decode/events.h"
#include "panel/panel.h"
#include "rules/journal.h"

// The symptoms of a fault that garbles the first channel's DE; and of one that spoils the second's.
enum {
    PS_SYMPTOMS_OF_DE = PS_SYMPTOMS_RASTER | PS_SYMPTOM_BAD_DE | PS_SYMPTOM_BAD_WORDS,
    PS_SYMPTOMS_OF_SECOND_DE = PS_SYMPTOMS_PICTURE | PS_SYMPTOM_BAD_WORDS,
};

// Zero-initialise one, and free it with ps_lvds_context_free.
struct ps_lvds_context {
    struct ps_journal *journal;
    const struct ps_panel *panel; // may be NULL
    struct ps_lvds_format format;
    double clock_hz;
    ps_time line_time, frame_time; // as measured, or else as the panel's mode has them
    bool is_frame_time_guessed;    // from the active lines alone

    // When the backlight is known to be on; and when it or VDD has been switched off.
    struct ps_spans lit, shut_down;
    bool has_power;
    // When a fault that has a finding of its own garbled DE. What DE does then is a consequence.
    PS_LIST(struct ps_window) disturbances;
};

void ps_lvds_context_pin(struct ps_lvds_context *context, const struct ps_pin_change *change);
void ps_lvds_context_free(struct ps_lvds_context *context);

// Gives the stretch as it is kept, with some lines added for the decoder to recover in.
struct ps_window ps_add_disturbance(struct ps_lvds_context *context, struct ps_window window);
// The first that overlaps a stretch of time, or NULL.
const struct ps_window *ps_disturbance_in(const struct ps_lvds_context *context,
                                          struct ps_window window);
// The `until` of a finding whose fault ends at a time, which may be PS_NEVER.
ps_time ps_end_of_effects(const struct ps_lvds_context *context, ps_time end);

// Whether a supply is plainly off. No logic of a panel runs from under 1 V.
static inline bool ps_is_supply_off(const struct ps_pin_change *change)
{
    return change->level == PS_LOW || (change->level == PS_ANALOG && change->volts < 1);
}

// From a set of ps_data_wire numbers to a finding's `wires`.
unsigned ps_finding_wires(unsigned data_wires);
