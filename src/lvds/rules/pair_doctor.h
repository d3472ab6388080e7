// Explains a wrong LVDS picture: it tries each likely fault on specimens of the words.
//
// With a reference picture, a fault is named only if undoing it gives lines of that picture
// exactly. Without one, the evidence is where DE is, how the pairs idle, and which reading is
// smoothest.
#pragma once

#include "lvds/rules/specimen.h"
#include "video/collector.h"

enum { PS_ROUTINE_SPECIMENS = 48, PS_URGENT_SPECIMENS = 4 };

// Zero-initialise one, and set the first two fields.
struct ps_pair_doctor {
    struct ps_journal *journal;
    const struct ps_collector *watched; // its reference, if it has one, and its bad pixels

    // Routine specimens are spread evenly over the run. Urgent ones follow the first bad pixel.
    struct ps_specimen *routine[PS_ROUTINE_SPECIMENS], *urgent[PS_URGENT_SPECIMENS];
    size_t routine_count, urgent_count;
    int64_t stretches, stride; // one stretch in stride + 1 is kept
    struct ps_specimen *filling;
};

// `words` has both channels. `time` is that of the first word.
void ps_pair_doctor_feed(struct ps_pair_doctor *doctor, ps_time time, double period_ps,
                         const ps_lvds_word *const *words, size_t count);
void ps_pair_doctor_break(struct ps_pair_doctor *doctor);
// `format` is how the words were read. `width` is the panel's, or 0 if none is named.
// `steady` says that DE gave whole frames of one size.
void ps_pair_doctor_judge(struct ps_pair_doctor *doctor, struct ps_lvds_format format,
                          int driven_pairs, int width, bool steady);
void ps_pair_doctor_free(struct ps_pair_doctor *doctor);
