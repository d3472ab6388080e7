// Tells an LVDS stream's mapping from the picture that it carries.
#pragma once

#include "lvds/codec/mapping.h"
#include "rules/journal.h"
#include "video/picture.h"

// A frame's words, in the order of their pixels.
struct ps_word_picture {
    const ps_lvds_word *words;
    size_t count;
    int width;
};

// `format` gives the mirroring, and a mapping that says whether there is a fourth pair. With a
// reference picture, the mapping that matches it best wins. Without, the one that gives the
// smoothest picture does: a wrong mapping moves fast-changing low bits to the top. Notes the
// choice.
enum ps_mapping ps_guess_mapping(const struct ps_word_picture *picture,
                                 struct ps_lvds_format format, const struct ps_picture *reference,
                                 ps_time time, struct ps_journal *journal);
