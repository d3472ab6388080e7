// Infers how to read the pairs when no panel says: the channels, the mirroring and the mapping.
#pragma once

#include "lvds/search/appearance.h"
#include "lvds/search/search.h"

struct ps_format_guess {
    struct ps_lvds_format format;
    enum ps_format_basis {
        PS_BASIS_STATED,
        PS_BASIS_THREE_PAIRS,
        PS_BASIS_IDLE_FOURTH_PAIR,
        PS_BASIS_REFERENCE,
        PS_BASIS_SLOPES,
        PS_BASIS_SMOOTHNESS,
    } basis; // of the mapping
    bool has_lines;
    ps_time time; // of the first
};

// `stated` may have PS_MAPPING_COUNT for its mapping, and 0 channels. Mirroring is inferred with
// the mapping, unless it is stated to be on. The reference's picture may be NULL.
struct ps_format_guess ps_guess_format(const struct ps_recording *recording,
                                       struct ps_lvds_format stated, int driven_pairs,
                                       const struct ps_reference *reference);

// For lines whose DE is `in_word` slots from its place in the same word, because it is `late`: one
// channel as it reads if DE's pair alone has moved, and as it reads if all have.
void ps_list_shifted_readings(struct ps_lvds_format format, int channel, int in_word, int late,
                              struct ps_way_of_reading ways[2]);
