// Raises lvds.wiring and lvds.mapping for what the search found.
#pragma once

#include "lvds/rules/context.h"
#include "lvds/search/format_guess.h"

// What is known of the capture, beside the search's result.
struct ps_wiring_facts {
    bool is_de_still;   // lvds.de says so
    bool is_de_garbled; // the first channel's DE gave no steady frames
    bool is_remeasured; // the timing was measured where the search found DE
    ps_time first_line; // or the link's start, if there was none
    bool has_several;   // the search found more than one fault
};

// Adds the disturbances that it finds.
void ps_raise_found_fault(const struct ps_found_fault *found, struct ps_lvds_format sent,
                          const struct ps_wiring_facts *facts, struct ps_lvds_context *context);
// `is_needed` is false for a pair that the source may leave out.
void ps_raise_open_pair(int wire, bool is_needed, const struct ps_wiring_facts *facts,
                        struct ps_lvds_context *context);
void ps_note_format_guess(const struct ps_format_guess *guess, struct ps_journal *journal);

struct ps_fault_words {
    enum ps_cause cause;
    char text[300];
};
struct ps_fault_words ps_describe_fault(const struct ps_found_fault *found,
                                        struct ps_lvds_format sent,
                                        const struct ps_lvds_context *context);
