// Tries the suspects on the specimens, and raises lvds.mapping or lvds.wiring for one that fits.
#pragma once

#include "lvds/rules/specimen.h"
#include "video/collector.h"

struct ps_trial {
    struct ps_journal *journal;
    const struct ps_specimen *const *specimens;
    size_t count;
    struct ps_lvds_format format; // the panel's
    int driven_pairs, width;      // the latter is the panel's, or 0
    ps_time first_bad;            // of the pixels that were compared; 0 if none was bad
    bool steady;                  // DE gives whole frames of one size
    bool blind;                   // there is no reference picture
};

void ps_try_suspects(const struct ps_trial *trial, const struct ps_reference *reference);
void ps_try_suspects_blind(const struct ps_trial *trial);

// For those two. `evidence` ends the message.
void ps_convict(const struct ps_trial *trial, const struct ps_suspect *suspect,
                enum ps_severity severity, ps_time time, const char *evidence);
// Convicts the pair with DE, if it stood still for two lines while the others carried a picture.
void ps_try_dead_de(const struct ps_trial *trial);
